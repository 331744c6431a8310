package org.queuecast.queue;

import java.util.List;
import org.queuecast.solver.Reward;
import org.queuecast.solver.Transient;

/** Solves an MMPP/G/1/K queue for one family of service distributions. */
interface QueueSolver {
  /** Returns the long-run share of time in each [queue length][traffic phase]. */
  double[][] steady();

  /**
   * Returns rewards of (queue length, traffic phase) from every start, each with a fresh service.
   */
  Transient solve(List<Reward> rewards, double time);
}
