package org.queuecast.solver;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The places in a long chain at which its commonest short stretch occurs. They hold most of its
 * levels.
 *
 * @param starts the first level of each place, rising
 */
@SuppressWarnings("ArrayRecordComponent")
record Repeats(Stretch stretch, int[] starts) {
  /** The stretch is the longest of which the chain has room for so many. */
  private static final int PLACES = 32;

  /**
   * Moving a place here and back has a fixed cost, which few places or short ones may not repay.
   */
  private static final int FEWEST_PLACES = 12;

  private static final int FEWEST_LEVELS = 7;
  private static final double ROUNDING = 1e-15;

  /** Returns a chain's repeats, if it has enough. */
  static Optional<Repeats> within(Stretch whole) {
    Map<Stretch, List<Integer>> starts = new LinkedHashMap<>();
    find(
        whole,
        0,
        Math.max(FEWEST_LEVELS, Integer.highestOneBit(whole.levels / PLACES) - 1),
        starts);
    return starts.entrySet().stream()
        .filter(each -> each.getValue().size() >= FEWEST_PLACES)
        .max(Comparator.comparingInt(each -> each.getValue().size()))
        .map(
            most ->
                new Repeats(
                    most.getKey(), most.getValue().stream().mapToInt(Integer::intValue).toArray()));
  }

  private static void find(
      Stretch stretch, int from, int levels, Map<Stretch, List<Integer>> starts) {
    Stretch.Parts parts = stretch.parts;
    if (stretch.levels == levels) {
      starts.computeIfAbsent(stretch, unseen -> new ArrayList<>()).add(from);
    } else if (parts != null && stretch.levels > levels) {
      find(parts.lower(), from, levels, starts);
      find(parts.upper(), from + parts.lower().levels + 1, levels, starts);
    }
  }

  int first() {
    return starts[0];
  }

  int last() {
    return starts[starts.length - 1];
  }

  /** Returns how far a place lies from the first to the last, from 0 to 1. */
  double along(int start) {
    return (start - first()) / (double) (last() - first());
  }

  /** Returns how far it lies from the last. Subtracting from 1 would lose digits. */
  double toGo(int start) {
    return (last() - start) / (double) (last() - first());
  }

  /**
   * Returns whether a reward lies on the line from the first place to the last, as a constant does,
   * and a queue's length. What it adds to each place is then on that line too.
   */
  boolean isLinear(Reward reward, int phases) {
    for (int level = 0; level < stretch.levels; level++) {
      for (int i = 0; i < phases; i++) {
        double atFirst = reward.at(first() + level, i);
        double atLast = reward.at(last() + level, i);
        for (int start : starts) {
          double given = reward.at(start + level, i) * (last() - first());
          double onLine = (last() - start) * atFirst + (start - first()) * atLast;
          if (Math.abs(given - onLine) > ROUNDING * Math.abs(given) || !Double.isFinite(given)) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
