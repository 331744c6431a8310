package org.queuecast.fit;

import java.util.Arrays;

/**
 * A hidden Markov model of the load in each sample, with a fixed number of phases, fitted by
 * stepwise EM.
 *
 * <p>Each phase has a free distribution of load, so extra variance never needs a phase of its own:
 * phases are spent only on what persists. Switching and rates are counted by zone of the buffer,
 * and shrunk towards their totals.
 */
final class PhaseModel {
  /** Sums kept for each zone and phase. */
  static final int SAMPLES = 0;

  static final int SECONDS = 1;
  static final int PACKETS = 2;
  static final int BYTES = 3;
  static final int SQUARES = 4;
  static final int DROPS = 5;
  static final int DROPPING = 6;

  private static final int SUMS = 7;

  /** The samples in a phase after which it has forgotten its past. */
  private static final double MEMORY = 8000;

  /**
   * The share of each new sample's weight that is taken from the old ones, so that a poor start
   * fades.
   */
  private static final double FADE = 0.25;

  /** The samples' worth of trust that a zone puts in the total over all zones. */
  private static final double SHRINK = 30;

  /** The samples' worth that each half of a split phase starts with. */
  private static final double SEED = 12;

  /**
   * The chance that it moves to the other half. EM finds short phases from long ones, but hardly
   * the reverse.
   */
  private static final double SEED_SWITCH = 0.003;

  /** The belief is followed no further ahead than this, by when it has all but settled. */
  private static final int FARTHEST_SAMPLES = 32;

  static final int MOST_PHASES = 6;

  /** Room is made for so many load bins at a time. */
  private static final int BINS_AT_ONCE = 4;

  /** What is needed only during a call, and so serves all the models of a thread. */
  private static final class Workspace {
    final double[] work = new double[MOST_PHASES];
    final double[] later = new double[MOST_PHASES];

    /** The belief before each sample of a block. */
    final double[] forward = new double[Block.CAPACITY * MOST_PHASES];

    /** The chance of each load bin in each phase. */
    final float[] emission = new float[MOST_PHASES * Block.BINS];
  }

  private static final ThreadLocal<Workspace> WORKSPACE = ThreadLocal.withInitial(Workspace::new);

  final int phases;

  /**
   * By load bin and then phase. It reaches only a little beyond the heaviest load that was seen.
   */
  private float[] loadCounts = {};

  private final double[] start;
  private final double[] belief;
  private int filtered;

  /** A queue whose length is not known stays in the first zone, so only that takes memory. */
  private int zones = 1;

  private float[] switchCounts;
  private float[] transition;
  private double[] sums;

  PhaseModel(int phases) {
    this.phases = phases;

    switchCounts = new float[phases * phases];
    transition = new float[phases * phases];
    sums = new double[phases * SUMS];
    start = new double[phases];
    belief = new double[phases];
    Arrays.fill(start, 1.0 / phases);
    maximise();
  }

  private float loadCount(int phase, int bin) {
    return bin * phases < loadCounts.length ? loadCounts[bin * phases + phase] : 0;
  }

  private void addLoad(int phase, int bin, float count) {
    if (bin * phases >= loadCounts.length) {
      if (count == 0) {
        return;
      }
      loadCounts = Arrays.copyOf(loadCounts, (bin / BINS_AT_ONCE + 1) * BINS_AT_ONCE * phases);
    }
    loadCounts[bin * phases + phase] += count;
  }

  /** Makes room for every zone of the buffer. */
  void useAllZones() {
    if (zones < Block.ZONES) {
      zones = Block.ZONES;
      switchCounts = Arrays.copyOf(switchCounts, zones * phases * phases);
      transition = new float[switchCounts.length];
      sums = Arrays.copyOf(sums, zones * phases * SUMS);
      maximise();
    }
  }

  /** Returns the chance of each phase in the newest sample. The array is reused. */
  double[] belief(Block block) {
    Workspace space = WORKSPACE.get();
    for (; filtered < block.size; filtered++) {
      int bin = block.bin(filtered);
      for (int j = 0; j < phases; j++) {
        space.emission[j * Block.BINS + bin] = emission(j, bin, total(j, SAMPLES));
      }
      advance(belief, block, filtered, space);
    }
    return belief;
  }

  /** Returns the mean bytes a second over so many coming samples, with the buffer nearly empty. */
  double bytesPerSecondAhead(Block block, double coming) {
    double[] chances = belief(block).clone();
    double[] visits = new double[phases];
    double[] work = new double[phases];
    int samples = (int) Math.max(1, Math.min(FARTHEST_SAMPLES, Math.round(coming)));
    for (int k = 0; k < samples; k++) {
      Arrays.fill(work, 0);
      for (int i = 0; i < phases; i++) {
        for (int j = 0; j < phases; j++) {
          work[j] += chances[i] * transition[i * phases + j];
        }
      }
      for (int j = 0; j < phases; j++) {
        chances[j] = work[j];
        visits[j] += work[j];
      }
    }
    double sum = 0;
    for (int j = 0; j < phases; j++) {
      sum += visits[j] * total(j, BYTES) / Math.max(total(j, SECONDS), 1e-300);
    }
    return sum / samples;
  }

