package org.queuecast.queue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;
import org.queuecast.solver.LevelGrid;
import org.queuecast.solver.Require;
import org.queuecast.solver.Reward;

/**
 * The distribution of queue and delay at one time, for every start. It is exact up to a buffer of
 * 64. Beyond that it is interpolated between 64 thresholds, which lie closest near empty and full.
 */
public final class Percentiles {
  private static final int THRESHOLDS = 64;
  private static final int AT_ONCE = 8;

  private final Admission admission;
  private final ServiceTime service;
  private final int[] thresholds;
  private final List<double[]> atMost = new ArrayList<>();

  Percentiles(Admission admission, ServiceTime service, Function<List<Reward>, double[][]> solver) {
    this.admission = admission;
    this.service = service;
    thresholds = LevelGrid.spaced(admission.buffer(), THRESHOLDS);
    List<Reward> rewards =
        Arrays.stream(thresholds)
            .<Reward>mapToObj(most -> (queue, phase) -> queue <= most ? 1 : 0)
            .toList();
    for (int from = 0; from < rewards.size(); from += AT_ONCE) {
      Collections.addAll(
          atMost, solver.apply(rewards.subList(from, Math.min(rewards.size(), from + AT_ONCE))));
    }
  }

  /** Returns the least length that the queue stays within with the given chance. */
  public int queue(int startQueue, int startPhase, double chance) {
    Require.probability("chance", chance);
    double[] cumulative = cumulative(startQueue, startPhase);
    return IntStream.range(0, cumulative.length)
        .filter(n -> cumulative[n] >= chance - 1e-9)
        .findFirst()
        .orElse(admission.buffer());
  }

  /**
   * Returns the wait for service that a packet arriving then stays within with the given chance.
   * The work ahead of it is taken as gamma distributed, which is exact for exponential service.
   */
  public double delay(int startQueue, int startPhase, double chance) {
    Require.that(chance >= 0 && chance < 1, "chance must be from 0 to below 1");
    double[] cumulative = cumulative(startQueue, startPhase);
    if (cumulative[0] >= chance) {
      return 0;
    }
    double scale = Math.max(service.variance() / service.mean(), 1e-3 * service.mean());
    double most = 2 * admission.buffer() * service.mean() + 100 * scale;
    return new BrentSolver(1e-9 * service.mean())
        .solve(
            500,
            wait -> {
              double within = cumulative[0];
              for (int n = 1; n < cumulative.length; n++) {
                within +=
                    (cumulative[n] - cumulative[n - 1])
                        * Gamma.regularizedGammaP(n * service.mean() / scale, wait / scale);
              }
              return within - chance;
            },
            0,
            most);
  }

  private double[] cumulative(int startQueue, int startPhase) {
    int state = Outlook.state(admission, startQueue, startPhase);
    double[] cumulative = new double[admission.buffer() + 1];
    for (int k = 1; k < thresholds.length; k++) {
      double low = atMost.get(k - 1)[state];
      double slope = (atMost.get(k)[state] - low) / (thresholds[k] - thresholds[k - 1]);
      for (int n = thresholds[k - 1]; n < thresholds[k]; n++) {
        cumulative[n] = low + slope * (n - thresholds[k - 1]);
      }
    }
    cumulative[admission.buffer()] = 1;
    return cumulative;
  }
}
