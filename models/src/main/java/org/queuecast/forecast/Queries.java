package org.queuecast.forecast;

import static org.queuecast.forecast.Almanac.HOUR;

import java.util.function.DoubleUnaryOperator;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.Almanac.Figure;

/**
 * What a dashboard query could forecast of one quantity at a long horizon: moving averages, the
 * same hours yesterday or last week, their means over several days or weeks, and each of those
 * moved to today's level. Our forecasts are scored against the best of them in hindsight.
 */
final class Queries {
  /** Yesterday, the last seven days, last week, and the last three weeks: a period and a count. */
  private static final int[][] SEASONS = {{1, 1}, {1, 7}, {7, 1}, {7, 3}};

  static final int COUNT = 2 * Averages.COUNT + 1 + 2 * SEASONS.length;

  /** Today's level is the mean over this many steps. */
  private static final double LEVEL_STEPS = 4;

  private final Figure figure;
  private final double horizon;

  /** Turns the almanac's figure into the quantity. */
  private final DoubleUnaryOperator quantity;

  /** Averages of each step's value, and of the value over the last whole horizon. */
  final Averages steps = new Averages();

  private final Averages horizons = new Averages();
  private double last;

  Queries(Figure figure, double horizon, DoubleUnaryOperator quantity) {
    this.figure = figure;
    this.horizon = horizon;
    this.quantity = quantity;
  }

  /**
   * Takes a step.
   *
   * @param overHorizon the quantity over the horizon that ends with it, or NaN
   */
  void observe(Step step, double overHorizon) {
    // Steps far shorter than the horizon are averaged as if they were polls of five minutes.
    double units = step.seconds / Math.max(step.seconds, Math.min(HOUR / 12, horizon / 16));
    steps.add(quantity.applyAsDouble(figure.of(step)), units);
    last = Double.isNaN(overHorizon) ? steps.get(Averages.RECENT) : overHorizon;
    horizons.add(last, units);
  }

  /** Returns whether no step has been taken. */
  boolean young() {
    return steps.age() == 0;
  }

  /** Takes the quantity to have been zero for as long as another has been measured. */
  void quietFor(Queries other) {
    steps.add(0, other.steps.age());
    horizons.add(0, other.steps.age());
  }

  /** Returns the quantity over the last whole horizon. */
  double last() {
    return last;
  }

  /**
   * Writes each query's forecast, given the almanac's figure over the horizon on each past day. A
   * query whose days are not yet known is given our own forecast, so that its warm-up is no lead of
   * ours.
   */
  void forecast(LongTerm past, double[] byDay, double most, float[] into) {
    int at = 0;
    for (int k = 0; k < Averages.COUNT; k++) {
      into[at++] = (float) steps.get(k);
      into[at++] = (float) horizons.get(k);
    }
    into[at++] = (float) last;
    double since = past.time() - LEVEL_STEPS * past.stepSeconds();
    for (int[] season : SEASONS) {
      double sum = 0;
      double levels = 0;
      int known = 0;
      for (int day = season[0]; day <= season[0] * season[1]; day += season[0]) {
        double level = past.days.then(figure, since, past.time(), day);
        if (!Double.isNaN(byDay[day] + level)) {
          sum += quantity.applyAsDouble(byDay[day]);
          levels += quantity.applyAsDouble(level);
          known++;
        }
      }
      double level = (steps.get(1) + steps.get(Averages.RECENT)) / 2;
      into[at++] = (float) (known > 0 ? sum / known : Double.NaN);
      into[at++] =
          (float)
              (known > 0
                  ? Math.max(0, Math.min(most, (sum - levels) / known + level))
                  : Double.NaN);
    }
  }

  void visit(Snapshot snapshot) {
    steps.visit(snapshot.part("steps"));
    horizons.visit(snapshot.part("horizons"));
    last = snapshot.value("last", last);
  }
}
