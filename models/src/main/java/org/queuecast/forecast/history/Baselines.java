package org.queuecast.forecast.history;

import java.util.function.DoubleUnaryOperator;
import org.queuecast.forecast.history.LoadHistory.Figure;

/**
 * What a dashboard query could forecast of one quantity: moving averages and, at a long horizon,
 * the same hours yesterday or last week, their means over several days or weeks, and each of those
 * moved to today's level. Forecasts are scored against the best of them in hindsight.
 *
 * @param figure what the history calls the quantity
 * @param quantity turns that figure into the quantity
 * @param most the quantity's upper limit
 */
public record Baselines(Figure figure, DoubleUnaryOperator quantity, double most) {
  /** Yesterday, the last seven days, last week, and the last three weeks: a period and a count. */
  private static final int[][] SEASONS = {{1, 1}, {1, 7}, {7, 1}, {7, 3}};

  /** Today's level is the mean over this many steps. */
  private static final double LEVEL_STEPS = 4;

  /** Returns how many there are, with or without those that read past days. */
  public static int count(boolean seasonal) {
    return MovingAverages.COUNT + (seasonal ? 1 + 2 * SEASONS.length : 0);
  }

  /** Returns each one's forecast; NaN where its days are not yet known. */
  public float[] forecast(
      MovingAverages averages, QueueHistory history, double horizon, boolean seasonal) {
    float[] forecasts = new float[count(seasonal)];
    int at = 0;
    for (; at < MovingAverages.COUNT; at++) {
      forecasts[at] = (float) averages.get(at);
    }
    if (!seasonal) {
      return forecasts;
    }
    double now = history.time();
    // A queue is forecast for the horizon's end, and all else for the whole of it.
    double span = figure == Figure.QUEUE ? history.stepSeconds() : horizon;
    double today = read(history, now, LEVEL_STEPS * history.stepSeconds(), 0);
    forecasts[at++] = (float) read(history, now, span, 0);
    for (int[] season : SEASONS) {
      double sum = 0;
      double levels = 0;
      int known = 0;
      for (int day = season[0]; day <= season[0] * season[1]; day += season[0]) {
        double then =
            horizon > day * LoadHistory.DAY + 1
                ? Double.NaN
                : read(history, now + horizon, span, day);
        double level = read(history, now, LEVEL_STEPS * history.stepSeconds(), day);
        if (!Double.isNaN(then + level)) {
          sum += then;
          levels += level;
          known++;
        }
      }
      forecasts[at++] = (float) (sum / known);
      forecasts[at++] = (float) Math.max(0, Math.min(most, (sum - levels) / known + today));
    }
    return forecasts;
  }

  private double read(QueueHistory history, double end, double seconds, int daysAgo) {
    return quantity.applyAsDouble(history.days.then(figure, end - seconds, end, daysAgo));
  }
}
