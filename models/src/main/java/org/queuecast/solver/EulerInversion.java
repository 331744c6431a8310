package org.queuecast.solver;

import org.apache.commons.math3.complex.Complex;

/**
 * Abate and Whitt's Euler algorithm: f(t) is a weighted sum of the real parts of its Laplace
 * transform at equally spaced nodes on a vertical line.
 */
public final class EulerInversion {
  /** Aliasing adds exp(-SHIFT) f(3t); rounding is amplified by exp(SHIFT / 2). */
  private static final double SHIFT = 23;

  /** How many of the last terms are tapered by a binomial tail. */
  private static final int TAPER = 17;

  private static final double[] BINOMIAL_TAIL = binomialTail();

  private EulerInversion() {}

  /** Returns node k for time t. */
  public static Complex node(int k, double t) {
    return new Complex(real(t), imaginary(k, t));
  }

  static double real(double t) {
    return SHIFT / (2 * t);
  }

  static double imaginary(int k, double t) {
    return Math.PI * k / t;
  }

  /** Returns the weight of node k in a sum of so many nodes. */
  public static double weight(int k, int nodes, double t) {
    if (k >= nodes) {
      return 0;
    }
    int intoTaper = k - (nodes - 1 - TAPER);
    double share = k == 0 ? 0.5 : BINOMIAL_TAIL[Math.max(intoTaper, 0)];
    return (k % 2 == 0 ? share : -share) * Math.exp(SHIFT / 2) / t;
  }

  private static double[] binomialTail() {
    double[] tail = new double[TAPER + 1];
    double term = Math.pow(2, -TAPER);
    double sum = 0;
    for (int j = TAPER; j >= 0; j--) {
      sum += term;
      tail[j] = sum;
      term *= j / (TAPER - j + 1.0);
    }
    return tail;
  }
}
