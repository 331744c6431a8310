/** The one mixer, which weighs rival forecasts by their record, and its scoreboard. Internal. */
@NullMarked
package org.queuecast.forecast.mix;

import org.jspecify.annotations.NullMarked;
