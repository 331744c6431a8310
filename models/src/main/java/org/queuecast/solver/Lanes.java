package org.queuecast.solver;

import java.util.Arrays;

/**
 * Complex arithmetic on {@link #WIDTH} values at once, one for each Laplace node.
 *
 * <p>A value is one array: the real parts, then the imaginary parts. Every loop has a constant trip
 * count and constant offsets, which is the shape that the JIT turns into vector instructions.
 * Starting a loop costs as much as running it, so each does as much as the JIT will still
 * vectorise, which is two products.
 */
final class Lanes {
  static final int WIDTH = 28;

  private Lanes() {}

  static double[][] allocate(int count) {
    // The JIT allocates one dimension in line, but calls into the JVM for two.
    double[][] values = new double[count][];
    for (int k = 0; k < count; k++) {
      values[k] = new double[2 * WIDTH];
    }
    return values;
  }

  static void set(double[] x, double real) {
    Arrays.fill(x, 0, WIDTH, real);
    Arrays.fill(x, WIDTH, 2 * WIDTH, 0);
  }

  /** Sets x = r + c a, for real r and c. */
  static void setScaled(double[] x, double r, double c, double[] a) {
    for (int k = 0; k < WIDTH; k++) {
      double re = r + c * a[k];
      double im = c * a[k + WIDTH];
      x[k] = re;
      x[k + WIDTH] = im;
    }
  }

  /** Sets x += c a, for a real c. */
  static void addScaled(double[] x, double c, double[] a) {
    for (int k = 0; k < WIDTH; k++) {
      double re = x[k] + c * a[k];
      double im = x[k + WIDTH] + c * a[k + WIDTH];
      x[k] = re;
      x[k + WIDTH] = im;
    }
  }

  /** Sets x = y + a b. */
  static void addProduct(double[] x, double[] y, double[] a, double[] b) {
    for (int k = 0; k < WIDTH; k++) {
      int j = k + WIDTH;
      double re = y[k] + a[k] * b[k] - a[j] * b[j];
      double im = y[j] + a[k] * b[j] + a[j] * b[k];
      x[k] = re;
      x[j] = im;
    }
  }

  /** Sets x = y + a b + c d. */
  static void addProducts(double[] x, double[] y, double[] a, double[] b, double[] c, double[] d) {
    for (int k = 0; k < WIDTH; k++) {
      int j = k + WIDTH;
      double re = y[k] + a[k] * b[k] - a[j] * b[j] + c[k] * d[k] - c[j] * d[j];
      double im = y[j] + a[k] * b[j] + a[j] * b[k] + c[k] * d[j] + c[j] * d[k];
      x[k] = re;
      x[j] = im;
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

  /** Returns the dot product of the first so many entries of two arrays. */
  static double dot(double[] x, double[] weights, int entries) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int k = 0; k < entries; k += 4) {
      a += x[k] * weights[k];
      b += x[k + 1] * weights[k + 1];
      c += x[k + 2] * weights[k + 2];
      d += x[k + 3] * weights[k + 3];
    }
    return (a + b) + (c + d);
  }
}
