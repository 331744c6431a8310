package org.queuecast.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves (sI − G) x = r by halving the chain again and again. Equal {@link Stretch}es are
 * eliminated once, so a run of n levels takes log n block inversions, and not n.
 */
final class Dissection {
  /** Takes the transform of each level, in no order. The array is reused. */
  @FunctionalInterface
  interface Transforms {
    void take(int level, double[][] x);
  }

  /**
   * What the rewards within a stretch add to the transform at its lowest level, and at its highest.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Ends(double[][] lowest, double[][] highest) {}

  private record Key(int place, int levels, boolean leaky) {}

  private final int phases;
  private final Stretch empty;
  private final double[][] zeros;
  private final double[][] scratch;
  private final double[] values;
  private final double[] nothing;

  /**
   * By level, what the rewards within its stretch add to its transform, where they add anything.
   */
  private final Shelf rewarded;

  private final BitSet isRewarded = new BitSet();

  /**
   * Room by the depth of the halving: the ends of a lower and of an upper half, and a transform.
   */
  private final Shelf ends;

  private final Shelf transforms;

  Dissection(int phases) {
    this.phases = phases;
    empty = new Stretch(phases);
    zeros = Lanes.allocate(phases);
    scratch = Lanes.allocate(phases);
    values = new double[phases];
    nothing = new double[phases];
    rewarded = new Shelf(phases);
    ends = new Shelf(phases);
    transforms = new Shelf(phases);
  }

  /** One chain, eliminated at one batch of values of s. */
  final class Eliminated {
    private final Runs runs;
    private final double[] s;
    private final Map<Key, Stretch> known = new HashMap<>();

    Eliminated(Runs runs, double[] s) {
      this.runs = runs;
      this.s = s;
    }

    /** Gives a reward's transform. In the leaky chain, losing events leave. */
    void solve(Reward reward, boolean leaky, Transforms out) {
      Stretch whole = stretch(0, runs.levels, leaky);
      isRewarded.clear();
      gather(whole, 0, reward, 0);
      spread(whole, 0, zeros, zeros, 0, out);
    }

    /** The lower half has one level less than a power of two, so that few lengths occur. */
    private Stretch stretch(int from, int levels, boolean leaky) {
      if (levels == 0) {
        return empty;
      }
      Key key = new Key(runs.placeOf(from, levels), levels, leaky && runs.loses(from, levels));
      Stretch made = known.get(key);
      if (made == null) {
        int lower = Integer.highestOneBit(levels) - 1;
        LevelRates rates = runs.at(from + lower);
        made =
            new Stretch(
                stretch(from, lower, leaky),
                rates,
                leaky ? rates.losing : nothing,
                stretch(from + lower + 1, levels - lower - 1, leaky),
                s);
        known.put(key, made);
      }
      return made;
    }
  }

  /**
   * Works out what a stretch's rewards add to its levels, and returns what they add at its ends, or
   * nothing if it has none.
   *
   * @param room twice the depth, plus one for an upper half
   */
  private @Nullable Ends gather(Stretch stretch, int from, Reward reward, int room) {
    Stretch.Parts parts = stretch.parts;
    if (parts == null) {
      return null;
    }
    int level = from + parts.lower().levels;
    int deeper = room - room % 2 + 2;
    Ends lower = gather(parts.lower(), from, reward, deeper);
    Ends upper = gather(parts.upper(), level + 1, reward, deeper + 1);
    for (int i = 0; i < phases; i++) {
      values[i] = reward.at(level, i);
    }
    if (lower == null && upper == null && Arrays.equals(values, nothing)) {
      return null;
    }
    Blocks.applyRates(scratch, values, parts.rates().down, lower == null ? zeros : lower.highest);
    if (upper != null) {
      Blocks.addRates(scratch, parts.rates().up, upper.lowest);
    }
    double[][] own = rewarded.at(level);
    Blocks.addProduct(own, zeros, parts.inverse(), scratch);
    isRewarded.set(level);
    if (stretch.levels == 1) {
      return new Ends(own, own);
    }
    Ends both = new Ends(ends.at(2 * room), ends.at(2 * room + 1));
    Blocks.addProduct(
        both.lowest, lower == null ? zeros : lower.lowest, parts.lower().lowest.fromAbove(), own);
    Blocks.addProduct(
        both.highest,
        upper == null ? zeros : upper.highest,
        parts.upper().highest.fromBelow(),
        own);
    return both;
  }

  /** Gives the transforms within a stretch, from those of the levels below and above it. */
  private void spread(
      Stretch stretch, int from, double[][] below, double[][] above, int depth, Transforms out) {
    Stretch.Parts parts = stretch.parts;
    if (parts == null) {
      return;
    }
    int level = from + parts.lower().levels;
    double[][] x = transforms.at(depth);
    double[][] own = isRewarded.get(level) ? rewarded.at(level) : zeros;
    if (stretch.levels == 1) {
      // Half of all levels lie next to both, and so need one product of a block in place of two.
      Blocks.applyRates(scratch, nothing, parts.rates().down, below);
      Blocks.addRates(scratch, parts.rates().up, above);
      Blocks.addProduct(x, own, parts.inverse(), scratch);
    } else {
      Blocks.addProduct(x, own, parts.middle().fromBelow(), below);
      Blocks.addProduct(x, x, parts.middle().fromAbove(), above);
      spread(parts.lower(), from, below, x, depth + 1, out);
      spread(parts.upper(), level + 1, x, above, depth + 1, out);
    }
    out.take(level, x);
  }
}
