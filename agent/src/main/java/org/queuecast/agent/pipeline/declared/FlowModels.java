package org.queuecast.agent.pipeline.declared;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.agent.sample.packet.FlowSummary.DscpClass;
import org.queuecast.flow.DiffServ;
import org.queuecast.queue.DropCurve;
import org.queuecast.solver.Require;
import org.queuecast.tcp.TcpBottleneck;

/**
 * Builds the flow-level models from measured flows. Each throws {@link IllegalArgumentException}
 * with what it lacks.
 */
public final class FlowModels {
  /**
   * A larger TCP scenario is scaled down to about this much work, with link, buffer and flows in
   * proportion.
   */
  private static final double TCP_WORK = 2e7;

  private static final int TCP_ROUNDS = 150;

  /** A weighted fair queue and the DSCPs in it. */
  public record Queue(String name, IntPredicate dscp, double weight) {}

  /**
   * A DiffServ model in units that suit the load.
   *
   * @param unit the bits per second in one of the model's units
   * @param queues the queues that have traffic, in the model's order
   * @param streaming the priority DSCPs that have traffic, in the model's order
   */
  public record Shared(
      DiffServ model, double unit, List<Queue> queues, List<DscpClass> streaming) {}

  private FlowModels() {}

  /** Returns the DiffServ model of the measured flows. */
  public static Shared diffServ(FlowSummary flows, IntPredicate priority, List<Queue> declared) {
    Require.that(
        flows.sum(dscp -> true, DscpClass::activeFlows) > 0,
        "it needs flows, which only a capture shows");
    double unit = flows.sum(dscp -> true, DscpClass::bitsPerSecond) / 1000;
    List<DscpClass> streaming =
        flows.classes().stream()
            .filter(each -> priority.test(each.dscp()) && each.activeFlows() > 0)
            .toList();
    List<Queue> queues = declared.stream().filter(queue -> load(flows, queue) > 0).toList();
    Require.that(!queues.isEmpty(), "it needs traffic outside the priority class");
    double weights = queues.stream().mapToDouble(Queue::weight).sum();
    return new Shared(
        new DiffServ(
            streaming.stream()
                .map(
                    each -> {
                      // Whole tenths keep the Kaufman-Roberts table small.
                      double rate =
                          Math.max(
                              0.1,
                              Math.rint(10 * each.bitsPerSecond() / each.activeFlows() / unit)
                                  / 10);
                      return new DiffServ.Streaming(each.bitsPerSecond() / unit / rate, rate);
                    })
                .toList(),
            queues.stream()
                .map(
                    queue ->
                        new DiffServ.Elastic(
                            load(flows, queue) / unit,
                            peakRate(flows, queue) / unit,
                            queue.weight() / weights))
                .toList()),
        unit,
        queues,
        streaming);
  }

  static double load(FlowSummary flows, Queue queue) {
    return flows.sum(queue.dscp(), DscpClass::bitsPerSecond);
  }

  /** Returns the rate that one of a queue's flows reaches on its own. */
  public static double peakRate(FlowSummary flows, Queue queue) {
    double load = load(flows, queue);
    return Math.max(
        load / 1e6,
        flows.sum(
                queue.dscp(),
                each ->
                    each.bitsPerSecond()
                        * Math.max(
                            each.peakBitsPerSecond(),
                            each.bitsPerSecond() / Math.max(1, each.activeFlows())))
            / load);
  }

  /**
   * Returns the settled state of the link under so many greedy Reno flows, beside the measured
   * traffic that is not TCP.
   */
  public static TcpBottleneck.Period tcp(
      Evidence evidence, int flows, double roundTripSeconds, DropCurve aqm) {
    Require.that(
        roundTripSeconds > 0, "it needs a round-trip time: capture TCP handshakes, or give one");
    double packetsPerSecond = evidence.linkBitsPerSecond() / 12_000;
    double buffer = evidence.bufferPackets();
    double pipe = packetsPerSecond * roundTripSeconds + buffer;
    int kept =
        (int)
            Math.max(
                1,
                Math.min(
                    flows,
                    Math.floor(
                        flows / Math.sqrt(TCP_ROUNDS * pipe * (buffer + flows) / TCP_WORK))));
    double shrink = flows / (double) kept;
    double megabits = evidence.linkBitsPerSecond() / 1e6 / shrink;
    List<TcpBottleneck.Source> sources =
        new ArrayList<>(
            List.of(
                TcpBottleneck.Source.reno(
                    kept,
                    2 * megabits,
                    1000 * roundTripSeconds,
                    (int) Math.min(4096, 2 * pipe / flows + 8))));
    double other =
        evidence.flows().classes().isEmpty()
            ? 0
            : evidence.bitsPerSecond() * (1 - evidence.flows().tcpByteShare()) / 1e6 / shrink;
    if (other > 0) {
      sources.add(TcpBottleneck.Source.udp(other));
    }
    TcpBottleneck link =
        new TcpBottleneck(
            megabits,
            (int) Math.max(2, Math.round(buffer / shrink)),
            1500,
            queue -> aqm.probability((int) (queue * shrink)),
            sources);
    TcpBottleneck.Period late = link.run(TCP_ROUNDS * pipe / packetsPerSecond, 2).get(1);
    return new TcpBottleneck.Period(
        late.seconds(),
        late.meanQueue() * shrink,
        late.throughputMbps() * shrink,
        late.delayMs(),
        late.offeredPackets(),
        late.droppedPackets());
  }

  /** Returns the number of bulk TCP flows that were measured, and at least 1. */
  public static int measuredFlows(FlowSummary flows) {
    Require.that(
        flows.bulkTcpFlows() > 0,
        "it needs TCP transfers, which only a capture shows, or a number of flows");
    return (int) Math.max(1, Math.round(flows.bulkTcpFlows()));
  }
}
