package org.queuecast.queue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.queuecast.solver.Require;
import org.queuecast.solver.Reward;

/** The long run of a finite queue, in total and for the packets of each phase. */
public final class SteadyState {
  private final Admission admission;
  private final double[][] shares;

  SteadyState(Admission admission, double[][] shares) {
    this.admission = admission;
    this.shares = shares;
  }

  /** Returns the share of time with this many packets in the queue. */
  public double probability(int queue) {
    return Arrays.stream(shares[Require.between("queue", queue, 0, admission.buffer())]).sum();
  }

  /** Returns the packets offered per unit of time. */
  public double offered() {
    return admission.traffic().meanRate();
  }

  /** Returns the share of offered packets that are lost. */
  public double lossRatio() {
    return total(admission::lost) / offered();
  }

  /** Returns the share of one phase's packets that are lost. */
  public double lossRatio(int phase) {
    return inPhase(phase, admission::drop) / admission.traffic().share(phase);
  }

  /** Returns the packets sent per unit of time. */
  public double throughput() {
    return total(admission::accepted);
  }

  /** Returns one phase's packets sent per unit of time. */
  public double throughput(int phase) {
    return inPhase(phase, admission::accepted);
  }

  /** Returns the mean queue, counting the packet in service. */
  public double meanQueue() {
    return total((queue, phase) -> queue);
  }

  /** Returns the mean time from arrival to departure. */
  public double meanDelay() {
    return meanQueue() / throughput();
  }

  /** Returns the mean queue that a phase's accepted packets join, themselves included. */
  double meanPosition(int phase) {
    return inPhase(phase, (queue, i) -> (queue + 1) * admission.accepted(queue, i))
        / Math.max(throughput(phase), Double.MIN_NORMAL);
  }

  private double total(Reward reward) {
    return IntStream.range(0, admission.phases())
        .mapToDouble(phase -> inPhase(phase, reward))
        .sum();
  }

  private double inPhase(int phase, Reward reward) {
    return IntStream.range(0, shares.length)
        .mapToDouble(queue -> shares[queue][phase] * reward.at(queue, phase))
        .sum();
  }
}
