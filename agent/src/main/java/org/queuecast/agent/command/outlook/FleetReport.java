package org.queuecast.agent.command.outlook;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.command.document.Document;
import org.queuecast.agent.command.replay.Assumed;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Months;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.pipeline.report.Verdicts;
import org.queuecast.agent.pipeline.report.Week;
import org.queuecast.agent.sample.Labels;
import org.queuecast.forecast.LoadOutlook;

/** The outlooks of some ports, in their order, for people and for programs. */
public record FleetReport(List<PortOutlook> ports) {
  /** A page with more charts would be slow to open. */
  private static final int MOST_CHARTS = 24;

  private static final int MOST_READINGS = 12;

  private double full() {
    return ports.get(0).worse().link().settings().targets().fullLoad();
  }

  private Stream<Forecasted> sides() {
    return ports.stream().flatMap(port -> port.sides().stream());
  }

  /** Returns the report as JSON values. */
  public Map<String, Object> toMap() {
    return Json.object("full", full(), "links", ports.stream().map(PortOutlook::toMap).toList());
  }

  /** Returns the report in words. */
  public Document document() {
    Document page = new Document("queuecast outlook");
    PortOutlook first = ports.get(0);
    page.heading(
        title(first.worse())
            + ": "
            + (first.worse().judged()
                ? Months.headline(Series.of(first.worse().outlook()))
                : Week.UNJUDGED));
    table(page);
    page.note(
        "A link is full when its busy load, the 95th percentile of a week, passes "
            + Words.percent(full())
            + ". A port is ranked by its worse direction. The range of dates holds eight chances in"
            + " ten. Growth is shown as far as it is clear.");
    if (sides().anyMatch(side -> side.link().assumed().rateGuessed())) {
      page.warn(
          "a rate with ? is a guess: the least port speed that carries the traffic. It gives no"
              + " verdict. Give --link-rate, --librenms, or each link's link_rate in a --config.");
    }
    sides()
        .forEach(side -> side.failure().ifPresent(words -> page.say("%s: %s", title(side), words)));
    readings(page);
    for (PortOutlook port : ports.subList(0, Math.min(MOST_CHARTS, ports.size()))) {
      // In a terminal, a fleet is its table.
      page.inText(ports.size() == 1);
      (ports.size() == 1 ? port.sides() : List.of(port.worse()))
          .forEach(side -> detail(side, page));
    }
    return page;
  }

  private static String title(Forecasted side) {
    return side.link().direction().queueName(side.link().name());
  }

  private void table(Document page) {
    Map<String, Function<Forecasted, String>> columns = new LinkedHashMap<>();
    columns.put("link", FleetReport::title);
    columns.put("description", side -> side.link().settings().labels().get(Labels.DESCRIPTION));
    columns.put("site", side -> side.link().settings().labels().get("site"));
    columns.put(
        "full in 3 months",
        side ->
            !side.judged()
                ? "?"
                : side.outlook().daysToFull().p90() == 0
                    ? "full now"
                    : Double.isNaN(Months.chance(side.outlook(), 91))
                        ? "?"
                        : Words.chance(Months.chance(side.outlook(), 91)));
    columns.put(
        "reason",
        side ->
            side.judged() && side.outlook().daysToFull().p90() > 0
                ? Months.reason(Series.of(side.outlook()))
                : "");
    columns.put("order by", Forecasted::orderBy);
    columns.put(
        "over its commit",
        side ->
            Optional.of(side.row().number("chance_over_committed"))
                .filter(Double::isFinite)
                .map(Words::chance)
                .orElse(""));
    columns.put(
        "rate",
        side ->
            Words.rate(side.link().bitsPerSecond())
                + (side.link().assumed().rateGuessed() ? "?" : ""));
    columns.put(
        "busy load",
        side ->
            side.link().assumed().rateGuessed()
                ? Words.rate(side.outlook().busyLoad() * side.link().bitsPerSecond())
                : Words.percent(side.outlook().busyLoad()));
    columns.put(
        "growth a month",
        side ->
            Double.isNaN(side.outlook().growthPerMonth())
                ? "-"
                : String.format(
                    Locale.ROOT,
                    "%+.1f%%",
                    Math.round(1000 * side.outlook().growthPerMonth()) / 10.0));
    columns.put(
        "congested hours next week",
        side ->
            side.outlook().hours().isEmpty() || !side.judged()
                ? "-"
                : ""
                    + Math.round(
                        side.outlook().hours().stream()
                            .mapToDouble(LoadOutlook.Hour::congestionProbability)
                            .sum()));
    columns
        .values()
        .removeIf(cell -> ports.stream().allMatch(port -> cell.apply(port.worse()).isEmpty()));
    page.table(
        Stream.concat(columns.keySet().stream(), Stream.of("full (likely range)")).toList(),
        ports,
        port -> {
          Forecasted side = port.worse();
          Stream<String> cells =
              columns.entrySet().stream()
                  .map(
                      column ->
                          port.stale()
                                  && column.getKey().matches("full.*|reason|order.*|congested.*")
                              ? "-"
                              : column.getValue().apply(side));
          return Stream.concat(
                  cells,
                  Stream.of(
                      port.stale()
                          ? "no records since " + Words.date(side.end())
                          : side.judged()
                              ? Verdicts.ofFilling(Series.of(side.outlook()), side.end())
                              : Week.UNJUDGED))
              .toList();
        });
  }

