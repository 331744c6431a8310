package org.queuecast.agent.advice;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.queuecast.agent.pipeline.declared.FlowModels;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.queue.DropCurve;
import org.queuecast.tcp.TcpBottleneck;

/**
 * What more or fewer greedy TCP flows would do, by Chen's model.
 *
 * @param measuredFlows the transfers that were active on average
 * @param roundTrip their round trip, in seconds
 * @param rows the result for each number of flows
 */
public record TcpAdvice(double measuredFlows, double roundTrip, List<Row> rows) {
  /**
   * The settled state under so many flows. Delay is in seconds, and throughput in bits a second.
   */
  public record Row(
      int flows, double meanQueue, double meanDelay, double lossRatio, double throughput) {}

  /** Returns the advice. It throws {@link IllegalArgumentException} with what it lacks. */
  public static TcpAdvice of(Study study) {
    Question question = study.question();
    FlowSummary flows = study.evidence().flows();
    int measured = question.tcpFlows().isEmpty() ? FlowModels.measuredFlows(flows) : 0;
    List<Integer> counts =
        measured > 0
            ? Stream.of((measured + 1) / 2, measured, 2 * measured, 4 * measured)
                .distinct()
                .toList()
            : question.tcpFlows();
    double roundTrip =
        Double.isNaN(question.roundTripSeconds())
            ? flows.roundTripSeconds()
            : question.roundTripSeconds();
    List<Row> rows = new ArrayList<>();
    for (int count : counts) {
      TcpBottleneck.Period result =
          FlowModels.tcp(
              study.evidence(), count, roundTrip, question.drop().orElse(DropCurve.tail()));
      rows.add(
          new Row(
              count,
              result.meanQueue(),
              result.delayMs() / 1000,
              result.dropRatio(),
              result.throughputMbps() * 1e6));
    }
    return new TcpAdvice(flows.bulkTcpFlows(), roundTrip, rows);
  }
}
