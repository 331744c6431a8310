package org.queuecast.agent.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.queuecast.agent.document.Document;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.packet.FlowSummary;
import org.queuecast.agent.packet.FlowSummary.DscpClass;
import org.queuecast.agent.report.Json;
import org.queuecast.flow.DiffServ;
import org.queuecast.queue.DropCurve;
import org.queuecast.tcp.TcpBottleneck;

/** The answers that rest on measured flows: WFQ weights, and more or fewer TCP flows. */
final class FlowAdvice {
  /** CS5, VOICE-ADMIT and EF. */
  private static final Set<Integer> PRIORITY = Set.of(40, 44, 46);

  private static final double INSTABILITY = 0.01;

  private FlowAdvice() {}

  static Map<String, Object> weights(Study study) {
    return attempt(
        study.page().heading("Priority queue and WFQ weights"), () -> adviseWeights(study));
  }

  private static Map<String, Object> adviseWeights(Study study) {
    FlowSummary flows = study.evidence().flows();
    // Weights in proportion to load make every queue reach its limit at once, which needs the
    // least capacity.
    List<FlowModels.Queue> queues =
        flows.classes().stream()
            .filter(each -> !PRIORITY.contains(each.dscp()))
            .map(
                each ->
                    new FlowModels.Queue(
                        "" + each.dscp(), dscp -> dscp == each.dscp(), each.bitsPerSecond()))
            .toList();
    FlowModels.Shared shared = FlowModels.diffServ(flows, PRIORITY::contains, queues);
    double least = shared.model().leastCapacity(INSTABILITY) * shared.unit();
    double capacity = Math.max(least, study.evidence().linkBitsPerSecond());
    DiffServ.Performance result = shared.model().at(capacity / shared.unit());
    double elastic = shared.queues().stream().mapToDouble(FlowModels.Queue::weight).sum();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "DSCP",
                    "load",
                    "flows/s",
                    "mean size",
                    "peak rate",
                    "weight",
                    "each flow gets")));
    List<Map<String, Object>> json = new ArrayList<>();
    for (DscpClass each : shared.streaming()) {
      rows.add(priorityRow(each, result.blocking().get(rows.size() - 1)));
    }
    for (FlowModels.Queue queue : shared.queues()) {
      double arrivals = flows.sum(queue.dscp(), DscpClass::flowsPerSecond);
      double gets = result.throughput().get(json.size()) * shared.unit();
      rows.add(
          List.of(
              queue.name(),
              Words.rate(queue.weight()),
              Words.count(arrivals),
              arrivals > 0 ? Words.count(queue.weight() / 8000 / arrivals) + " kB" : "-",
              Words.rate(FlowModels.peakRate(flows, queue)),
              Words.percent(queue.weight() / elastic),
              Words.rate(gets)));
      json.add(
          Json.object(
              "dscp",
              Integer.valueOf(queue.name()),
              "load",
              queue.weight(),
              "flows_per_second",
              arrivals,
              "peak_rate",
              FlowModels.peakRate(flows, queue),
              "weight",
              queue.weight() / elastic,
              "flow_throughput",
              gets));
    }
    study
        .page()
        .say(
            "Below %s, some queue is unstable over %s of the time. On a link of %s:",
            Words.rate(least), Words.percent(INSTABILITY), Words.rate(capacity))
        .table(rows);
    study
        .page()
        .note(
            "Model: Boussada's flow-level DiffServ, with DSCP 40, 44 and 46 as priority. It"
                + " assumes Poisson flow arrivals and elastic flows that share fairly. The"
                + " least capacity is for stability, not for low loss.");
    if (flows.sum(dscp -> true, DscpClass::flowsPerSecond) * flows.seconds() < 100) {
      study
          .page()
          .warn("the capture has under 100 flows, too few for their arrivals to be Poisson.");
    }
    return Json.object(
        "possible",
        true,
        "least_capacity",
        least,
        "queues",
        json,
        "priority_blocking",
        result.blocking());
  }

  private static List<String> priorityRow(DscpClass each, double blocking) {
    return List.of(
        "" + each.dscp(),
        Words.rate(each.bitsPerSecond()),
        Words.count(each.flowsPerSecond()),
        "-",
        Words.rate(each.bitsPerSecond() / each.activeFlows()),
        "priority",
        Words.percent(blocking) + " blocked");
  }

  static Map<String, Object> tcp(Study study) {
    return attempt(study.page().heading("More or fewer TCP flows"), () -> adviseTcp(study));
  }

  private static Map<String, Object> adviseTcp(Study study) {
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
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("flows", "mean queue", "delay", "loss", "throughput", "each")));
    List<Map<String, Object>> json = new ArrayList<>();
    for (int count : counts) {
      TcpBottleneck.Period result =
          FlowModels.tcp(
              study.evidence(), count, roundTrip, question.drop().orElse(DropCurve.tail()));
      rows.add(
          List.of(
              "" + count,
              Words.count(result.meanQueue()),
              Words.duration(result.delayMs() / 1000),
              Words.percent(result.dropRatio()),
              Words.rate(result.throughputMbps() * 1e6),
              Words.rate(result.throughputMbps() * 1e6 / count)));
      json.add(
          Json.object(
              "flows",
              count,
              "mean_queue",
              result.meanQueue(),
              "mean_delay",
              result.delayMs() / 1000,
              "loss_ratio",
              result.dropRatio(),
              "throughput",
              result.throughputMbps() * 1e6));
    }
    study
        .page()
        .say(
            "%s transfers were active on average. With a round trip of %s:",
            Words.count(flows.bulkTcpFlows()), Words.duration(roundTrip))
        .table(rows);
    study
        .page()
        .note(
            "Model: Chen's slotted queue with Reno windows. It assumes flows that always have"
                + " data and that this link alone limits. A replay cannot check it, since the"
                + " packets would change.");
    if (counts.get(0) < 5) {
      study
          .page()
          .warn(
              "under 5 flows move in step, so the real queue swings, and is shorter on"
                  + " average than shown.");
    }
    if (study.evidence().bitsPerSecond() < 0.7 * study.evidence().linkBitsPerSecond()) {
      study
          .page()
          .warn(
              "the measured flows do not fill this link, so something else limits them. These"
                  + " are the figures for greedy flows.");
    }
    return Json.object(
        "possible",
        true,
        "measured_flows",
        flows.bulkTcpFlows(),
        "round_trip",
        roundTrip,
        "rows",
        json);
  }

  private static Map<String, Object> attempt(Document page, Supplier<Map<String, Object>> answer) {
    try {
      return answer.get();
    } catch (IllegalArgumentException e) {
      page.say("No answer: %s.", Log.cause(e));
      return Json.object("possible", false, "reason", Log.cause(e));
    }
  }
}
