package org.queuecast.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Transient rewards of a {@link LevelChain} from every start state, in the Laplace domain.
 *
 * <p>The mean of r(X(t)) is the inverse transform of (sI − G)⁻¹ r, and dividing by s integrates it.
 * The chance of a loss comes from a second chain, in which losing events leave. Below the first
 * level that loses, the two share their factors. The cost is O(levels × phases³) whatever the rates
 * and the time. Where levels come in long runs of equal rates it is O(levels × phases²), by {@link
 * Dissection}.
 *
 * <p>A solver keeps its workspace between solves, and belongs to one thread.
 */
public final class LaplaceSolver {
  /** Values of the workspace, of half a kilobyte each, beyond which levels are recomputed. */
  private static final int WORKSPACE = 40_000;

  /**
   * A dissection keeps a value for each state and many blocks, so it takes no chain beyond these.
   */
  private static final int MOST_DISSECTED_STATES = 2 * WORKSPACE;

  private static final int MOST_DISSECTED_PHASES = 12;

  private static final int MOST_BATCHES = 64;
  private static final double TOLERANCE = 2e-7;

  private final int phases;
  private final int segment;
  private final Factors whole;
  private final Factors leaky;
  private final List<Transform> transforms = new ArrayList<>();
  private final Transform firstLoss;
  private final double[] noLeaks;
  private final LevelRates rates;
  private final LevelRates ratesBelow;
  private final double[] values;
  private final double[] nodes = new double[2 * Lanes.WIDTH];
  private final double[][] weights = Lanes.allocate(4);
  private @Nullable Dissection dissection;
  private int firstLosing;

  /** Creates a solver for chains with this many phases. */
  public LaplaceSolver(int phases) {
    this(phases, Math.max(16, WORKSPACE / (phases * (phases + 4))));
  }

  LaplaceSolver(int phases, int segment) {
    this.phases = phases;
    this.segment = segment;
    whole = new Factors(phases, segment);
    leaky = new Factors(phases, segment);
    firstLoss = new Transform(phases, segment);
    noLeaks = new double[phases];
    rates = new LevelRates(phases);
    ratesBelow = new LevelRates(phases);
    values = new double[phases];
  }

  /**
   * Solves with one batch of nodes. A queue that fills almost deterministically comes out blurred.
   */
  public Transient estimate(LevelChain chain, List<Reward> rewards, double time) {
    Transient result = new Transient(rewards.size(), chain.levels() * phases);
    prepare(0, 1, time);
    sweep(chain, rewards, List.of(result));
    return result;
  }

  /**
   * Solves with as many nodes as it takes for the last few to change nothing in the seventh digit.
   */
  public Transient solve(LevelChain chain, List<Reward> rewards, double time) {
    for (int batches = 1; ; batches *= 2) {
      Transient result = new Transient(rewards.size(), chain.levels() * phases);
      Transient shorter = new Transient(rewards.size(), chain.levels() * phases);
      for (int batch = 0; batch < batches; batch++) {
        prepare(batch, batches, time);
        sweep(chain, rewards, List.of(result, shorter));
      }
      if (batches == MOST_BATCHES || result.agreesWith(shorter, TOLERANCE)) {
        return result;
      }
    }
  }

  /**
   * Sets the nodes, and the weights for a value and its integral in the full and the shorter sum.
   */
  private void prepare(int batch, int batches, double time) {
    for (int lane = 0; lane < Lanes.WIDTH; lane++) {
      int k = batch * Lanes.WIDTH + lane;
      double re = EulerInversion.real(time);
      double im = EulerInversion.imaginary(k, time);
      nodes[lane] = re;
      nodes[lane + Lanes.WIDTH] = im;
      for (int sum = 0; sum < 2; sum++) {
        double weight = EulerInversion.weight(k, batches * (Lanes.WIDTH - sum), time);
        weights[2 * sum][lane] = weight;
        weights[2 * sum + 1][lane] = weight * re / (re * re + im * im);
        weights[2 * sum + 1][lane + Lanes.WIDTH] = weight * im / (re * re + im * im);
      }
    }
  }

