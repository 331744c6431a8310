package org.queuecast.agent.advice;

import java.util.List;
import java.util.Optional;
import org.queuecast.plan.Performance;
import org.queuecast.queue.DropCurve;
import org.queuecast.sample.Link;

/**
 * What the operator asks.
 *
 * @param trial the link to try; what it leaves open stays as it is
 * @param loadFactor the load to try, as a multiple of the measured one
 * @param drop the drop curve to try, if any
 * @param lossTarget the most loss that is acceptable
 * @param delayTargetSeconds the longest 99th-percentile delay that is
 * @param greenShare the share of packets that a meter should mark green
 * @param redShare the share that it may mark red
 * @param tcpFlows the numbers of TCP flows to try; none for half and double
 * @param roundTripSeconds the round trip, or NaN to take the measured one
 * @param device the interface to name in tc commands
 */
public record Question(
    Link trial,
    double loadFactor,
    Optional<DropCurve> drop,
    double lossTarget,
    double delayTargetSeconds,
    double greenShare,
    double redShare,
    List<Integer> tcpFlows,
    double roundTripSeconds,
    String device) {
  /** Returns the question that only asks what would meet a loss target. */
  static Question ofTarget(double lossRatio) {
    return new Question(
        Link.UNKNOWN,
        1,
        Optional.empty(),
        lossRatio,
        Double.POSITIVE_INFINITY,
        0.9,
        0.01,
        List.of(),
        Double.NaN,
        "eth0");
  }

  boolean metBy(Performance performance) {
    return performance.lossRatio() <= lossTarget
        && performance.p99DelaySeconds() <= delayTargetSeconds;
  }
}
