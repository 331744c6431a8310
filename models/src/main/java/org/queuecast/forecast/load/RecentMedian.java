package org.queuecast.forecast.load;

import java.util.Arrays;
import org.queuecast.forecast.history.PastDays;

/** Predicts the median of the last few loads, which one strange week does not move. */
final class RecentMedian implements LoadPredictor {
  private final double[] loads;
  private int count;

  RecentMedian(int length) {
    loads = new double[length];
    Arrays.fill(loads, Double.NaN);
  }

  @Override
  public String name() {
    return "median-" + loads.length;
  }

  @Override
  public void observe(double end, double seconds, double bitsPerSecond) {
    loads[count++ % loads.length] = bitsPerSecond;
  }

  @Override
  public double predict(double from, double to) {
    return PastDays.median(loads.clone());
  }
}
