package org.queuecast.agent.advice;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.queuecast.agent.input.Words;

/**
 * The weekly mail for a capacity meeting: what to order, and what has changed.
 *
 * @param rows every link, the likeliest to fill first
 * @param before the {@link #chances} of the last digest, if there was one
 */
public record Digest(List<CapacityRow> rows, Optional<Map<String, Double>> before) {
  private static final String CHANCE = "full_chance_91d";

  /** A chance that moves by less is no news, and one that is less is not remembered. */
  private static final double NEWS = 0.15;

  private static final double TRIFLING = 0.02;
  private static final int MOST_LINES = 30;

  /**
   * Returns each link's chance of being full within a quarter, for the next digest to compare with.
   */
  public Map<String, Double> chances() {
    return rows.stream()
        .filter(row -> row.number(CHANCE) >= TRIFLING)
        .collect(Collectors.toMap(CapacityRow::id, row -> row.number(CHANCE), Math::max));
  }

  /** Returns the mail's subject. */
  public String subject() {
    long due = rows.stream().filter(row -> !row.text("advice").isEmpty()).count();
    return "queuecast weekly: "
        + (due == 0 ? "nothing" : due + (due == 1 ? " link" : " links"))
        + " to order for";
  }

  /** Returns the mail's text. */
  public String text(String pageUrl) {
    Map<String, Double> then = before.orElse(Map.of());
    long unknown = rows.stream().filter(row -> Double.isNaN(row.number(CHANCE))).count();
    return section(
            "What to order",
            row -> !row.text("advice").isEmpty(),
            row ->
                (row.number("days_to_full_p90") == 0
                        ? "full now"
                        : Words.chance(row.number(CHANCE))
                            + " chance of being full within 3 months")
                    + ". Its busy hours take "
                    + Words.percent(row.number("busy_load"))
                    + " of "
                    + Words.rate(row.number("link_rate_bps"))
                    + ". "
                    + row.text("advice"))
        + (before.isEmpty()
            ? "This is the first digest, so it has no changes to list.\n\n"
            : section(
                "What changed since the last digest",
                row -> Math.abs(row.number(CHANCE) - then.getOrDefault(row.id(), 0.0)) >= NEWS,
                row ->
                    "its chance of being full within 3 months went from "
                        + (then.containsKey(row.id())
                            ? Words.chance(then.getOrDefault(row.id(), 0.0))
                            : "little or unknown")
                        + " to "
                        + Words.chance(row.number(CHANCE))
                        + "."))
        + (rows.stream().noneMatch(row -> row.number("committed_bps") > 0)
            ? ""
            : section(
                "Committed rates at risk this month",
                row -> row.number("chance_over_committed") >= CapacityRow.LIKELY_ENOUGH,
                row ->
                    Words.chance(row.number("chance_over_committed"))
                        + " chance of passing "
                        + Words.rate(row.number("committed_bps"))
                        + ". Expect a 95th percentile of "
                        + Words.rate(row.number("this_month_p95_bps"))
                        + "."))
        + "This covers "
        + rows.size()
        + " queues"
        + (unknown == 0
            ? ""
            : ", of which " + unknown + " have under four weeks of history or no known rate")
        + ".\n"
        + "All of them are in "
        + pageUrl.replaceAll("/$", "")
        + "/api/capacity\n";
  }

  private String section(
      String title, Predicate<CapacityRow> chosen, Function<CapacityRow, String> words) {
    List<CapacityRow> own = rows.stream().filter(chosen).toList();
    return own.stream()
        .limit(MOST_LINES)
        .map(
            row ->
                "- "
                    + row.id()
                    + (row.text("description").isEmpty()
                        ? ""
                        : " (" + row.text("description") + ")")
                    + ": "
                    + words.apply(row)
                    + "\n")
        .collect(
            Collectors.joining(
                "",
                title + "\n\n",
                own.isEmpty()
                    ? "Nothing.\n\n"
                    : own.size() > MOST_LINES
                        ? "- and " + (own.size() - MOST_LINES) + " more\n\n"
                        : "\n"));
  }
}