  /** Adds the batch to the table of the full sum, and to that of the shorter if there is one. */
  private void sweep(LevelChain chain, List<Reward> rewards, List<Transient> tables) {
    List<List<Inversion>> sums = new ArrayList<>();
    for (int r = 0; r <= rewards.size(); r++) {
      sums.add(inversions(tables, r));
    }
    boolean small =
        phases <= MOST_DISSECTED_PHASES && chain.levels() <= MOST_DISSECTED_STATES / phases;
    (small ? Runs.of(chain) : Optional.<Runs>empty())
        .ifPresentOrElse(
            runs -> dissect(runs, rewards, sums), () -> eliminate(chain, rewards, sums));
  }

  /**
   * Returns the sums that invert a reward's transform. The rate of the first loss follows the last
   * reward.
   */
  private List<Inversion> inversions(List<Transient> tables, int reward) {
    List<Inversion> sums = new ArrayList<>();
    for (int sum = 0; sum < tables.size(); sum++) {
      Transient table = tables.get(sum);
      boolean given = reward < table.at.length;
      if (given) {
        sums.add(new Inversion(table.at[reward], weights[2 * sum], Lanes.WIDTH));
      }
      sums.add(
          new Inversion(
              given ? table.until[reward] : table.anyLoss, weights[2 * sum + 1], 2 * Lanes.WIDTH));
    }
    return sums;
  }

  private void dissect(Runs runs, List<Reward> rewards, List<List<Inversion>> sums) {
    dissection = dissection == null ? new Dissection(phases) : dissection;
    dissection.solve(runs, nodes, rewards, sums);
  }

  /** Eliminates the levels one by one going up, and substitutes going down. */
  private void eliminate(LevelChain chain, List<Reward> rewards, List<List<Inversion>> sums) {
    int levels = chain.levels();
    while (transforms.size() < rewards.size()) {
      transforms.add(new Transform(phases, segment));
    }
    transforms.forEach(Transform::begin);
    firstLoss.begin();
    firstLosing = levels;

    climb(chain, rewards, 0, levels);
    for (int to = levels, from; to > 0; to = from) {
      from = (to - 1) / segment * segment;
      if (to < levels) {
        climb(chain, rewards, from, to);
      }
      for (int level = to - 1; level >= from; level--) {
        descend(chain, rewards.size(), level);
        for (int r = 0; r < rewards.size(); r++) {
          Inversion.add(sums.get(r), level, transforms.get(r).x);
        }
        Inversion.add(sums.get(rewards.size()), level, firstLoss.x);
      }
    }
  }

  private void climb(LevelChain chain, List<Reward> rewards, int from, int to) {
    if (from > 0) {
      ratesBelow.load(chain, from - 1);
    }
    for (int level = from; level < to; level++) {
      rates.load(chain, level);
      whole.factorise(level, rates, noLeaks, ratesBelow.up, nodes, whole);
      for (int r = 0; r < rewards.size(); r++) {
        for (int i = 0; i < phases; i++) {
          values[i] = rewards.get(r).at(level, i);
        }
        transforms.get(r).climb(level, values, rates, whole.inverse(level));
      }
      if (level < firstLosing && rates.loses()) {
        firstLosing = level;
      }
      if (level >= firstLosing) {
        leaky.factorise(
            level, rates, rates.losing, ratesBelow.up, nodes, level == firstLosing ? whole : leaky);
        firstLoss.climb(level, rates.losing, rates, leaky.inverse(level));
      }
      System.arraycopy(rates.up, 0, ratesBelow.up, 0, rates.up.length);
    }
  }

  private void descend(LevelChain chain, int rewards, int level) {
    rates.load(chain, level);
    for (int r = 0; r < rewards; r++) {
      transforms.get(r).descend(level, rates, whole.inverse(level));
    }
    firstLoss.descend(level, rates, (level < firstLosing ? whole : leaky).inverse(level));
  }
}
