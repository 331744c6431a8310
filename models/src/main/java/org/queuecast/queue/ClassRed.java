package org.queuecast.queue;

import java.util.List;
import org.queuecast.solver.Require;
import org.queuecast.traffic.Mmpp;

/**
 * Asfand-E-Yar's MMPP/M/1/N queue, in which each phase is a traffic class with RED thresholds of
 * its own.
 */
public final class ClassRed {
  /**
   * One class's RED profile: none of its packets are dropped up to min, and a rising share up to
   * max.
   *
   * @param min the queue length at which dropping begins
   * @param max the queue length from which the share stays the same
   * @param maxProbability that share: 1 − reduced rate / full rate, in the paper's terms
   */
  public record Thresholds(double min, double max, double maxProbability) implements DropCurve {
    /** Checks the profile. */
    public Thresholds {
      Require.that(
          Require.nonNegative("min_thresholds", min) < max,
          "max_thresholds must each be above their min_thresholds");
      Require.probability("max_probability", maxProbability);
    }

    @Override
    public double probability(int queue) {
      return maxProbability * Math.min(1, Math.max(0, queue - min) / (max - min));
    }
  }

  private final SteadyState steady;
  private final double serviceRate;

  /** Solves the queue. There is one entry of {@code classes} for each phase of the traffic. */
  public ClassRed(Mmpp traffic, double serviceRate, int buffer, List<Thresholds> classes) {
    this.serviceRate = serviceRate;
    steady =
        new MmppQueue(
                traffic,
                ServiceTime.exponential(serviceRate),
                buffer,
                List.<DropCurve>copyOf(classes))
            .steady();
  }

  /** Returns the queue's distribution, and loss and throughput in total and by class. */
  public SteadyState steady() {
    return steady;
  }

  /** Returns the mean time from arrival to departure of one class's packets. */
  public double meanDelay(int trafficClass) {
    return steady.meanPosition(trafficClass) / serviceRate;
  }

  /** Returns the mean number of one class's packets in the queue. */
  public double meanQueue(int trafficClass) {
    return steady.throughput(trafficClass) * meanDelay(trafficClass);
  }
}