  /** Moves a belief over one sample, and returns the chance that the model gave that sample. */
  private double advance(double[] chances, Block block, int k, Workspace space) {
    double[] work = space.work;
    int zone = block.zone(k) * phases * phases;
    double total = 0;
    for (int j = 0; j < phases; j++) {
      double prior = 0;
      for (int i = 0; i < phases; i++) {
        prior += chances[i] * transition[zone + i * phases + j];
      }
      work[j] = prior * space.emission[j * Block.BINS + block.bin(k)];
      total += work[j];
    }
    double scale = 1 / total;
    for (int j = 0; j < phases; j++) {
      chances[j] = work[j] * scale;
    }
    return total;
  }

  /**
   * Learns from a block by the forward-backward algorithm.
   *
   * @return the block's log likelihood before learning, a fair score of the model
   */
  double learn(Block block) {
    Workspace space = WORKSPACE.get();
    double[] later = space.later;
    for (int i = 0; i < phases; i++) {
      double samples = total(i, SAMPLES);
      for (int bin = 0; bin < Block.BINS; bin++) {
        space.emission[i * Block.BINS + bin] = emission(i, bin, samples);
      }
    }
    double logLikelihood = 0;
    double product = 1;
    Arrays.fill(later, 0);
    for (int k = 0; k < block.size; k++) {
      System.arraycopy(start, 0, space.forward, k * phases, phases);
      product *= advance(start, block, k, space);
      for (int i = 0; i < phases; i++) {
        later[i] += start[i];
      }
      if (product < 1e-200 || k == block.size - 1) {
        logLikelihood += Math.log(product);
        product = 1;
      }
    }
    for (int i = 0; i < phases; i++) {
      double visits = later[i];
      double fade = FADE * visits / (total(i, SAMPLES) + visits + 1e-9);
      scale(i, (1 - fade) * Math.exp(-(visits + 0.1 * block.size) / MEMORY));
    }
    Arrays.fill(later, 1);
    for (int k = block.size - 1; k >= 0; k--) {
      count(block, k, space);
    }
    maximise();
    return logLikelihood;
  }

  /** Adds one sample's expected counts, and moves the backward message past it. */
  private void count(Block block, int k, Workspace space) {
    double[] work = space.work;
    double[] later = space.later;
    double[] forward = space.forward;
    int zone = block.zone(k);
    double total = 0;
    for (int j = 0; j < phases; j++) {
      work[j] = later[j] * space.emission[j * Block.BINS + block.bin(k)];
    }
    for (int i = 0; i < phases; i++) {
      later[i] = 0;
      for (int j = 0; j < phases; j++) {
        later[i] += transition[(zone * phases + i) * phases + j] * work[j];
      }
      total += forward[k * phases + i] * later[i];
    }
    double scale = 1 / total;
    double square = block.bytes(k) * block.bytes(k) / block.seconds(k);
    for (int j = 0; j < phases; j++) {
      double chance = 0;
      for (int i = 0; i < phases; i++) {
        int cell = (zone * phases + i) * phases + j;
        double pair = forward[k * phases + i] * transition[cell] * work[j] * scale;
        switchCounts[cell] += (float) pair;
        chance += pair;
      }
      later[j] *= scale;
      addLoad(j, block.bin(k), (float) chance);
      int at = (zone * phases + j) * SUMS;
      sums[at + SAMPLES] += chance;
      sums[at + SECONDS] += chance * block.seconds(k);
      sums[at + PACKETS] += chance * block.packets(k);
      sums[at + BYTES] += chance * block.bytes(k);
      sums[at + SQUARES] += chance * square;
      sums[at + DROPS] += chance * block.dropped(k);
      sums[at + DROPPING] += block.dropped(k) > 0 ? chance : 0;
    }
  }

  /** Returns the chance of a load bin in a phase that has had so many samples. */
  private float emission(int phase, int bin, double samples) {
    // Each bin borrows a sample or two from its neighbours, and every load stays possible.
    double blur = 2 / (samples + 8);
    double around =
        loadCount(phase, Math.max(0, bin - 1))
            + loadCount(phase, Math.min(Block.BINS - 1, bin + 1));
    return (float)
        (((1 - 2 * blur) * loadCount(phase, bin) + blur * around + 0.01)
            / (samples + 0.01 * Block.BINS));
  }

  private void maximise() {
    double[] work = WORKSPACE.get().work;
    for (int i = 0; i < phases; i++) {
      double all = 0;
      for (int j = 0; j < phases; j++) {
        work[j] = switches(i, j);
        all += work[j];
      }
      for (int zone = 0; zone < zones; zone++) {
        int row = (zone * phases + i) * phases;
        double seen = sum(switchCounts, row, phases);
        for (int j = 0; j < phases; j++) {
          transition[row + j] =
              (float) ((switchCounts[row + j] + SHRINK * work[j] / all) / (seen + SHRINK));
        }
      }
    }
    System.arraycopy(start, 0, belief, 0, phases);
    filtered = 0;
  }

