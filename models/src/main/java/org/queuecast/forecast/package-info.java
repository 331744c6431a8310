/** Forecasts of loss, queue and delay from a stream of samples, and their scores. */
@NullMarked
package org.queuecast.forecast;

import org.jspecify.annotations.NullMarked;
