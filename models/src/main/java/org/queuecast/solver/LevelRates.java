package org.queuecast.solver;

import java.util.Arrays;

/** The rates out of one level. Blocks are row-major, indexed {@code from * phases + to}. */
public final class LevelRates {
  /** Phase changes within the level. The diagonal is ignored. */
  public final double[] local;

  /** Transitions to the next level. Zero at the top. */
  public final double[] up;

  /** Transitions to the previous level. Zero at level 0. */
  public final double[] down;

  /** For each phase, the rate of events that lose packets and leave the state as it is. */
  public final double[] losing;

  LevelRates(int phases) {
    local = new double[phases * phases];
    up = new double[phases * phases];
    down = new double[phases * phases];
    losing = new double[phases];
  }

  void load(LevelChain chain, int level) {
    Arrays.fill(local, 0);
    Arrays.fill(up, 0);
    Arrays.fill(down, 0);
    Arrays.fill(losing, 0);
    chain.fill(level, this);
  }

  boolean sameAs(LevelRates other) {
    return Arrays.equals(local, other.local)
        && Arrays.equals(up, other.up)
        && Arrays.equals(down, other.down)
        && Arrays.equals(losing, other.losing);
  }

  boolean loses() {
    for (double rate : losing) {
      if (rate > 0) {
        return true;
      }
    }
    return false;
  }
}
