package org.queuecast.solver;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Transient rewards of a {@link LevelChain} from every start state, in the Laplace domain.
 *
 * <p>The mean of r(X(t)) is the inverse transform of (sI − G)⁻¹ r, and dividing by s integrates it.
 * The chance of a loss comes from a second chain, in which losing events leave. Below the first
 * level that loses, the two share their factors. The cost is O(levels × phases³) whatever the rates
 * and the time.
 *
 * <p>A solver keeps its workspace between solves, and belongs to one thread.
 */
public final class LaplaceSolver {
  /** Values of the workspace, of half a kilobyte each, beyond which levels are recomputed. */
  private static final int WORKSPACE = 150_000;

  private static final int MOST_BATCHES = 64;
  private static final double TOLERANCE = 2e-7;

  private final int phases;
  private final int segment;
  private final Sweep whole;
  private final Sweep leaky;
  private final LevelRates rates;
  private final LevelRates ratesBelow;
  private final double[] values;
  private final double[] nodes = new double[2 * Lanes.WIDTH];
  private final double[][] weights = Lanes.allocate(4);
  private int firstLosing;
  private int[] firstRewarded = new int[0];

  /** Creates a solver for chains with this many phases. */
  public LaplaceSolver(int phases) {
    this(phases, Math.max(16, Math.min(4096, WORKSPACE / (phases * (phases + 4)))));
  }

  LaplaceSolver(int phases, int segment) {
    this.phases = phases;
    this.segment = segment;
    whole = new Sweep(phases, segment + 1);
    leaky = new Sweep(phases, segment + 1);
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
    sweep(chain, rewards, result, null);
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
        sweep(chain, rewards, result, shorter);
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

  private void sweep(
      LevelChain chain, List<Reward> rewards, Transient result, @Nullable Transient shorter) {
    int levels = chain.levels();
    whole.begin(rewards.size());
    leaky.begin(1);
    firstLosing = levels;
    firstRewarded = new int[rewards.size()];
    Arrays.fill(firstRewarded, levels);

    Deque<double[][]> checkpoints = new ArrayDeque<>();
    int top = (levels - 1) / segment * segment;
    for (int from = 0; from <= top; from += segment) {
      if (from > 0 && from < top) {
        checkpoints.push(whole.save(from - 1));
        checkpoints.push(leaky.save(from - 1));
      }
      climb(chain, rewards, from, Math.min(from + segment, levels));
    }
    descend(chain, top, levels, result, shorter);
    for (int from = top - segment; from >= 0; from -= segment) {
      // The level under this segment and the level over it share a slot.
      double[][] wholeAbove = whole.save(from + segment);
      double[][] leakyAbove = leaky.save(from + segment);
      if (from > 0) {
        leaky.restore(from - 1, checkpoints.pop());
        whole.restore(from - 1, checkpoints.pop());
      }
      climb(chain, rewards, from, from + segment);
      whole.restore(from + segment, wholeAbove);
      leaky.restore(from + segment, leakyAbove);
      descend(chain, from, from + segment, result, shorter);
    }
  }

  private void climb(LevelChain chain, List<Reward> rewards, int from, int to) {
    if (from > 0) {
      ratesBelow.load(chain, from - 1);
    }
    for (int level = from; level < to; level++) {
      rates.load(chain, level);
      whole.factorise(level, rates, ratesBelow.up, nodes, whole, false);
      for (int r = 0; r < rewards.size(); r++) {
        for (int i = 0; i < phases; i++) {
          values[i] = rewards.get(r).at(level, i);
          if (values[i] != 0) {
            firstRewarded[r] = Math.min(firstRewarded[r], level);
          }
        }
        if (level < firstRewarded[r]) {
          whole.clear(level, r);
        } else {
          whole.forward(level, r, values, rates);
        }
      }
      if (level < firstLosing && rates.loses()) {
        firstLosing = level;
      }
      if (level < firstLosing) {
        leaky.clear(level, 0);
      } else {
        leaky.factorise(
            level, rates, ratesBelow.up, nodes, level == firstLosing ? whole : leaky, true);
        leaky.forward(level, 0, rates.losing, rates);
      }
      System.arraycopy(rates.up, 0, ratesBelow.up, 0, rates.up.length);
    }
  }

  private void descend(
      LevelChain chain, int from, int to, Transient result, @Nullable Transient shorter) {
    for (int level = to - 1; level >= from; level--) {
      if (level < chain.levels() - 1) {
        rates.load(chain, level);
        whole.backward(level, rates, whole.solution(level + 1), whole.inverse(level));
        leaky.backward(
            level,
            rates,
            leaky.solution(level + 1),
            (level < firstLosing ? whole : leaky).inverse(level));
      }
      invert(level, result, weights[0], weights[1]);
      if (shorter != null) {
        invert(level, shorter, weights[2], weights[3]);
      }
    }
  }

  private void invert(int level, Transient into, double[] forValue, double[] forIntegral) {
    double[][] transforms = whole.solution(level);
    double[][] firstLoss = leaky.solution(level);
    for (int i = 0; i < phases; i++) {
      int state = level * phases + i;
      for (int r = 0; r < into.at.length; r++) {
        into.at[r][state] += Lanes.dot(transforms[r * phases + i], forValue);
        into.until[r][state] += Lanes.dot(transforms[r * phases + i], forIntegral);
      }
      into.anyLoss[state] += Lanes.dot(firstLoss[i], forIntegral);
    }
  }
}
