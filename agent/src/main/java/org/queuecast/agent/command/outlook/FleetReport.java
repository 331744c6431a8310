package org.queuecast.agent.command.outlook;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.queuecast.agent.command.document.Document;
import org.queuecast.agent.command.replay.Assumed;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.pipeline.report.Verdicts;
import org.queuecast.agent.pipeline.report.Week;
import org.queuecast.forecast.LoadOutlook;

/** The outlooks of some links, for people and for programs. */
public record FleetReport(List<Forecasted> links, double full) {
  /** A page with more charts would be slow to open. */
  private static final int MOST_CHARTS = 24;

  /** Returns the report as JSON values. */
  public Map<String, Object> toMap() {
    return Json.object("full", full, "links", links.stream().map(Forecasted::toMap).toList());
  }

  /** Returns the report in words. */
  public Document document() {
    Document page =
        new Document("queuecast outlook")
            .heading(
                "When the busy hours pass " + Words.percent(full) + " of the link, soonest first");
    page.table(
        List.of(
            "link",
            "rate",
            "busy load",
            "growth a month",
            "congested hours next week",
            "full (likely range)"),
        links,
        link ->
            List.of(
                link.name(),
                Words.rate(link.outlook().linkBitsPerSecond()) + (link.rateGuessed() ? "?" : ""),
                Words.percent(link.outlook().busyLoad()),
                Double.isNaN(link.outlook().growthPerMonth())
                    ? "-"
                    : String.format(
                        Locale.ROOT,
                        "%+.1f%% ± %.1f",
                        100 * link.outlook().growthPerMonth(),
                        100 * link.outlook().growthError()),
                link.outlook().hours().isEmpty()
                    ? "-"
                    : ""
                        + Math.round(
                            link.outlook().hours().stream()
                                .mapToDouble(LoadOutlook.Hour::congestionProbability)
                                .sum()),
                Verdicts.ofFilling(
                    Series.of(link.outlook()), link.origin() + link.outlook().time())));
    page.note(
        "The busy load is the 95th percentile of the last week. The range holds eight chances in"
            + " ten. A link whose growth is within chance gets no date.");
    if (links.stream().anyMatch(Forecasted::rateGuessed)) {
      page.warn(
          "a rate with ? is a guess: the least port speed that carries the traffic. Give"
              + " --link-rate, or each link's link_rate in a --config.");
    }
    links.stream()
        .filter(link -> !link.countsDrops())
        .findFirst()
        .ifPresent(
            link ->
                page.note(
                    (links.size() > 1 ? "For some links: " : "")
                        + Assumed.bursts(link.outlook().kneeLoad())));
    for (Forecasted link : links.subList(0, Math.min(MOST_CHARTS, links.size()))) {
      // In a terminal, a fleet is its table.
      page.inText(links.size() == 1)
          .heading(link.name())
          .say("%s", Week.summary(link.outlook(), link.origin()));
      if (!link.outlook().hours().isEmpty()) {
        page.charts(List.of(Map.of("week", link.toMap(), "dated", !Double.isNaN(link.origin()))));
      }
      if (links.size() == 1 && !link.outlook().hours().isEmpty()) {
        days(link, page);
      }
    }
    return page;
  }

  private static void days(Forecasted link, Document page) {
    page.table(
        List.of("busiest hour of each 24", "load", "90% band", "chance of congestion"),
        IntStream.range(0, 7)
            .mapToObj(
                day ->
                    Collections.max(
                        link.outlook().hours().subList(24 * day, 24 * day + 24),
                        Comparator.comparingDouble(LoadOutlook.Hour::load)))
            .toList(),
        hour ->
            List.of(
                Double.isNaN(link.origin())
                    ? "in " + Math.round((hour.time() - link.outlook().time()) / 3600) + " h"
                    : Words.at(link.origin() + hour.time(), "EEE d MMM HH:mm"),
                Words.percent(hour.load()),
                Words.percent(hour.loadP05()) + " to " + Words.percent(hour.loadP95()),
                Words.chance(hour.congestionProbability())));
  }
}
