/** Scores forecasts against what followed, from many points of a recorded history. Internal. */
@NullMarked
package org.queuecast.backtest;

import org.jspecify.annotations.NullMarked;
