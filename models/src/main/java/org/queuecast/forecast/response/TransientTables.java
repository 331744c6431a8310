package org.queuecast.forecast.response;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.queuecast.fit.FittedQueue;
import org.queuecast.solver.LaplaceSolver;
import org.queuecast.solver.LevelGrid;
import org.queuecast.solver.Reward;
import org.queuecast.solver.SteadySolver;
import org.queuecast.solver.Transient;

/**
 * A fitted queue solved at each horizon, from every start state, at a few load levels. A forecast
 * is then a dot product with the phase belief. Immutable.
 */
final class TransientTables {
  private static final double[] TILTS = {-0.8, 0, 0.8};
  private static final int NEUTRAL = TILTS.length / 2;

  private static final int LOSSES = 0;
  private static final int QUEUE = 1;
  private static final int LOAD = 2;
  private static final int FULL = 3;
  private static final int ANY_LOSS = 4;
  private static final int FIGURES = 5;

  /** Percentiles come from the chance of lying at or below every so many levels. */
  private static final int THRESHOLD_STRIDE = 2;

  /** Workspaces by number of phases, shared by all the queues that a thread solves. */
  private static final ThreadLocal<Map<Integer, LaplaceSolver>> SOLVERS =
      ThreadLocal.withInitial(HashMap::new);

  final FittedQueue queue;
  private final int states;

  /** By tilt, the long-run load and chance of a full buffer. */
  private final float[] steadyLoad = new float[TILTS.length];

  private final float[] steadyFull = new float[TILTS.length];

  /**
   * By horizon and tilt, then figure × states + state. The neutral tilt goes on with the
   * thresholds.
   */
  private final char[][][] values;

  /**
   * By horizon and figure, what the largest value stands for. Sixteen bits a value let ten thousand
   * queues fit in memory.
   */
  private final float[][] scales;

  TransientTables(FittedQueue queue, double[] horizons) {
    this.queue = queue;
    states = queue.levels() * queue.phases();
    values = new char[horizons.length][TILTS.length][];
    scales = new float[horizons.length][];
    for (int t = 0; t < TILTS.length; t++) {
      FittedQueue chain = queue.tilted(TILTS[t]);
      double[][] steady = SteadySolver.solve(chain);
      for (int state = 0; state < states; state++) {
        int level = state / chain.phases();
        int phase = state % chain.phases();
        double share = Double.isFinite(steady[level][phase]) ? steady[level][phase] : 0;
        steadyLoad[t] += (float) (share * chain.load(level, phase));
        steadyFull[t] += (float) (share * chain.fullShare(level, phase));
      }
    }
    for (int h = 0; h < horizons.length; h++) {
      float[][] byTilt = new float[TILTS.length][];
      for (int t = 0; t < TILTS.length; t++) {
        byTilt[t] = solve(queue.tilted(TILTS[t]), horizons[h], t == NEUTRAL);
      }
      scales[h] = new float[byTilt[NEUTRAL].length / states];
      for (float[] table : byTilt) {
        for (int k = 0; k < table.length; k++) {
          scales[h][k / states] = Math.max(scales[h][k / states], table[k]);
        }
      }
      for (int t = 0; t < TILTS.length; t++) {
        values[h][t] = pack(byTilt[t], scales[h]);
      }
    }
  }

  /** Keeps square roots, so that small values keep their digits. */
  private char[] pack(float[] table, float[] largest) {
    char[] packed = new char[table.length];
    for (int k = 0; k < table.length; k++) {
      packed[k] =
          (char)
              Math.round(
                  Character.MAX_VALUE
                      * Math.sqrt(Math.max(0, table[k]) / (largest[k / states] + 1e-30)));
    }
    return packed;
  }

