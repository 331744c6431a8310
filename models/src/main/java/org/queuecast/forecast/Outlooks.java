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
import org.queuecast.fit.LinkFit;
import org.queuecast.forecast.LoadOutlook.Reason;
import org.queuecast.forecast.history.Ceiling;
import org.queuecast.forecast.history.LoadHistory;
import org.queuecast.forecast.history.LoadHistory.Figure;
import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.load.MonthsAhead;
import org.queuecast.forecast.load.WeekAhead;
import org.queuecast.forecast.response.Knee;
import org.queuecast.solver.Require;

/** Reads a {@link LoadOutlook} from a queue's history. */
final class Outlooks {
  private static final double MONTH_WEEKS = 30 / 7.0;
  private static final int YEAR_WEEKS = 52;
  private static final int QUARTER_WEEKS = 13;

  /** A smaller chance of filling within a year needs no reason. */
  private static final double UNLIKELY = 0.1;

  /** Shocks of this size are wide swings. */
  private static final double WIDE = 0.08;

  private final QueueHistory past;
  private final Knee knee;
  private final double link;
  private final double full;
  private final double ceiling;
  private final double busy;

  private Outlooks(QueueHistory past, Knee knee, double link, double full) {
    this.past = past;
    this.knee = knee;
    this.link = link;
    this.full = full;
    ceiling = Ceiling.of(past, link);
    busy = past.busy(past.time()) / link;
  }

  /** Returns the outlook, whose hours start at a time; nothing before the first whole step. */
  static Optional<LoadOutlook> of(
      QueueHistory past, Knee knee, LinkFit link, double full, double from) {
    Require.that(full > 0 && full <= 1, "full must be above 0, and at most 100%");
    return Double.isNaN(past.time())
        ? Optional.empty()
        : Optional.of(new Outlooks(past, knee, 8 * link.bytesPerSecond(), full).from(from));
  }

  private LoadOutlook from(double from) {
    double[] weeks = past.busyWeeks();
    Optional<MonthsAhead> paths = MonthsAhead.of(past, weeks);
    List<LoadOutlook.Hour> hours = hours(from);
    // Less than a day says nothing of the busy hours.
    boolean fullNow = !hours.isEmpty() && (busy >= full || !Double.isNaN(ceiling));
    double[] filling =
        fullNow
            ? new double[MonthsAhead.PATHS]
            : paths.map(each -> each.weeksToPass(full * link)).orElse(new double[0]);
    DoubleUnaryOperator days =
        chance ->
            filling.length == 0
                ? Double.NaN
                : 7 * filling[(int) Math.round(chance * filling.length) - 1];
    List<LoadOutlook.Week> ahead = paths.map(each -> ahead(each, filling)).orElse(List.of());
    return new LoadOutlook(
        past.time(),
        link,
        MonthsAhead.knownWeeks(past),
        busy,
        knee.load(0.5),
        paths.map(each -> Math.expm1(MONTH_WEEKS * each.growthPerWeek())).orElse(Double.NaN),
        paths.map(each -> MONTH_WEEKS * each.growthError()).orElse(Double.NaN),
        new LoadOutlook.Days(
            days.applyAsDouble(0.1), days.applyAsDouble(0.5), days.applyAsDouble(0.9)),
        IntStream.range(-WeekAhead.HOURS, 0)
            .mapToObj(
                hour ->
                    past.slots.mean(Figure.LOAD, from + hour * HOUR, from + (hour + 1) * HOUR)
                        / link)
            .toList(),
        hours,
        new LoadOutlook.Months(
            full,
            Arrays.stream(weeks).mapToObj(week -> week / link).toList(),
            ahead,
            Double.isNaN(ceiling)
                ? paths.map(each -> reason(each, ahead)).orElse(Reason.NONE)
                : Reason.CEILING),
        ceiling);
  }

  private List<LoadOutlook.Week> ahead(MonthsAhead paths, double[] filling) {
    return IntStream.rangeClosed(1, YEAR_WEEKS)
        .mapToObj(
            week -> {
              double[] band = paths.busy(week, 0.1, 0.5, 0.9);
              double chance =
                  (double) Arrays.stream(filling).filter(each -> each <= week).count()
                      / filling.length;
              return new LoadOutlook.Week(
                  7 * week, chance, band[0] / link, band[1] / link, band[2] / link);
            })
        .toList();
  }

  private Reason reason(MonthsAhead paths, List<LoadOutlook.Week> ahead) {
    if (ahead.get(YEAR_WEEKS - 1).fullProbability() < UNLIKELY) {
      return Reason.NONE;
    }
    if (paths.steppedUp()) {
      return Reason.STEP;
    }
    return QUARTER_WEEKS * paths.growthPerWeek() > paths.shock()
        ? Reason.GROWTH
        : paths.shock() > WIDE ? Reason.SWINGS : Reason.LITTLE_ROOM;
  }

  private List<LoadOutlook.Hour> hours(double from) {
    double now = past.time();
    if (past.slots.loads(now - DAY, now).length * LoadHistory.SLOT_SECONDS < 0.9 * DAY
        && Double.isNaN(past.slots.mean(Figure.LOAD, now - WEEK, now))) {
      return List.of();
    }
    WeekAhead week = new WeekAhead(past);
    double peakRatio = week.peakRatio();
    double steps = Knee.nearPeak(HOUR / past.stepSeconds());
    double most = Double.isNaN(ceiling) ? Double.POSITIVE_INFINITY : ceiling;
    List<LoadOutlook.Hour> hours = new ArrayList<>();
    for (int lead = 0; lead < WeekAhead.HOURS; lead++) {
      WeekAhead.Hour hour = week.hour(lead, from + lead * HOUR);
      double chance =
          hour.expect()
              .applyAsDouble(
                  load ->
                      Ceiling.reached(load, most)
                          ? 1
                          : knee.chance(load * peakRatio / link, steps));
      hours.add(
          new LoadOutlook.Hour(
              from + lead * HOUR,
              Math.min(most, hour.load()) / link,
              Math.min(most, hour.low()) / link,
              Math.min(most, hour.high()) / link,
              Math.min(1, chance)));
    }
    return hours;
  }
}
