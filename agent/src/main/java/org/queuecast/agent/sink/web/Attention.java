package org.queuecast.agent.sink.web;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.queuecast.agent.advice.CapacityRow;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.LatestReport;
import org.queuecast.agent.pipeline.report.Months;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.sink.alert.Alert;

/** What needs an operator now, this week and this quarter, each as one sentence. */
final class Attention {
  /** The parts of the answer, the most urgent first. A queue is in only one. */
  static final List<String> SPANS = List.of("now", "week", "quarter");

  static final int MOST_ROWS = 6;

  private record Item(
      String span, QueueId id, Labels labels, double rank, String sentence, Optional<Alert> alert) {
    Map<String, Object> toMap() {
      Map<String, Object> row =
          Json.object(
              "id",
              id,
              "port",
              id.facing(Direction.OUTBOUND),
              "direction",
              id.name().isEmpty() ? "" : id.direction().label(),
              "labels",
              labels,
              "rank",
              rank,
              "sentence",
              sentence);
      alert.ifPresent(firing -> row.put("rule", firing.rule()));
      return row;
    }
  }

  private Attention() {}

  /**
   * Returns the first rows of each span, and how many there are. An alert that is silenced or
   * acknowledged needs nobody now.
   */
  static Map<String, Object> of(AgentView agent, BiPredicate<QueueId, Labels> chosen) {
    double now = WallClock.now();
    Stream<Item> alarms =
        agent.alerts().stream()
            .filter(
                alert ->
                    alert.firing()
                        && !alert.routine()
                        && !alert.severity().equals("info")
                        && agent.silences().covering(alert, now).isEmpty())
            .map(Attention::ofAlert);
    Map<QueueId, Item> items =
        Stream.concat(alarms, agent.latest().stream().flatMap(queue -> ofOutlook(queue).stream()))
            .filter(item -> chosen.test(item.id(), item.labels()))
            .collect(
                Collectors.toMap(
                    Item::id,
                    item -> item,
                    BinaryOperator.minBy(
                        Comparator.comparingInt((Item item) -> SPANS.indexOf(item.span()))
                            .thenComparingDouble(Item::rank))));
    Map<String, Object> answer = new LinkedHashMap<>();
    for (String span : SPANS) {
      List<Item> own =
          items.values().stream()
              .filter(item -> item.span().equals(span))
              .sorted(Comparator.comparingDouble(Item::rank))
              .toList();
      answer.put(span, own.stream().limit(MOST_ROWS).map(Item::toMap).toList());
      answer.put(span + "_total", own.size());
    }
    return answer;
  }

  /** Critical alerts come first, and then the newest. */
  private static Item ofAlert(Alert alert) {
    return new Item(
        "now",
        alert.queue(),
        alert.labels(),
        -alert.startsAt() * (alert.severity().equals("critical") ? 2 : 1),
        Words.sentence(alert.gist()),
        Optional.of(alert));
  }

  private static Optional<Item> ofOutlook(LatestReport queue) {
    Report report = queue.outlook();
    double hours = report.get(Kind.OUTLOOK, "congested_hours");
    BiFunction<String, String, Optional<Item>> item =
        (span, sentence) ->
            Optional.of(
                new Item(
                    span,
                    report.id(),
                    queue.labels(),
                    span.equals("week") ? -hours : queue.filling(),
                    sentence,
                    Optional.empty()));
    if (hours >= 1) {
      return item.apply(
          "week",
          "Expect about "
              + Math.round(hours)
              + (hours < 1.5 ? " hour" : " hours")
              + " of congestion in the next seven days.");
    }
    if (report.get(Kind.OUTLOOK, "full_chance_91d") >= CapacityRow.LIKELY_ENOUGH) {
      Series outlook = report.first(Kind.OUTLOOK).orElseThrow();
      return item.apply(
          "quarter",
          Words.sentence(Months.headline(outlook))
              + ": its busy hours take "
              + Words.percent(outlook.get("busy_load"))
              + " ("
              + Words.rate(outlook.get("busy_load") * queue.report().get(Kind.FIT, "link_bps"))
              + ").");
    }
    return report.get(Kind.FAILURE, "full_share") > 1
        ? item.apply("quarter", "It would not survive the failure of its largest member.")
        : Optional.empty();
  }
}