  private float[] solve(FittedQueue chain, double horizon, boolean thresholds) {
    List<Reward> rewards =
        new ArrayList<>(
            List.of(
                chain::lossRate,
                (level, phase) -> chain.grid().length(level),
                chain::load,
                chain::fullShare));
    for (int level = 0; thresholds && level < chain.levels() - 1; level += THRESHOLD_STRIDE) {
      int most = level;
      rewards.add((at, phase) -> at > most ? 1 : 0);
    }
    Transient solved =
        SOLVERS
            .get()
            .computeIfAbsent(chain.phases(), LaplaceSolver::new)
            .estimate(chain, rewards, horizon);
    float[] table = new float[(rewards.size() + 1) * states];
    for (int state = 0; state < states; state++) {
      table[LOSSES * states + state] = (float) Math.max(0, solved.until[LOSSES][state]);
      table[QUEUE * states + state] = (float) Math.max(0, solved.at[QUEUE][state]);
      table[LOAD * states + state] = (float) (solved.until[LOAD][state] / horizon);
      table[FULL * states + state] = (float) Math.max(0, solved.at[FULL][state]);
      table[ANY_LOSS * states + state] = (float) Math.max(0, Math.min(1, solved.anyLoss[state]));
      for (int r = FULL + 1; r < rewards.size(); r++) {
        table[(r + 1) * states + state] = (float) solved.at[r][state];
      }
    }
    return table;
  }

  /** Returns the mean load over the horizon that the phases alone expect. */
  double load(int horizon, double place, double[] belief) {
    return read(horizon, NEUTRAL, LOAD, place, belief);
  }

  /** Fills in the figures at the load level that gives this mean load over the horizon. */
  void forecast(int horizon, double place, double[] belief, double load, Response into) {
    int low = 0;
    while (low < TILTS.length - 2 && read(horizon, low + 1, LOAD, place, belief) < load) {
      low++;
    }
    double lighter = read(horizon, low, LOAD, place, belief);
    double heavier = read(horizon, low + 1, LOAD, place, belief);
    double share =
        heavier > lighter ? Math.max(0, Math.min(1, (load - lighter) / (heavier - lighter))) : 1;
    into.lossProbability = mix(horizon, low, share, ANY_LOSS, place, belief);
    into.losses = mix(horizon, low, share, LOSSES, place, belief);
    into.queueMean = mix(horizon, low, share, QUEUE, place, belief);
    into.full = mix(horizon, low, share, FULL, place, belief);
    into.stableFull = steadyFull(load);
    into.queueP95 =
        percentile(horizon, place, belief)
            + into.queueMean
            - read(horizon, NEUTRAL, QUEUE, place, belief);
  }

  /** Beyond the tilts, the link at least loses what it cannot send. */
  private double steadyFull(double load) {
    int low = load < steadyLoad[NEUTRAL] ? 0 : NEUTRAL;
    double share =
        Math.max(
            0,
            Math.min(1, (load - steadyLoad[low]) / (steadyLoad[low + 1] - steadyLoad[low] + 1e-9)));
    double lighter = Math.min(1, load / (steadyLoad[0] + 1e-9));
    return Math.max(
        1 - 1 / Math.max(1, load),
        lighter * (steadyFull[low] + share * (steadyFull[low + 1] - steadyFull[low])));
  }

  private double percentile(int horizon, double place, double[] belief) {
    LevelGrid grid = queue.grid();
    int top = grid.levels() - 1;
    double aboveBefore = 1;
    for (int level = 0; ; level += THRESHOLD_STRIDE) {
      double above =
          level >= top
              ? 0
              : read(horizon, NEUTRAL, FIGURES + level / THRESHOLD_STRIDE, place, belief);
      if (above <= 0.05) {
        double from = level == 0 ? 0 : edge(level - THRESHOLD_STRIDE);
        return from + (edge(level) - from) * (aboveBefore - 0.05) / (aboveBefore - above);
      }
      aboveBefore = above;
    }
  }

  /** Returns the length up to which a level stands for the queue. */
  private double edge(int level) {
    int top = queue.levels() - 1;
    return (queue.grid().length(Math.min(level, top))
            + queue.grid().length(Math.min(level + 1, top)))
        / 2.0;
  }

  private double mix(
      int horizon, int low, double share, int figure, double place, double[] belief) {
    return (1 - share) * read(horizon, low, figure, place, belief)
        + share * read(horizon, low + 1, figure, place, belief);
  }

  private double read(int horizon, int tilt, int figure, double place, double[] belief) {
    char[] table = values[horizon][tilt];
    int phases = queue.phases();
    int level = (int) place;
    int at = figure * states + level * phases;
    double fraction = place - level;
    double sum = 0;
    for (int i = 0; i < phases; i++) {
      double below = table[at + i];
      double above = table[at + phases + i];
      sum += belief[i] * ((1 - fraction) * below * below + fraction * above * above);
    }
    return sum * scales[horizon][figure] / Character.MAX_VALUE / Character.MAX_VALUE;
  }
}
