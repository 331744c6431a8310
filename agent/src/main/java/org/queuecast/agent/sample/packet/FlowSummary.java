package org.queuecast.agent.sample.packet;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;

/**
 * What the flows in a capture look like.
 *
 * @param seconds the time that the figures cover
 * @param classes the traffic of each DSCP that was seen
 * @param tcpByteShare the share of bytes that are TCP
 * @param bulkTcpFlows the mean number of TCP flows that are past their first packets and sending
 * @param roundTripSeconds the median handshake time, or NaN
 * @param retransmissionsPerSecond TCP segments seen again
 */
public record FlowSummary(
    double seconds,
    List<DscpClass> classes,
    double tcpByteShare,
    double bulkTcpFlows,
    double roundTripSeconds,
    double retransmissionsPerSecond) {
  /** The summary of a source that does not see headers. */
  public static final FlowSummary NONE =
      new FlowSummary(0, List.of(), 0, 0, Double.NaN, Double.NaN);

  /**
   * The traffic of one DSCP.
   *
   * @param dscp the code point
   * @param packetShare its share of all packets
   * @param bitsPerSecond its load
   * @param flowsPerSecond how often its flows begin
   * @param activeFlows the mean number of its flows that are sending
   * @param peakBitsPerSecond the rate at which a flow sends while it sends, weighted by bytes
   */
  public record DscpClass(
      int dscp,
      double packetShare,
      double bitsPerSecond,
      double flowsPerSecond,
      double activeFlows,
      double peakBitsPerSecond) {}

  /** Returns the sum of a figure over the classes whose DSCP is chosen. */
  public double sum(IntPredicate chosen, ToDoubleFunction<DscpClass> figure) {
    return classes.stream().filter(each -> chosen.test(each.dscp())).mapToDouble(figure).sum();
  }
}
