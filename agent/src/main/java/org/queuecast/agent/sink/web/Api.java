package org.queuecast.agent.sink.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Past;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.sink.alert.Receiver;
import org.queuecast.plan.Planner;
import org.queuecast.plan.Setting;

/**
 * Answers the API's questions from one agent's own queues, as JSON. In a cluster every member is
 * asked.
 */
public record Api(AgentView agent, String member) {
  /** The answer of an agent that does not watch the queue. */
  static final String NOT_HERE = "";

  private static final double LONGEST_RANGE_SECONDS = 366 * 86_400;

  /** Answers a question: the route, and its parameters, as one JSON object. This may block. */
  public String answer(String question) {
    JsonNode asked = Json.read(question, JsonNode.class);
    QueueId id = QueueId.parse(asked.path("id").asText());
    return switch (asked.path("route").asText()) {
      case "queues" ->
          Json.write(
              queues(
                  asked.path("match").asText().toLowerCase(Locale.ROOT),
                  asked.path("limit").asLong(Long.MAX_VALUE)));
      case "history" ->
          history(
              id, Math.min(LONGEST_RANGE_SECONDS, parameter(asked, "range", Units::seconds, 600)));
      case "evidence" -> agent.evidence(id).map(Json::write).orElse(NOT_HERE);
      default -> agent.evidence(id).map(evidence -> whatIf(evidence, asked)).orElse(NOT_HERE);
    };
  }

  private static double parameter(
      JsonNode asked, String name, ToDoubleFunction<String> parser, double otherwise) {
    return asked.has(name) ? parser.applyAsDouble(asked.path(name).asText()) : otherwise;
  }

  private Map<String, Object> queues(String match, long limit) {
    List<Report> all = agent.latest();
    List<Map<String, Object>> queues =
        all.stream()
            .filter(report -> report.id().toString().toLowerCase(Locale.ROOT).contains(match))
            .map(report -> Map.entry(risk(report), report))
            .sorted(
                Map.Entry.<Double, Report>comparingByKey()
                    .reversed()
                    .thenComparing(entry -> entry.getValue().id().toString()))
            .limit(Math.max(0, limit))
            .map(
                entry -> {
                  Map<String, Object> queue = entry.getValue().toMap();
                  queue.put("risk", entry.getKey());
                  if (!member.isEmpty()) {
                    queue.put("member", member);
                  }
                  return queue;
                })
            .toList();
    return Json.object(
        "total",
        all.size(),
        "queues",
        queues,
        "alerts",
        agent.firing().stream().map(Receiver::plain).toList(),
        "sources",
        agent.sources(),
        "problems",
        agent.problems());
  }

  /**
   * Returns the mean chance of loss over the horizons, so that loss that is near ranks above loss
   * that is far.
   */
  private static double risk(Report report) {
    return report.all(Kind.FORECAST).stream()
        .mapToDouble(forecast -> forecast.get("loss_probability"))
        .average()
        .orElse(0);
  }

  private String history(QueueId id, double seconds) {
    Past past = new Past();
    double now = WallClock.now();
    return agent.read(id, now - seconds, now + 5, past) ? Json.write(past.toMap()) : NOT_HERE;
  }

  private static String whatIf(Evidence evidence, JsonNode asked) {
    Setting now = evidence.now();
    double rate = parameter(asked, "rate", Units::rate, now.linkBitsPerSecond());
    Setting after =
        now.withRate(rate)
            .withBuffer(
                parameter(
                    asked,
                    "buffer",
                    text -> evidence.packets(Units.buffer(text), rate),
                    now.bufferPackets()))
            .withLoad(parameter(asked, "load", Units::number, 1));
    Planner planner = evidence.planner();
    return Json.write(
        Json.object(
            "now",
            Evidence.describe(now, planner.evaluate(now)),
            "after",
            Evidence.describe(after, planner.evaluate(after))));
  }
}
