package org.queuecast.solver;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Block elimination of (sI − G) x = r for a batch of values of s and several rewards r.
 *
 * <p>Going up, level n is folded into {@code x(n) = y(n) + S(n) Up(n) x(n+1)}; coming down, x
 * overwrites y. As in GTH elimination, each diagonal is rebuilt from its row's sum, which is
 * carried along as one more right-hand side. Subtracting would lose s beside rates 10⁸ times its
 * size.
 *
 * <p>Levels live in a ring of slots, so a long chain is solved a segment at a time.
 */
final class Sweep {
  private final int phases;
  private final double[][][] inverse;
  private final double[][][] solution;
  private final double[][] scratch;
  private int rewards;

  Sweep(int phases, int slots) {
    this.phases = phases;
    inverse = new double[slots][0][];
    solution = new double[slots][0][];
    scratch = Lanes.allocate(phases);
  }

  /** Starts a solve with this many rewards. The row sums take the place after the last. */
  void begin(int rewardCount) {
    rewards = rewardCount;
  }

  double[][] inverse(int level) {
    int slot = level % inverse.length;
    if (inverse[slot].length == 0) {
      inverse[slot] = Lanes.allocate(phases * phases);
    }
    return inverse[slot];
  }

  /** Returns the level's vectors, indexed {@code reward * phases + phase}. */
  double[][] solution(int level) {
    int slot = level % solution.length;
    if (solution[slot].length < (rewards + 1) * phases) {
      solution[slot] = Lanes.allocate((rewards + 1) * phases);
    }
    return solution[slot];
  }

  /**
   * Computes S(level).
   *
   * @param below the sweep that holds the level below
   * @param leaky whether losing events leave the chain
   */
  void factorise(
      int level, LevelRates rates, double[] upBelow, double[] s, Sweep below, boolean leaky) {
    double[][] block = inverse(level);
    for (int i = 0; i < phases; i++) {
      for (int j = 0; j < phases; j++) {
        Lanes.set(block[i * phases + j], rates.local[i * phases + j]);
      }
      Lanes.set(scratch[i], leaky ? rates.losing[i] : 0);
      Lanes.addScaled(scratch[i], 1, s);
    }
    if (level > 0) {
      addReturns(block, rates.down, below.inverse(level - 1), upBelow);
      addTransitions(rates.down, below.solution(level - 1), below.rewards);
    }
    for (int i = 0; i < phases; i++) {
      double[] diagonal = block[i * phases + i];
      double leaving = 0;
      for (int j = 0; j < phases; j++) {
        leaving += rates.up[i * phases + j];
      }
      Lanes.set(diagonal, -leaving);
      Lanes.addScaled(diagonal, -1, scratch[i]);
      for (int j = 0; j < phases; j++) {
        if (j != i) {
          Lanes.addScaled(diagonal, -1, block[i * phases + j]);
        }
      }
    }
    invertNegated(block);
    clear(level, rewards);
    addInverseTimesScratch(block, solution(level), rewards);
  }

  /** Computes y(level) for one reward, whose values at this level are given. */
  void forward(int level, int reward, double[] values, LevelRates rates) {
    for (int i = 0; i < phases; i++) {
      Lanes.set(scratch[i], values[i]);
    }
    if (level > 0) {
      addTransitions(rates.down, solution(level - 1), reward);
    }
    clear(level, reward);
    addInverseTimesScratch(inverse(level), solution(level), reward);
  }

  void clear(int level, int reward) {
    double[][] vectors = solution(level);
    for (int i = 0; i < phases; i++) {
      Arrays.fill(vectors[reward * phases + i], 0);
    }
  }

  /** Turns y(level) into x(level), given x(level + 1) and S(level). */
  void backward(int level, LevelRates rates, double[][] above, double[][] block) {
    for (int reward = 0; reward < rewards; reward++) {
      for (double[] value : scratch) {
        Arrays.fill(value, 0);
      }
      addTransitions(rates.up, above, reward);
      addInverseTimesScratch(block, solution(level), reward);
    }
  }

  /** Adds Down S Up off the diagonal: the ways to leave the level downwards and come back. */
  private void addReturns(double[][] block, double[] down, double[][] inverseBelow, double[] up) {
    for (int i = 0; i < phases; i++) {
      for (int a = 0; a < phases; a++) {
        double out = down[i * phases + a];
        for (int b = 0; out != 0 && b < phases; b++) {
          for (int j = 0; j < phases; j++) {
            double back = up[b * phases + j];
            if (back != 0 && j != i) {
              Lanes.addScaled(block[i * phases + j], out * back, inverseBelow[a * phases + b]);
            }
          }
        }
      }
    }
  }

  private void addTransitions(double[] rates, double[][] vectors, int reward) {
    for (int i = 0; i < phases; i++) {
      for (int j = 0; j < phases; j++) {
        double rate = rates[i * phases + j];
        if (rate != 0) {
          Lanes.addScaled(scratch[i], rate, vectors[reward * phases + j]);
        }
      }
    }
  }

  private void addInverseTimesScratch(double[][] block, double[][] vectors, int reward) {
    for (int i = 0; i < phases; i++) {
      for (int j = 0; j < phases; j++) {
        Lanes.addProduct(vectors[reward * phases + i], block[i * phases + j], scratch[j]);
      }
    }
  }

  /** Replaces A by the inverse of −A. A is diagonally dominant, so no pivoting is needed. */
  private void invertNegated(double[][] a) {
    for (int p = 0; p < phases; p++) {
      double[] pivot = a[p * phases + p];
      Lanes.negativeReciprocal(pivot);
      for (int j = 0; j < phases; j++) {
        if (j != p) {
          Lanes.multiply(a[p * phases + j], pivot);
        }
      }
      for (int i = 0; i < phases; i++) {
        if (i == p) {
          continue;
        }
        double[] factor = a[i * phases + p];
        for (int j = 0; j < phases; j++) {
          if (j != p) {
            Lanes.addProduct(a[i * phases + j], factor, a[p * phases + j]);
          }
        }
        Lanes.multiply(factor, pivot);
      }
    }
  }

  /** Returns a copy of all that the next level needs from this one. */
  double[][] save(int level) {
    return Stream.of(inverse(level), solution(level))
        .flatMap(Arrays::stream)
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  void restore(int level, double[][] saved) {
    int block = phases * phases;
    for (int k = 0; k < block + (rewards + 1) * phases; k++) {
      Lanes.copy(saved[k], k < block ? inverse(level)[k] : solution(level)[k - block]);
    }
  }
}
