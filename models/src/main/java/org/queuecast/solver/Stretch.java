package org.queuecast.solver;

import org.jspecify.annotations.Nullable;

/**
 * Successive levels, eliminated for a batch of values of s: two shorter stretches, and the level
 * between them. The transform within it follows from those of the levels just below and just above.
 *
 * <p>As in {@link Factors}, each diagonal is rebuilt from its row's sum.
 */
final class Stretch {
  /**
   * How the transform at one level depends on those outside the stretch.
   *
   * @param fromBelow the block that multiplies the transform of the level below
   * @param fromAbove that of the level above
   * @param missing what the rows of the two lack of summing to 1
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Dependence(double[][] fromBelow, double[][] fromAbove, double[][] missing) {}

  /** What a stretch that has levels is made of. {@code inverse} is S of the middle level. */
  @SuppressWarnings("ArrayRecordComponent")
  record Parts(
      Stretch lower, Stretch upper, LevelRates rates, double[][] inverse, Dependence middle) {}

  final int levels;
  final @Nullable Parts parts;
  final Dependence lowest;
  final Dependence highest;

  /**
   * Creates the stretch of no levels. Going up, the level above it comes first, and going down,
   * that below.
   */
  Stretch(int phases) {
    double[][] zero = Lanes.allocate(phases * phases);
    double[][] identity = Lanes.allocate(phases * phases);
    for (int i = 0; i < phases; i++) {
      Lanes.set(identity[i * phases + i], 1);
    }
    levels = 0;
    parts = null;
    lowest = new Dependence(zero, identity, Lanes.allocate(phases));
    highest = new Dependence(identity, zero, lowest.missing);
  }

  /**
   * Joins two stretches by a level.
   *
   * @param leaks for each phase of that level, the rate of leaving the chain
   */
  Stretch(Stretch lower, LevelRates rates, double[] leaks, Stretch upper, double[] s) {
    int phases = leaks.length;
    double[][] toBelow = Blocks.ratesTimes(rates.down, lower.highest.fromBelow, phases);
    double[][] toAbove = Blocks.ratesTimes(rates.up, upper.lowest.fromAbove, phases);
    double[][] block = Blocks.ratesTimes(rates.down, lower.highest.fromAbove, phases);
    double[][] backFromAbove = Blocks.ratesTimes(rates.up, upper.lowest.fromBelow, phases);
    double[][] leaving = Lanes.allocate(phases);
    Blocks.applyRates(leaving, leaks, rates.down, lower.highest.missing);
    Blocks.addRates(leaving, rates.up, upper.lowest.missing);
    for (int i = 0; i < phases; i++) {
      Lanes.addScaled(leaving[i], 1, s);
      double[] diagonal = block[i * phases + i];
      Lanes.setScaled(diagonal, 0, -1, leaving[i]);
      for (int cell = i * phases; cell < (i + 1) * phases; cell++) {
        Lanes.addScaled(diagonal, -1, toBelow[cell]);
        Lanes.addScaled(diagonal, -1, toAbove[cell]);
        if (cell != i * phases + i) {
          Lanes.setScaled(block[cell], rates.local[cell], 1, block[cell]);
          Lanes.addScaled(block[cell], 1, backFromAbove[cell]);
          Lanes.addScaled(diagonal, -1, block[cell]);
        }
      }
    }
    Blocks.invertNegated(block, phases);
    Dependence middle = times(block, new Dependence(toBelow, toAbove, leaving));
    levels = lower.levels + 1 + upper.levels;
    parts = new Parts(lower, upper, rates, block, middle);
    lowest = lower.levels == 0 ? middle : times(lower.lowest.fromAbove, middle);
    if (lower.levels > 0) {
      Blocks.add(lowest.fromBelow, lower.lowest.fromBelow);
      Blocks.add(lowest.missing, lower.lowest.missing);
    }
    highest = upper.levels == 0 ? middle : times(upper.highest.fromBelow, middle);
    if (upper.levels > 0) {
      Blocks.add(highest.fromAbove, upper.highest.fromAbove);
      Blocks.add(highest.missing, upper.highest.missing);
    }
  }

  private static Dependence times(double[][] block, Dependence of) {
    int phases = of.missing.length;
    return new Dependence(
        Blocks.times(block, of.fromBelow, phases),
        Blocks.times(block, of.fromAbove, phases),
        Blocks.times(block, of.missing, phases));
  }
}
