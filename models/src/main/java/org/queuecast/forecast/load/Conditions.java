package org.queuecast.forecast.load;

import org.queuecast.forecast.history.MovingAverages;
import org.queuecast.forecast.history.SameHours;

/**
 * What the predictors of one horizon know.
 *
 * @param recent the moving averages of the load
 * @param days the horizon's hours on past days
 * @param expected what an earlier step expects: the phases at a short horizon, and for the peak the
 *     forecast of the mean load
 * @param peakRatio the usual ratio of the busiest step to the mean
 */
record Conditions(MovingAverages recent, SameHours.Span days, double expected, double peakRatio) {}
