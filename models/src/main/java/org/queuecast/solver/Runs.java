package org.queuecast.solver;

import static java.util.Objects.requireNonNull;

import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A chain whose levels come in a few long runs of equal rates, as those of a tail-drop queue do.
 */
final class Runs {
  /** Each run costs as much as eliminating about so many levels one by one. */
  private static final int LEVELS_PER_RUN = 80;

  /** The rates of each run, by its first level. */
  private final NavigableMap<Integer, LevelRates> byFirst;

  private final int firstLosing;
  final int levels;

  private Runs(NavigableMap<Integer, LevelRates> byFirst, int levels) {
    this.byFirst = byFirst;
    this.levels = levels;
    firstLosing =
        byFirst.keySet().stream().filter(first -> at(first).loses()).findFirst().orElse(levels);
  }

  /** Returns a chain's runs, unless they are too short to be worth it. */
  static Optional<Runs> of(LevelChain chain) {
    int most = chain.levels() / LEVELS_PER_RUN;
    NavigableMap<Integer, LevelRates> byFirst = new TreeMap<>();
    LevelRates last = null;
    LevelRates next = new LevelRates(chain.phases());
    for (int level = 0; level < chain.levels() && byFirst.size() <= most; level++) {
      next.load(chain, level);
      if (last == null || !last.sameAs(next)) {
        byFirst.put(level, next);
        last = next;
        next = new LevelRates(chain.phases());
      }
    }
    return byFirst.size() <= most
        ? Optional.of(new Runs(byFirst, chain.levels()))
        : Optional.empty();
  }

  /** Returns the rates of a level. All of one run have the same object. */
  LevelRates at(int level) {
    return requireNonNull(byFirst.floorEntry(level)).getValue();
  }

  /** Returns the first level of the run that holds a level. */
  int firstOfRun(int level) {
    return requireNonNull(byFirst.floorKey(level));
  }

  /** Returns a state's rate of losing events. */
  double losing(int level, int phase) {
    return level < firstLosing ? 0 : at(level).losing[phase];
  }

  /** Returns whether any of so many levels has losing events. */
  boolean loses(int from, int count) {
    return at(from).loses()
        || byFirst.subMap(from, from + count).values().stream().anyMatch(LevelRates::loses);
  }
}
