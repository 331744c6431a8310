package org.queuecast.forecast.load;

import java.util.Arrays;
import org.queuecast.forecast.history.PastDays;

/** Predicts the median of the last few weeks' loads, which one strange week does not move. */
record RecentMedian(int length) implements LoadPredictor<double[]> {
  @Override
  public String name() {
    return "median-" + length;
  }

  @Override
  public double predict(double[] weeks) {
    return PastDays.median(
        Arrays.copyOfRange(weeks, Math.max(0, weeks.length - length), weeks.length));
  }
}
