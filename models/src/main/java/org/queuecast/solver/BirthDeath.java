package org.queuecast.solver;

import java.util.function.ObjIntConsumer;

/** Chains with one phase, and the closed forms of M/M/1/K. Sizes need not be whole numbers. */
public final class BirthDeath {
  /** Beyond this, an exponential is out of range, and slow to compute. */
  private static final double OVERFLOW = 700;

  private BirthDeath() {}

  /** Returns the chain whose rates a function writes for each level. */
  public static LevelChain chain(int levels, ObjIntConsumer<LevelRates> writer) {
    return new LevelChain() {
      @Override
      public int levels() {
        return levels;
      }

      @Override
      public int phases() {
        return 1;
      }

      @Override
      public void fill(int level, LevelRates rates) {
        writer.accept(rates, level);
      }
    };
  }

  /** Returns the chance that an M/M/1/K queue is full, which is also its loss ratio. */
  public static double full(double load, double size) {
    if (load <= 0) {
      return 0;
    }
    double slope = -Math.log(load);
    return Math.abs(slope * size) < 1e-12
        ? 1 / (size + 1)
        : expm1(slope) / expm1(slope * (size + 1));
  }

  /** Returns the mean length of an M/M/1/K queue. */
  public static double mean(double load, double size) {
    if (load <= 0) {
      return 0;
    }
    double slope = -Math.log(load);
    return Math.abs(slope * size) < 1e-5
        ? size / 2
        : 1 / expm1(slope) - (size + 1) / expm1(slope * (size + 1));
  }

  /** Returns the length that an M/M/1/K queue stays within with the given chance, interpolated. */
  public static double percentile(double load, double size, double chance) {
    if (load <= 0) {
      return 0;
    }
    double slope = Math.log(load);
    if (slope > 0) {
      return size - percentile(1 / load, size, 1 - chance);
    }
    double edge =
        slope > -1e-9 ? chance * (size + 1) : log1p(chance * expm1(slope * (size + 1))) / slope;
    return Math.min(size, Math.max(0, edge - 0.5));
  }

  private static double log1p(double x) {
    return Math.abs(x) < 0.01 ? Math.log1p(x) : Math.log(1 + x);
  }

  /** Java 17 calls native code for these two, which only a small argument needs. */
  private static double expm1(double x) {
    return Math.abs(x) < 0.01
        ? Math.expm1(x)
        : x > OVERFLOW ? Double.POSITIVE_INFINITY : x < -OVERFLOW ? -1 : Math.exp(x) - 1;
  }
}
