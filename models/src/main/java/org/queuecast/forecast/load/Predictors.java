package org.queuecast.forecast.load;

import static org.queuecast.forecast.history.AnalogueDays.Selection.LAST_WEEK;
import static org.queuecast.forecast.history.AnalogueDays.Selection.SAME_KIND;
import static org.queuecast.forecast.history.AnalogueDays.Selection.SIMILAR;
import static org.queuecast.forecast.history.AnalogueDays.Selection.WEEKDAY_MEDIAN;
import static org.queuecast.forecast.history.SameHours.Adjustment.PLAIN;
import static org.queuecast.forecast.history.SameHours.Adjustment.SCALED;
import static org.queuecast.forecast.history.SameHours.Adjustment.SHIFTED;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import org.queuecast.forecast.history.LoadHistory.Figure;
import org.queuecast.forecast.history.MovingAverages;
import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.history.SameHours;

/** The predictors that are mixed at each kind of horizon. Each line here is one predictor. */
final class Predictors {
  /** The share of the last steps' change that is taken to go on. */
  private static final double MOMENTUM = 0.5;

  /** Seconds ahead, the phases know most, so they start with as much weight as all the averages. */
  private static final double PHASES_PRIOR = 6;

  private Predictors() {}

  /** Returns those of the mean load from milliseconds to minutes ahead. */
  static List<LoadPredictor> ofSeconds(MovingAverages recent, DoubleSupplier phases) {
    return List.of(
        average(recent, MovingAverages.NEWEST),
        average(recent, MovingAverages.FAST),
        average(recent, MovingAverages.RECENT),
        average(recent, MovingAverages.HORIZON),
        average(recent, MovingAverages.SLOW),
        average(recent, MovingAverages.USUAL),
        LoadPredictor.of("phase-belief", PHASES_PRIOR, (from, to) -> phases.getAsDouble()));
  }

  /** Returns those of the mean load from minutes to days ahead. */
  static List<LoadPredictor> ofHours(MovingAverages recent, QueueHistory history, SameHours days) {
    return List.of(
        LoadPredictor.of("last-horizon", 1, (from, to) -> history.last(Figure.LOAD, to - from)),
        average(recent, MovingAverages.NEWEST),
        average(recent, MovingAverages.FAST),
        average(recent, MovingAverages.RECENT),
        average(recent, MovingAverages.HORIZON),
        average(recent, MovingAverages.USUAL),
        average(recent, MovingAverages.SLOW),
        average(recent, MovingAverages.LIFETIME),
        LoadPredictor.of("momentum", 1, (from, to) -> momentum(recent)),
        new Seasonal(days, Figure.LOAD, LAST_WEEK, PLAIN),
        new Seasonal(days, Figure.LOAD, LAST_WEEK, SHIFTED),
        new Seasonal(days, Figure.LOAD, LAST_WEEK, SCALED),
        new Seasonal(days, Figure.LOAD, WEEKDAY_MEDIAN, PLAIN),
        new Seasonal(days, Figure.LOAD, WEEKDAY_MEDIAN, SHIFTED),
        new Seasonal(days, Figure.LOAD, WEEKDAY_MEDIAN, SCALED),
        new Seasonal(days, Figure.LOAD, SIMILAR, PLAIN),
        new Seasonal(days, Figure.LOAD, SIMILAR, SHIFTED),
        new Seasonal(days, Figure.LOAD, SIMILAR, SCALED),
        new Seasonal(days, Figure.LOAD, SAME_KIND, SHIFTED),
        new Seasonal(days, Figure.LOAD, SAME_KIND, SCALED));
  }

  /** Returns those of the busiest step, given the usual ratio of that to the mean. */
  static List<LoadPredictor> ofPeak(
      MovingAverages recent, SameHours days, DoubleBinaryOperator mean, DoubleSupplier ratio) {
    return List.of(
        LoadPredictor.of(
            "peak-of-mean", 1, (from, to) -> ratio.getAsDouble() * mean.applyAsDouble(from, to)),
        LoadPredictor.of(
            "peak-of-present",
            1,
            (from, to) -> ratio.getAsDouble() * recent.get(MovingAverages.FAST)),
        LoadPredictor.of(
            "peak-of-usual",
            1,
            (from, to) -> ratio.getAsDouble() * recent.get(MovingAverages.USUAL)),
        new Seasonal(days, Figure.PEAK, LAST_WEEK, PLAIN),
        new Seasonal(days, Figure.PEAK, LAST_WEEK, SHIFTED),
        new Seasonal(days, Figure.PEAK, SAME_KIND, PLAIN),
        new Seasonal(days, Figure.PEAK, SAME_KIND, SHIFTED));
  }

  /** Returns those of the next week's busy load. */
  static List<LoadPredictor> ofWeeks() {
    return List.of(
        new ExponentialSmoothing(0.3), new ExponentialSmoothing(0.7), new RecentMedian(3));
  }

  private static LoadPredictor average(MovingAverages recent, int which) {
    return LoadPredictor.of(MovingAverages.name(which), 1, (from, to) -> recent.get(which));
  }

  private static double momentum(MovingAverages recent) {
    double change = recent.get(MovingAverages.FAST) - recent.get(MovingAverages.RECENT);
    return Math.max(0, recent.get(MovingAverages.NEWEST) + MOMENTUM * change);
  }
}