  /** Scales all that one phase has learnt. */
  void scale(int phase, double factor) {
    for (int at = phase; at < loadCounts.length; at += phases) {
      scale(loadCounts, at, 1, factor);
    }
    for (int zone = 0; zone < zones; zone++) {
      scale(switchCounts, (zone * phases + phase) * phases, phases, factor);
      int at = (zone * phases + phase) * SUMS;
      double kept = sums[at + SAMPLES] > 1e-20 ? factor : 0;
      for (int k = at; k < at + SUMS; k++) {
        sums[k] *= kept;
      }
    }
  }

  /**
   * Becomes a copy of a model with one phase fewer, with one of its phases cut into a lighter and a
   * heavier half.
   */
  void split(PhaseModel parent, int cut) {
    int added = phases - 1;
    if (parent.zones != zones) {
      parent.useAllZones();
      useAllZones();
    }
    Arrays.fill(loadCounts, 0);
    for (int i = 0; i < phases; i++) {
      int from = i == added ? cut : i;
      boolean half = from == cut;
      double samples = parent.total(from, SAMPLES) + 1e-9;
      double below = 0;
      for (int bin = 0; bin < Block.BINS; bin++) {
        double count = parent.loadCount(from, bin);
        double rank = (below + count / 2) / samples;
        below += count;
        addLoad(i, bin, (float) (count * (!half ? 1 : i == added ? 2 * rank : 2 - 2 * rank)));
      }
      for (int zone = 0; zone < zones; zone++) {
        System.arraycopy(
            parent.sums, (zone * added + from) * SUMS, sums, (zone * phases + i) * SUMS, SUMS);
        for (int j = 0; j < phases; j++) {
          int to = j == added ? cut : j;
          double share = to != cut ? 1 : !half ? 0.5 : i == j ? 1 - SEED_SWITCH : SEED_SWITCH;
          switchCounts[(zone * phases + i) * phases + j] =
              (float) share * parent.switchCounts[(zone * added + from) * added + to];
        }
      }
      start[i] = parent.start[from] * (half ? 0.5 : 1);
      if (half) {
        scale(i, Math.min(0.5, SEED / samples));
      }
    }
    maximise();
  }

  /** Returns the chance of moving from one phase to another in one sample, within a zone. */
  double transition(int zone, int from, int to) {
    return transition[(Math.min(zone, zones - 1) * phases + from) * phases + to];
  }

  /** Returns the moves seen from one phase to another, over all zones. None is impossible. */
  double switches(int from, int to) {
    double count = from == to ? 0.5 : 0.02;
    for (int zone = 0; zone < zones; zone++) {
      count += switchCounts[(zone * phases + from) * phases + to];
    }
    return count;
  }

  /** Returns one of a phase's sums over all zones. */
  double total(int phase, int which) {
    double total = 0;
    for (int zone = 0; zone < zones; zone++) {
      total += sums[(zone * phases + phase) * SUMS + which];
    }
    return total;
  }

  /** Returns the mean for each sample of one of a phase's sums, within a zone. */
  double mean(int zone, int phase, int which) {
    int at = (zone * phases + phase) * SUMS;
    double overall = total(phase, which) / Math.max(total(phase, SAMPLES), 1e-300);
    return zone < zones
        ? (sums[at + which] + SHRINK * overall) / (sums[at + SAMPLES] + SHRINK)
        : overall;
  }

  void visit(Snapshot snapshot) {
    float[] allLoads = new float[phases * Block.BINS];
    for (int k = 0; k < allLoads.length; k++) {
      allLoads[k] = loadCount(k / Block.BINS, k % Block.BINS);
    }
    snapshot.array("loads", allLoads);
    float[] allSwitches = Arrays.copyOf(switchCounts, Block.ZONES * phases * phases);
    double[] allSums = Arrays.copyOf(sums, Block.ZONES * phases * SUMS);
    snapshot.array("switches", allSwitches);
    snapshot.array("sums", allSums);
    snapshot.array("start", start);
    if (snapshot.restoring()) {
      Arrays.fill(loadCounts, 0);
      for (int k = 0; k < allLoads.length; k++) {
        addLoad(k / Block.BINS, k % Block.BINS, allLoads[k]);
      }
      if (Arrays.stream(allSums).skip(sums.length).anyMatch(sum -> sum > 0)) {
        useAllZones();
      }
      System.arraycopy(allSwitches, 0, switchCounts, 0, switchCounts.length);
      System.arraycopy(allSums, 0, sums, 0, sums.length);
      maximise();
    }
  }

  private static double sum(float[] values, int from, int count) {
    double sum = 0;
    for (int k = from; k < from + count; k++) {
      sum += values[k];
    }
    return sum;
  }

  /** Counts that fade to nothing become zero, since subnormal arithmetic is slow. */
  private static void scale(float[] values, int from, int count, double factor) {
    for (int k = from; k < from + count; k++) {
      values[k] = values[k] > 1e-20 ? (float) (values[k] * factor) : 0;
    }
  }
}
