package org.queuecast.solver;

import java.util.Arrays;

/**
 * Complex arithmetic on {@link #WIDTH} values at once, one for each Laplace node.
 *
 * <p>A value is one array: the real parts, then the imaginary parts. Every loop has a constant trip
 * count and constant offsets, which is the shape that the JIT turns into vector instructions.
 */
final class Lanes {
  static final int WIDTH = 32;

  private Lanes() {}

  static double[][] allocate(int count) {
    return new double[count][2 * WIDTH];
  }

  static void set(double[] x, double real) {
    Arrays.fill(x, 0, WIDTH, real);
    Arrays.fill(x, WIDTH, 2 * WIDTH, 0);
  }

  static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, 2 * WIDTH);
  }

  /** Sets x += c a, for a real c. */
  static void addScaled(double[] x, double c, double[] a) {
    for (int k = 0; k < 2 * WIDTH; k++) {
      x[k] += c * a[k];
    }
  }

  /** Sets x += a b. */
  static void addProduct(double[] x, double[] a, double[] b) {
    for (int k = 0; k < WIDTH; k++) {
      double re = x[k] + a[k] * b[k] - a[k + WIDTH] * b[k + WIDTH];
      double im = x[k + WIDTH] + a[k] * b[k + WIDTH] + a[k + WIDTH] * b[k];
      x[k] = re;
      x[k + WIDTH] = im;
    }
  }

  /** Sets x *= a. */
  static void multiply(double[] x, double[] a) {
    for (int k = 0; k < WIDTH; k++) {
      double re = x[k] * a[k] - x[k + WIDTH] * a[k + WIDTH];
      double im = x[k] * a[k + WIDTH] + x[k + WIDTH] * a[k];
      x[k] = re;
      x[k + WIDTH] = im;
    }
  }

  /** Sets x = -1 / x. */
  static void negativeReciprocal(double[] x) {
    for (int k = 0; k < WIDTH; k++) {
      double scale = 1 / (x[k] * x[k] + x[k + WIDTH] * x[k + WIDTH]);
      double re = -scale * x[k];
      double im = scale * x[k + WIDTH];
      x[k] = re;
      x[k + WIDTH] = im;
    }
  }

  /** Returns the dot product of two values, taken as plain arrays. */
  static double dot(double[] x, double[] weights) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int k = 0; k < 2 * WIDTH; k += 4) {
      a += x[k] * weights[k];
      b += x[k + 1] * weights[k + 1];
      c += x[k + 2] * weights[k + 2];
      d += x[k + 3] * weights[k + 3];
    }
    return (a + b) + (c + d);
  }
}
