/** Stage one of a forecast: named predictors of the load, mixed into a distribution. Internal. */
@NullMarked
package org.queuecast.forecast.load;

import org.jspecify.annotations.NullMarked;