  /** Says how each link was read. Links that were read alike share a line. */
  private void readings(Document page) {
    Map<String, List<Forecasted>> alike =
        sides()
            .collect(
                Collectors.groupingBy(
                    side -> side.link().reading(), LinkedHashMap::new, Collectors.toList()));
    page.heading("How the links were read");
    alike.entrySet().stream()
        .limit(MOST_READINGS)
        .forEach(
            each ->
                page.note(
                    title(each.getValue().get(0))
                        + (each.getValue().size() > 1
                            ? " and " + (each.getValue().size() - 1) + " more"
                            : "")
                        + ": "
                        + each.getKey()
                        + "."));
    if (alike.size() > MOST_READINGS) {
      page.note("With --json, read_as says this for every link.");
    }
    sides()
        .filter(side -> !side.link().countsDrops() && side.judged())
        .findFirst()
        .ifPresent(
            side ->
                page.note(
                    (sides().allMatch(each -> !each.link().countsDrops())
                            ? ""
                            : "For inbound sides and some links: ")
                        + Assumed.bursts(side.outlook().kneeLoad())));
  }

  private void detail(Forecasted side, Document page) {
    LoadOutlook outlook = side.outlook();
    double origin = side.link().origin();
    page.heading(title(side));
    page.say(
        "%s",
        side.judged()
            ? Words.sentence(Months.summary(Series.of(outlook)))
                + " "
                + (side.row().text("advice") + " ").stripLeading()
                + Week.summary(outlook, origin)
            : "Its rate is a guess, so there is no verdict.");
    if (outlook.hours().isEmpty()) {
      return;
    }
    Map<String, @Nullable Object> values = side.toMap();
    page.charts(
        (outlook.months().ahead().isEmpty() ? Stream.of("week") : Stream.of("months", "week"))
            .map(kind -> Map.of(kind, values, "dated", !Double.isNaN(origin)))
            .toList());
    if (ports.size() == 1 && side.judged()) {
      page.table(
          List.of("busiest hour of each 24", "load", "90% band", "chance of congestion"),
          IntStream.range(0, 7)
              .mapToObj(
                  day ->
                      Collections.max(
                          outlook.hours().subList(24 * day, 24 * day + 24),
                          Comparator.comparingDouble(LoadOutlook.Hour::load)))
              .toList(),
          hour ->
              List.of(
                  Double.isNaN(origin)
                      ? "in " + Math.round((hour.time() - outlook.time()) / 3600) + " h"
                      : Words.at(origin + hour.time(), "EEE d MMM HH:mm"),
                  Words.percent(hour.load()),
                  Words.percent(hour.loadP05()) + " to " + Words.percent(hour.loadP95()),
                  Words.chance(hour.congestionProbability())));
    }
  }
}
