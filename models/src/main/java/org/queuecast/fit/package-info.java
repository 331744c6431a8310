/**
 * Online fitting of traffic and link from a stream of samples. Internal, but for what the forecast
 * package exposes.
 */
@NullMarked
package org.queuecast.fit;

import org.jspecify.annotations.NullMarked;
