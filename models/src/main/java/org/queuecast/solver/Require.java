package org.queuecast.solver;

import java.util.Arrays;
import java.util.Locale;

/** Argument checks whose messages begin with the argument's name. */
public final class Require {
  private Require() {}

  /** Throws with the formatted message unless the condition holds. */
  public static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** Returns a finite value above zero. */
  public static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " must be a number above 0, not " + value);
    }
    return value;
  }

  /** Returns a finite value of zero or more. */
  public static double nonNegative(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " must be 0 or more, not " + value);
    }
    return value;
  }

  /** Returns a value from 0 to 1. */
  public static double probability(String name, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new IllegalArgumentException(name + " must be from 0 to 1, not " + value);
    }
    return value;
  }

  /** Returns a whole number within bounds. */
  public static int between(String name, long value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be from " + least + " to " + most + ", not " + value);
    }
    return (int) value;
  }

  /** Returns a copy of probabilities that sum to 1, with rounding removed. */
  public static double[] distribution(String name, double[] values) {
    double sum = Arrays.stream(values).map(value -> probability(name, value)).sum();
    that(Math.abs(sum - 1) < 1e-6, name + " must sum to 1, not " + sum);
    return Arrays.stream(values).map(value -> value / sum).toArray();
  }

  /** Refuses a problem whose size is beyond a limit. */
  public static void solvable(String what, double size, double limit) {
    that(
        size <= limit,
        String.format(
            Locale.ROOT, "%s is %.3g, too large to solve: the limit is %.3g", what, size, limit));
  }
}
