package org.queuecast.agent.pipeline.declared;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.queuecast.agent.sample.Bundle;
import org.queuecast.forecast.Forecast;
import org.queuecast.forecast.LoadOutlook;

/**
 * What the forecasts ask of a link, in bits a second. It travels as JSON, within {@link Evidence}.
 *
 * @param peak the busiest step that is expected within the next day, or 0 if that is not known
 * @param needed the least rate that would carry it, and the busy hours of the coming quarter
 * @param ceiling a policer or a contracted rate that the traffic presses against, or 0
 * @param member the rate of its largest member, if it is a bundle or a group, or 0
 * @param fullAt for each coming week, the rate of a link that would then just be full
 */
public record Demand(
    double peak, double needed, double ceiling, double member, List<Double> fullAt) {
  /** That of a queue with no forecast for the hours ahead. */
  public static final Demand UNKNOWN = new Demand(0, 0, 0, 0, List.of());

  /** A link should stand this far above its need, which is itself only a mean. */
  public static final double HEADROOM = 1.1;

  /** From this chance of congestion, the present rate is too little whatever the mean says. */
  private static final double LIKELY = 1 / 3.0;

  private static final int QUARTER_WEEKS = 13;

  /** Reads it from an outlook, and from the forecasts up to a day ahead if there are any. */
  public static Demand of(LoadOutlook outlook, List<Forecast> forecasts, Bundle bundle) {
    double link = outlook.linkBitsPerSecond();
    double peak =
        link
            * Stream.concat(
                    forecasts.stream().map(Forecast::peakLoad),
                    outlook.hours().stream().limit(24).map(LoadOutlook.Hour::load))
                .reduce(0.0, Math::max);
    double full = outlook.months().full();
    List<Double> fullAt =
        outlook.months().ahead().stream().map(week -> link * week.busyP50() / full).toList();
    double needed =
        DoubleStream.of(
                HEADROOM * peak / Math.min(1, outlook.kneeLoad()),
                forecasts.stream().anyMatch(each -> each.congestionProbability() >= LIKELY)
                    ? HEADROOM * link
                    : 0,
                outlook.hours().isEmpty() ? 0 : link * outlook.busyLoad() / full,
                fullAt.isEmpty() ? 0 : fullAt.get(QUARTER_WEEKS - 1))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    return new Demand(
        peak,
        needed,
        outlook.ceilingBitsPerSecond() > 0 ? outlook.ceilingBitsPerSecond() : 0,
        bundle.rates().values().stream().filter(Double::isFinite).reduce(0.0, Math::max),
        fullAt);
  }

  /** Returns it at a multiple of the load. */
  public Demand times(double factor) {
    return new Demand(
        factor * peak,
        factor * needed,
        ceiling,
        member,
        fullAt.stream().map(rate -> factor * rate).toList());
  }
}
