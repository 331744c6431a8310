package org.queuecast.solver;

import java.util.HashMap;
import java.util.Map;

/**
 * One chain, eliminated at one batch of values of s by halving it again and again. Equal {@link
 * Stretch}es are eliminated once, so a run of n levels takes log n block inversions, and not n.
 */
final class Stretches {
  private record Key(int place, int levels, boolean leaky) {}

  private final Runs runs;
  private final double[] s;
  private final Stretch empty;
  private final double[] noLeaks;
  private final Map<Key, Stretch> known = new HashMap<>();

  Stretches(Runs runs, double[] s, int phases) {
    this.runs = runs;
    this.s = s;
    empty = new Stretch(phases);
    noLeaks = new double[phases];
  }

  /** Returns the stretch of all levels. In the leaky chain, losing events leave. */
  Stretch whole(boolean leaky) {
    return stretch(0, runs.levels, leaky);
  }

  /**
   * Runs are parted first, so that the rest of the halving is within one. There the lower half has
   * one level less than a power of two, so that few lengths occur.
   */
  private Stretch stretch(int from, int levels, boolean leaky) {
    if (levels == 0) {
      return empty;
    }
    int lastRun = runs.firstOfRun(from + levels - 1);
    Key key = new Key(Math.min(lastRun, from), levels, leaky && runs.loses(from, levels));
    Stretch made = known.get(key);
    if (made == null) {
      int lower = lastRun > from ? lastRun - from : Integer.highestOneBit(levels) - 1;
      LevelRates rates = runs.at(from + lower);
      made =
          new Stretch(
              stretch(from, lower, leaky),
              rates,
              leaky ? rates.losing : noLeaks,
              stretch(from + lower + 1, levels - lower - 1, leaky),
              s);
      known.put(key, made);
    }
    return made;
  }
}
