package org.queuecast.agent.command.outlook;

import java.util.Comparator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.pipeline.report.Verdicts;
import org.queuecast.agent.pipeline.report.Week;
import org.queuecast.forecast.LoadOutlook;

/**
 * One link's outlook.
 *
 * @param name the link
 * @param outlook its outlook
 * @param origin what makes its times seconds since 1970, or NaN
 * @param rateGuessed whether its rate is a guess
 * @param countsDrops whether its history counts drops
 */
public record Forecasted(
    String name, LoadOutlook outlook, double origin, boolean rateGuessed, boolean countsDrops) {
  static final Comparator<Forecasted> SOONEST_FIRST =
      Comparator.<Forecasted>comparingDouble(link -> Verdicts.fillingRank(Series.of(link.outlook)))
          .thenComparing(Forecasted::name);

  Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> map = Week.toMap(name, outlook, origin);
    map.put("link_rate_guessed", rateGuessed);
    return map;
  }
}
