package org.queuecast.solver;

import java.util.function.ObjIntConsumer;

/** Chains with one phase, and the closed forms of M/M/1/K. Sizes need not be whole numbers. */
public final class BirthDeath {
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
        : Math.expm1(slope) / Math.expm1(slope * (size + 1));
  }

  /** Returns the mean length of an M/M/1/K queue. */
  public static double mean(double load, double size) {
    if (load <= 0) {
      return 0;
    }
    double slope = -Math.log(load);
    return Math.abs(slope * size) < 1e-5
        ? size / 2
        : 1 / Math.expm1(slope) - (size + 1) / Math.expm1(slope * (size + 1));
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
        slope > -1e-9
            ? chance * (size + 1)
            : Math.log1p(chance * Math.expm1(slope * (size + 1))) / slope;
    return Math.min(size, Math.max(0, edge - 0.5));
  }
}
