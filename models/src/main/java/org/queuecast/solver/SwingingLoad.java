package org.queuecast.solver;

import java.util.Arrays;
import java.util.stream.IntStream;

/** An M/M/1/K queue whose load swings slowly about its mean, with a lognormal distribution. */
public final class SwingingLoad {
  /** Gauss-Hermite quadrature is too coarse in the tail, so these are even steps to 4.5 sigma. */
  private static final double[] NORMAL =
      IntStream.rangeClosed(-9, 9).mapToDouble(k -> k / 2.0).toArray();

  private static final double[] DENSITY =
      Arrays.stream(NORMAL).map(z -> Math.exp(-z * z / 2)).toArray();

  private SwingingLoad() {}

  /**
   * Returns the share of packets lost.
   *
   * @param swing the standard deviation of the logarithm of the load
   */
  public static double lossRatio(double load, double swing, double size) {
    double lost = 0;
    double offered = 1e-300;
    for (int node = 0; node < NORMAL.length; node++) {
      double now = load * Math.exp(swing * NORMAL[node] - swing * swing / 2);
      lost += now * DENSITY[node] * BirthDeath.full(now, size);
      offered += now * DENSITY[node];
    }
    return lost / offered;
  }
}
