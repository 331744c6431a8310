package org.queuecast.forecast;

import static org.queuecast.forecast.history.LoadHistory.DAY;
import static org.queuecast.forecast.history.LoadHistory.HOUR;
import static org.queuecast.forecast.history.LoadHistory.WEEK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.queuecast.fit.LinkFit;
import org.queuecast.forecast.history.LoadHistory;
import org.queuecast.forecast.history.PastDays;
import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.load.WeekAhead;
import org.queuecast.forecast.response.Knee;
import org.queuecast.solver.Require;

/**
 * A link's next week, its growth, and when it fills. Loads are shares of the link, and what the
 * history is too short to tell is NaN or empty.
 *
 * @param time the end of the last sample
 * @param linkBitsPerSecond the link's rate
 * @param weeks the weeks that the growth rests on; it needs four
 * @param busyLoad the 95th percentile of the last week's quarter hours
 * @param kneeLoad the load above which a step is more likely congested than not
 * @param growthPerMonth the growth in 30 days: 0.05 is 5%
 * @param growthError its standard error
 * @param daysToFull when the busy load passes the share that counts as full
 * @param lastWeek the measured load of the last 168 hours, which end where the next begin
 * @param hours the next 168 hours; they need a day of history
 */
public record LoadOutlook(
    double time,
    double linkBitsPerSecond,
    int weeks,
    double busyLoad,
    double kneeLoad,
    double growthPerMonth,
    double growthError,
    Days daysToFull,
    List<Double> lastWeek,
    List<Hour> hours) {
  private static final int MONTH_DAYS = 30;

  /** The 90th percentile of the normal distribution. */
  private static final double P90 = 1.2816;

  /**
   * Percentiles of a number of days. Each is infinite if it lies over two years away, or if the
   * load shows no clear growth.
   */
  public record Days(double p10, double p50, double p90) {}

  /**
   * One hour.
   *
   * @param time its start
   * @param load its mean load
   * @param loadP05 the 5th percentile of that
   * @param loadP95 the 95th
   * @param congestionProbability the chance that some step in it is congested
   */
  public record Hour(
      double time, double load, double loadP05, double loadP95, double congestionProbability) {}

  static Optional<LoadOutlook> of(
      QueueHistory past, Knee knee, LinkFit link, double full, double from) {
    return Double.isNaN(past.time())
        ? Optional.empty()
        : Optional.of(of(past, knee, 8 * link.bytesPerSecond(), full, from));
  }

  static LoadOutlook of(QueueHistory past, Knee knee, double link, double full, double from) {
    Require.that(full > 0 && full <= 1, "full must be above 0, and at most 100%");
    double now = past.time();
    Trend trend = Trend.of(past.daily);
    double busy = busy(past, now) / link;
    double level = level(past, trend) / link;
    DoubleUnaryOperator days =
        deviations ->
            busy >= full
                ? 0
                : Double.isNaN(trend.perDay())
                    ? Double.NaN
                    : trend.daysToGrow(full / level, deviations);
    return new LoadOutlook(
        now,
        link,
        trend.weeks(),
        busy,
        knee.load(0.5),
        Math.expm1(MONTH_DAYS * trend.perDay()),
        MONTH_DAYS * trend.error(),
        new Days(days.applyAsDouble(-P90), days.applyAsDouble(0), days.applyAsDouble(P90)),
        IntStream.range(-7 * 24, 0)
            .mapToObj(
                hour ->
                    past.slots.mean(
                            LoadHistory.Figure.LOAD, from + hour * HOUR, from + (hour + 1) * HOUR)
                        / link)
            .toList(),
        past.slots.loads(now - DAY, now).length * LoadHistory.SLOT_SECONDS < 0.9 * DAY
                && Double.isNaN(past.slots.mean(LoadHistory.Figure.LOAD, now - WEEK, now))
            ? List.of()
            : hours(past, knee, from, link));
  }

  private static double busy(QueueHistory past, double end) {
    return new Percentile(95)
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(past.slots.loads(end - WEEK, end));
  }

  /**
   * Returns the busy load that growth starts from: the median of three weeks', each grown to today.
   */
  private static double level(QueueHistory past, Trend trend) {
    double[] weeks = new double[3];
    Arrays.setAll(
        weeks,
        week -> {
          double end = past.time() - week * WEEK;
          // After rerouting, the weeks before it count as they would look now.
          double adjusted = past.days.adjustment(end - WEEK / 2);
          return busy(past, end) * adjusted * Math.exp(trend.perDay() * 7 * (week + 0.5));
        });
    return PastDays.median(weeks);
  }

  private static List<Hour> hours(QueueHistory past, Knee knee, double from, double link) {
    WeekAhead week = new WeekAhead(past);
    double peakRatio = week.peakRatio();
    double steps = Knee.nearPeak(HOUR / past.stepSeconds());
    List<Hour> hours = new ArrayList<>();
    for (int lead = 0; lead < WeekAhead.HOURS; lead++) {
      WeekAhead.Hour hour = week.hour(lead, from + lead * HOUR);
      double chance =
          hour.expect().applyAsDouble(load -> knee.chance(load * peakRatio / link, steps));
      hours.add(
          new Hour(
              from + lead * HOUR,
              hour.load() / link,
              hour.low() / link,
              hour.high() / link,
              chance));
    }
    return hours;
  }
}
