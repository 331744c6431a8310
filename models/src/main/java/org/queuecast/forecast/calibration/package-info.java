/** Stage three of a forecast: measured outcomes correct the queue's response. Internal. */
@NullMarked
package org.queuecast.forecast.calibration;

import org.jspecify.annotations.NullMarked;
