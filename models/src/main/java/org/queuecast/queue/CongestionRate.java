package org.queuecast.queue;

import java.util.List;
import org.queuecast.solver.BirthDeath;
import org.queuecast.solver.LaplaceSolver;
import org.queuecast.solver.LevelChain;
import org.queuecast.solver.Require;
import org.queuecast.solver.Transient;

/**
 * Wang and Huang's congestion rate: the chance that the buffer is full, when every queued packet is
 * retransmitted at a constant rate. The chain (eq. 9) has the states 0 to waitingRoom + 1.
 *
 * @param waitingRoom C, the buffer without the packet in service
 * @param arrival λ, fresh packets per unit of time
 * @param service μ, packets that a busy link sends per unit of time
 * @param retry ν, each queued packet's retransmissions per unit of time
 */
public record CongestionRate(int waitingRoom, double arrival, double service, double retry) {
  /** Checks the rates. */
  public CongestionRate {
    Require.between("C", waitingRoom, 0, 1_000_000);
    Require.nonNegative("arrival", arrival);
    Require.positive("service", service);
    Require.nonNegative("retry", retry);
  }

  /**
   * Returns the stable congestion rate, by adding one place at a time as Erlang's recursion does.
   */
  public double stable() {
    if (retry == 0) {
      return BirthDeath.full(arrival / service, waitingRoom + 1);
    }
    // In logarithms, since the chance can fall below 1e-308 on the way and come back.
    double logFull = 0;
    for (int n = 0; n <= waitingRoom && arrival > 0; n++) {
      double logOdds = logFull + Math.log((arrival + n * retry) / service);
      logFull = logOdds - Math.log1p(Math.exp(logOdds));
    }
    return arrival > 0 ? Math.exp(logFull) : 0;
  }

  /** Returns the instantaneous congestion rate at time t, from a queue of the given length. */
  public double at(double t, int start) {
    int full = waitingRoom + 1;
    Require.between("start", start, 0, full);
    if (Require.nonNegative("times", t) == 0) {
      return start == full ? 1 : 0;
    }
    LevelChain chain =
        BirthDeath.chain(
            full + 1,
            (rates, n) -> {
              rates.up[0] = n < full ? arrival + n * retry : 0;
              rates.down[0] = n > 0 ? service : 0;
            });
    Transient table =
        new LaplaceSolver(1).solve(chain, List.of((n, phase) -> n == full ? 1 : 0), t);
    return Math.min(1, Math.max(0, table.at[0][start]));
  }
}
