package org.queuecast.backtest;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The summed errors of our forecasts of one quantity, and of each simple rival's. */
public final class Errors {
  private double ours;
  private double[] rivals = new double[0];
  private int count;

  void add(double own, double... others) {
    rivals = rivals.length == 0 ? new double[others.length] : rivals;
    ours += own;
    Arrays.setAll(rivals, k -> rivals[k] + others[k]);
    count++;
  }

  /** Adds the squared errors of forecasts of an outcome. A rival that abstains is given ours. */
  void addSquared(double outcome, double forecast, double... others) {
    add(
        Math.pow(forecast - outcome, 2),
        Arrays.stream(others)
            .map(each -> Math.pow((Double.isNaN(each) ? forecast : each) - outcome, 2))
            .toArray());
  }

  /** Returns the number of forecasts. */
  public int count() {
    return count;
  }

  /** Returns 1 − our error / that of the best rival in hindsight, or NaN if it had none. */
  public double skill() {
    double best = Arrays.stream(rivals).min().orElse(0);
    return best > 1e-9 ? 1 - ours / best : Double.NaN;
  }

  /**
   * Returns the mean of the known skills. Skill has no lower bound, so the mean is of the ratios'
   * logarithms.
   */
  public static double meanSkill(DoubleStream skills) {
    return -Math.expm1(
        skills
            .filter(Double::isFinite)
            .map(skill -> Math.log1p(-Math.min(0.99, skill)))
            .average()
            .orElse(Double.NaN));
  }
}
