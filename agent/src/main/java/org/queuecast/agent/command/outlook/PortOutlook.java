package org.queuecast.agent.command.outlook;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outlooks of one port.
 *
 * @param sides its known directions, outbound first
 * @param stale whether its history ended long before the newest port's
 */
public record PortOutlook(List<Forecasted> sides, boolean stale) {
  private static final double STALE_SECONDS = 30 * 86_400;

  /** Pairs the directions, and puts the port that is likeliest to fill first. */
  public static List<PortOutlook> ranked(List<Forecasted> all) {
    double newest =
        all.stream().mapToDouble(Forecasted::end).filter(Double::isFinite).max().orElse(Double.NaN);
    Map<String, List<Forecasted>> byName =
        all.stream()
            .sorted(Comparator.comparing(side -> side.link().direction()))
            .collect(Collectors.groupingBy(side -> side.link().name()));
    record Ranked(PortOutlook port, double rank) {}
    return byName.values().stream()
        // Two links that came to one name are still two links.
        .flatMap(
            sides ->
                sides.stream().map(side -> side.link().direction()).distinct().count()
                        == sides.size()
                    ? Stream.of(sides)
                    : sides.stream().map(List::of))
        .map(
            sides ->
                new PortOutlook(
                    sides, sides.stream().allMatch(side -> side.end() < newest - STALE_SECONDS)))
        .map(
            port ->
                new Ranked(
                    port, port.worse().rank() + (port.stale ? 2 * Forecasted.UNJUDGED_RANK : 0)))
        .sorted(Comparator.comparingDouble(Ranked::rank).thenComparing(each -> each.port.name()))
        .map(Ranked::port)
        .toList();
  }

  String name() {
    return sides.get(0).link().name();
  }

  /** Returns the direction that ranks it. */
  Forecasted worse() {
    return Collections.min(sides, Comparator.comparingDouble(Forecasted::rank));
  }

  Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> map = sides.get(0).toMap();
    map.put("stale", stale);
    if (sides.size() > 1) {
      map.put("inbound", sides.get(1).toMap());
    }
    return map;
  }
}
