package org.queuecast.forecast.load;

import static org.queuecast.forecast.history.AnalogueDays.Selection.LAST_WEEK;
import static org.queuecast.forecast.history.AnalogueDays.Selection.SAME_KIND;
import static org.queuecast.forecast.history.AnalogueDays.Selection.SIMILAR;
import static org.queuecast.forecast.history.AnalogueDays.Selection.WEEKDAY_MEDIAN;
import static org.queuecast.forecast.history.SameHours.Adjustment.PLAIN;
import static org.queuecast.forecast.history.SameHours.Adjustment.SCALED;
import static org.queuecast.forecast.history.SameHours.Adjustment.SHIFTED;

import java.util.List;
import org.queuecast.forecast.history.LoadHistory.Figure;
import org.queuecast.forecast.history.MovingAverages;

/** The predictors that are mixed at each kind of horizon. Each line here is one predictor. */
final class Predictors {
  /** The share of the last steps' change that is taken to go on. */
  private static final double MOMENTUM = 0.5;

  /** Seconds ahead, the phases know most, so they start with as much weight as all the averages. */
  private static final double PHASES_PRIOR = 6;

  /** Those of the mean load from milliseconds to minutes ahead. */
  static final Ensemble<Conditions> SECONDS =
      Ensemble.of(
          List.of(
              average(MovingAverages.NEWEST),
              average(MovingAverages.FAST),
              average(MovingAverages.RECENT),
              average(MovingAverages.HORIZON),
              average(MovingAverages.SLOW),
              average(MovingAverages.USUAL),
              LoadPredictor.of("phase-belief", PHASES_PRIOR, Conditions::expected)));

  /** Those of the mean load from minutes to days ahead. */
  static final Ensemble<Conditions> HOURS =
      Ensemble.of(
          List.of(
              LoadPredictor.of("last-horizon", 1, now -> now.days().before()),
              average(MovingAverages.NEWEST),
              average(MovingAverages.FAST),
              average(MovingAverages.RECENT),
              average(MovingAverages.HORIZON),
              average(MovingAverages.USUAL),
              average(MovingAverages.SLOW),
              average(MovingAverages.LIFETIME),
              LoadPredictor.of("momentum", 1, now -> momentum(now.recent())),
              new Seasonal(Figure.LOAD, LAST_WEEK, PLAIN),
              new Seasonal(Figure.LOAD, LAST_WEEK, SHIFTED),
              new Seasonal(Figure.LOAD, LAST_WEEK, SCALED),
              new Seasonal(Figure.LOAD, WEEKDAY_MEDIAN, PLAIN),
              new Seasonal(Figure.LOAD, WEEKDAY_MEDIAN, SHIFTED),
              new Seasonal(Figure.LOAD, WEEKDAY_MEDIAN, SCALED),
              new Seasonal(Figure.LOAD, SIMILAR, PLAIN),
              new Seasonal(Figure.LOAD, SIMILAR, SHIFTED),
              new Seasonal(Figure.LOAD, SIMILAR, SCALED),
              new Seasonal(Figure.LOAD, SAME_KIND, SHIFTED),
              new Seasonal(Figure.LOAD, SAME_KIND, SCALED)));

  /** Those of the busiest step. */
  static final Ensemble<Conditions> PEAK =
      Ensemble.of(
          List.of(
              LoadPredictor.of("peak-of-mean", 1, now -> now.peakRatio() * now.expected()),
              LoadPredictor.of(
                  "peak-of-present",
                  1,
                  now -> now.peakRatio() * now.recent().get(MovingAverages.FAST)),
              LoadPredictor.of(
                  "peak-of-usual",
                  1,
                  now -> now.peakRatio() * now.recent().get(MovingAverages.USUAL)),
              new Seasonal(Figure.PEAK, LAST_WEEK, PLAIN),
              new Seasonal(Figure.PEAK, LAST_WEEK, SHIFTED),
              new Seasonal(Figure.PEAK, SAME_KIND, PLAIN),
              new Seasonal(Figure.PEAK, SAME_KIND, SHIFTED)));

  /** Those of the next week's busy load, from that of each week so far. */
  static final Ensemble<double[]> WEEKS =
      Ensemble.of(
          List.of(
              new ExponentialSmoothing(0.3), new ExponentialSmoothing(0.7), new RecentMedian(3)));

  private Predictors() {}

  private static LoadPredictor<Conditions> average(int which) {
    return LoadPredictor.of(MovingAverages.name(which), 1, now -> now.recent().get(which));
  }

  private static double momentum(MovingAverages recent) {
    double change = recent.get(MovingAverages.FAST) - recent.get(MovingAverages.RECENT);
    return Math.max(0, recent.get(MovingAverages.NEWEST) + MOMENTUM * change);
  }
}
