package org.queuecast.agent.advice;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.pipeline.declared.FlowModels;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.flow.DiffServ;

/**
 * A priority queue and WFQ weights for the measured flows, by Boussada's model.
 *
 * @param leastBitsPerSecond the least link on which every queue is stable
 * @param bitsPerSecond the link that the other figures are for
 * @param priority the classes that go first
 * @param blocking the share of each one's flows that is blocked
 * @param queues the weighted queues
 */
public record WeightAdvice(
    double leastBitsPerSecond,
    double bitsPerSecond,
    List<FlowSummary.DscpClass> priority,
    List<Double> blocking,
    List<Weighted> queues) {
  /** The share of the time for which a queue may be unstable. */
  public static final double INSTABILITY = 0.01;

  /** CS5, VOICE-ADMIT and EF. */
  private static final Set<Integer> PRIORITY = Set.of(40, 44, 46);

  /** One weighted queue. Rates are in bits a second. */
  public record Weighted(
      int dscp,
      double load,
      double flowsPerSecond,
      double peakRate,
      double weight,
      double flowThroughput) {}

  /** Returns the advice. It throws {@link IllegalArgumentException} with what it lacks. */
  public static WeightAdvice of(Evidence evidence) {
    FlowSummary flows = evidence.flows();
    // Weights in proportion to load make every queue reach its limit at once, which needs the
    // least capacity.
    List<FlowModels.Queue> declared =
        flows.classes().stream()
            .filter(each -> !PRIORITY.contains(each.dscp()))
            .map(
                each ->
                    new FlowModels.Queue(
                        "" + each.dscp(), dscp -> dscp == each.dscp(), each.bitsPerSecond()))
            .toList();
    FlowModels.Shared shared = FlowModels.diffServ(flows, PRIORITY::contains, declared);
    double least = shared.model().leastCapacity(INSTABILITY) * shared.unit();
    double capacity = Math.max(least, evidence.linkBitsPerSecond());
    DiffServ.Performance result = shared.model().at(capacity / shared.unit());
    double elastic = shared.queues().stream().mapToDouble(FlowModels.Queue::weight).sum();
    List<Weighted> queues = new ArrayList<>();
    for (FlowModels.Queue queue : shared.queues()) {
      queues.add(
          new Weighted(
              Integer.parseInt(queue.name()),
              queue.weight(),
              flows.sum(queue.dscp(), FlowSummary.DscpClass::flowsPerSecond),
              FlowModels.peakRate(flows, queue),
              queue.weight() / elastic,
              result.throughput().get(queues.size()) * shared.unit()));
    }
    return new WeightAdvice(least, capacity, shared.streaming(), result.blocking(), queues);
  }
}
