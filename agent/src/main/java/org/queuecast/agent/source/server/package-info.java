/**
 * What the sources that read a time-series server share: names, loading the past, and following.
 */
@NullMarked
package org.queuecast.agent.source.server;

import org.jspecify.annotations.NullMarked;
