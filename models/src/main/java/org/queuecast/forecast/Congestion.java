package org.queuecast.forecast;

import java.util.List;
import org.queuecast.fit.LinkFit;
import org.queuecast.queue.CongestionRate;
import org.queuecast.solver.LaplaceSolver;
import org.queuecast.solver.LevelChain;
import org.queuecast.solver.LevelGrid;

/**
 * Wang and Huang's congestion rate at a forecast load, on a coarse grid so that it is cheap at
 * every step.
 */
final class Congestion {
  private static final int STEPS = 16;
  private static final ThreadLocal<LaplaceSolver> SOLVER =
      ThreadLocal.withInitial(() -> new LaplaceSolver(1));

  private final LinkFit link;
  private double retryPerSecond;

  Congestion(LinkFit link) {
    this.link = link;
  }

  void retry(double perSecond) {
    retryPerSecond = perSecond;
  }

  double stable(double load) {
    return new CongestionRate(buffer() - 1, load * service(), service(), retryPerSecond).stable();
  }

  /** Returns the instantaneous rate at a horizon, from the present queue if that is known. */
  double at(double horizon, double load, double queue) {
    int buffer = buffer();
    double service = service();
    double drift = Math.abs(1 - load) - retryPerSecond * buffer / service;
    // In service times: a few crossings of the buffer, and many of the walk's relaxation time.
    double forgotten =
        drift > 0 ? 3 * buffer / drift + 60 / (drift * drift) : Double.POSITIVE_INFINITY;
    if (Double.isNaN(queue) || horizon * service > forgotten) {
      return stable(load);
    }
    LevelGrid grid = new LevelGrid(buffer, STEPS);
    LevelChain chain =
        grid.chain(level -> load + grid.length(level) * retryPerSecond / service, service);
    double[] full =
        SOLVER
            .get()
            .estimate(chain, List.of((level, phase) -> level == grid.levels() - 1 ? 1 : 0), horizon)
            .at[0];
    double place = grid.place(queue);
    int level = (int) place;
    return Math.max(
        0, Math.min(1, full[level] + (place - level) * (full[level + 1] - full[level])));
  }

  private int buffer() {
    return (int) Math.round(link.bufferPackets());
  }

  private double service() {
    return link.bytesPerSecond() / link.packetBytes();
  }
}
