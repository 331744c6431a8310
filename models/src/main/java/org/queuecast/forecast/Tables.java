package org.queuecast.forecast;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.queuecast.fit.FittedQueue;
import org.queuecast.solver.LaplaceSolver;
import org.queuecast.solver.LevelGrid;
import org.queuecast.solver.Reward;
import org.queuecast.solver.Transient;

/**
 * A fitted queue solved at each horizon, from every start state, at a few load levels. A forecast
 * is then a dot product with the phase belief. Immutable.
 */
final class Tables {
  private static final double[] TILTS = {-0.8, 0, 0.8};
  private static final int NEUTRAL = TILTS.length / 2;

  private static final int LOSSES = 0;
  private static final int QUEUE = 1;
  private static final int LOAD = 2;
  private static final int ANY_LOSS = 3;
  private static final int FIGURES = 4;

  /** Percentiles come from the chance of lying at or below every so many levels. */
  private static final int THRESHOLD_STRIDE = 2;

  /** Workspaces by number of phases, shared by all the queues that a thread solves. */
  private static final ThreadLocal<Map<Integer, LaplaceSolver>> SOLVERS =
      ThreadLocal.withInitial(HashMap::new);

  final FittedQueue queue;
  private final int states;

  /**
   * By horizon and tilt, then figure × states + state. The neutral tilt goes on with the
   * thresholds.
   */
  private final float[][][] values;

  Tables(FittedQueue queue, double[] horizons) {
    this.queue = queue;
    states = queue.levels() * queue.phases();
    values = new float[horizons.length][TILTS.length][];
    for (int h = 0; h < horizons.length; h++) {
      values[h][NEUTRAL] = solve(queue, horizons[h], true);
      for (int t = 0; t < TILTS.length; t++) {
        if (t != NEUTRAL) {
          values[h][t] =
              queue.phases() == 1
                  ? values[h][NEUTRAL]
                  : solve(queue.tilted(TILTS[t]), horizons[h], false);
        }
      }
    }
  }

  private float[] solve(FittedQueue chain, double horizon, boolean thresholds) {
    List<Reward> rewards =
        new ArrayList<>(
            List.of(chain::lossRate, (level, phase) -> chain.grid().length(level), chain::load));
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
      table[ANY_LOSS * states + state] = (float) Math.max(0, Math.min(1, solved.anyLoss[state]));
      for (int r = LOAD + 1; r < rewards.size(); r++) {
        table[(r + 1) * states + state] = (float) solved.at[r][state];
      }
    }
    return table;
  }

  /** Returns the mean load over the horizon that the phases alone expect. */
  double load(int horizon, double place, double[] belief) {
    return read(values[horizon][NEUTRAL], LOAD, place, belief);
  }

  /** Fills in the figures at the load level that gives this mean load over the horizon. */
  void forecast(int horizon, double place, double[] belief, double load, Outcome into) {
    float[][] byTilt = values[horizon];
    int low = 0;
    while (low < TILTS.length - 2 && read(byTilt[low + 1], LOAD, place, belief) < load) {
      low++;
    }
    double lighter = read(byTilt[low], LOAD, place, belief);
    double heavier = read(byTilt[low + 1], LOAD, place, belief);
    double share =
        heavier > lighter ? Math.max(0, Math.min(1, (load - lighter) / (heavier - lighter))) : 1;
    into.lossProbability = mix(byTilt, low, share, ANY_LOSS, place, belief);
    into.losses = mix(byTilt, low, share, LOSSES, place, belief);
    into.queueMean = mix(byTilt, low, share, QUEUE, place, belief);
    into.queueP95 =
        percentile(byTilt[NEUTRAL], place, belief)
            + into.queueMean
            - read(byTilt[NEUTRAL], QUEUE, place, belief);
  }

  private double percentile(float[] table, double place, double[] belief) {
    LevelGrid grid = queue.grid();
    int top = grid.levels() - 1;
    double aboveBefore = 1;
    for (int level = 0; ; level += THRESHOLD_STRIDE) {
      double above =
          level >= top ? 0 : read(table, FIGURES + level / THRESHOLD_STRIDE, place, belief);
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
      float[][] byTilt, int low, double share, int figure, double place, double[] belief) {
    return (1 - share) * read(byTilt[low], figure, place, belief)
        + share * read(byTilt[low + 1], figure, place, belief);
  }

  private double read(float[] table, int figure, double place, double[] belief) {
    int phases = queue.phases();
    int level = (int) place;
    int at = figure * states + level * phases;
    double fraction = place - level;
    double sum = 0;
    for (int i = 0; i < phases; i++) {
      sum += belief[i] * (table[at + i] + fraction * (table[at + phases + i] - table[at + i]));
    }
    return sum;
  }
}
