package org.queuecast.forecast.load;

import static org.queuecast.forecast.history.LoadHistory.DAY;
import static org.queuecast.forecast.history.LoadHistory.HOUR;
import static org.queuecast.forecast.history.LoadHistory.WEEK;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.queuecast.forecast.history.AnalogueDays;
import org.queuecast.forecast.history.LoadHistory.Figure;
import org.queuecast.forecast.history.PastDays;
import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.mix.Discount;

/**
 * Forecasts single hours up to a week ahead.
 *
 * <p>It keeps nothing: it is trained when it is made, by forecasting the last two weeks from points
 * within them. Hours that are near and hours that are far have mixers of their own.
 */
public final class WeekAhead {
  /** The hours that it looks ahead. */
  public static final int HOURS = 168;

  /** The leads, in hours, at which the next mixer takes over. */
  private static final int[] LEADS = {2, 8, 36, HOURS};

  /** The training starts this many hours apart, which is no divisor of a day. */
  private static final int ORIGIN_HOURS = 13;

  private static final int ORIGINS = 26;

  /** Hours of one origin are alike, so each counts for a tenth, and recent ones for more. */
  private static final Discount DISCOUNT = new Discount(0.1, 0.997);

  /**
   * The band ends this far above the month's busiest hour. Errors that come from a holiday in the
   * past week would otherwise put it at loads that the link has never come near.
   */
  private static final double BEYOND_RECORD = 1.2;

  /**
   * The quantiles of past errors that bound the band. They were made in the two weeks that the
   * mixers learnt from, so they are too small, most of all downwards, where outages lie.
   */
  private static final double LOW = 0.025;

  private static final double HIGH = 0.95;

  /**
   * The band is moved this far towards the range of the month's same hours, once so many are known.
   */
  private static final double SAME_HOURS_WEIGHT = 0.25;

  private static final int LEAST_SAME_HOURS = 14;
  private static final int MEDIAN_DAYS = 14;

  /**
   * The last days scale the usual ones by at most these factors. A rise is oftener a passing
   * transfer.
   */
  private static final double LEAST_RATIO = 1 / 3.0;

  private static final double MOST_RATIO = 1.5;

  /** Most links follow the week, so those predictors start with more weight. */
  private static final Ensemble<Origin> PREDICTORS =
      Ensemble.of(
          List.of(
              LoadPredictor.of("weekday-median", 6, origin -> origin.weekday),
              LoadPredictor.of("last-week", 3, origin -> origin.weekAgo),
              LoadPredictor.of("last-days", 1, origin -> origin.recentDays),
              LoadPredictor.of("weekday-by-days", 3, origin -> origin.weekday * origin.daysRatio),
              LoadPredictor.of("weekday-by-hours", 2, origin -> origin.weekday * origin.hoursRatio),
              LoadPredictor.of(
                  "last-days-scaled",
                  1,
                  origin -> origin.recentDays * (origin.lastDay + 1) / (origin.lastWeek + 1)),
              LoadPredictor.of("last-hour", 1, origin -> origin.latest),
              LoadPredictor.of("day-mean", 1, origin -> origin.lastDay),
              LoadPredictor.of("month-days", 6, origin -> origin.allDays),
              LoadPredictor.of("days-median", 8, origin -> origin.medianDay),
              LoadPredictor.of("week-mean", 1, origin -> origin.lastWeek)));

  /** An hour's mean load in bits a second, its band, and the mean of any function of it. */
  public record Hour(
      double load, double low, double high, ToDoubleFunction<DoubleUnaryOperator> expect) {}

  private final QueueHistory past;
  private final LoadForecaster[] forecasters = new LoadForecaster[LEADS.length];
  private final double usualLoad;
  private final double record;
  private final Origin present;

  /**
   * Many forecasts read the same hour on the past days. The key is its start, in seconds from now.
   */
  private final Map<Long, double[]> sameHours = new HashMap<>();

  /** What was known at one time, and of the one hour that is being predicted from it. */
  private final class Origin {
    final double now;
    final double latest;
    final double lastDay;
    final double lastWeek;

    /** How the last two hours, and the last two days, compare with their usual selves. */
    final double hoursRatio;

    final double daysRatio;
    double recentDays;
    double weekday;
    double weekAgo;
    double allDays;
    double medianDay;

    Origin(double now) {
      this.now = now;
      lastDay = or(load(now - DAY, now), load(now - WEEK, now));
      latest = or(load(now - HOUR, now), lastDay);
      lastWeek = or(load(now - WEEK, now), lastDay);

      hoursRatio = ratio(2 * HOUR);
      daysRatio = ratio(2 * DAY);
    }

    private double ratio(double seconds) {
      double quiet = 0.1 * lastWeek + 1;
      double ratio =
          (load(now - seconds, now) + quiet) / (past.days.usual(now - seconds, now) + quiet);
      return or(Math.max(LEAST_RATIO, Math.min(MOST_RATIO, ratio)), 1);
    }

    LoadForecaster.Prediction predict(int lead, double from) {
      double[] byDay = PastDays.withoutOneOffs(sameHours(from, now));
      recentDays =
          or(
              Arrays.stream(byDay).filter(Double::isFinite).limit(7).average().orElse(Double.NaN),
              lastDay);
      weekday =
          or(PastDays.median(new double[] {byDay[7], byDay[14], byDay[21], byDay[28]}), recentDays);
      medianDay =
          or(
              PastDays.median(
                  Arrays.stream(byDay).filter(Double::isFinite).limit(MEDIAN_DAYS).toArray()),
              lastDay);
      allDays =
          or(Arrays.stream(byDay).filter(Double::isFinite).average().orElse(Double.NaN), lastDay);
      weekAgo = or(AnalogueDays.newest(byDay, 7), recentDays);
      return forecaster(lead).predict(PREDICTORS.predict(this), latest, usualLoad);
    }
  }

  /** Trains on a past whose last day, or else last week, is known. */
  public WeekAhead(QueueHistory past) {
    this.past = past;
    present = new Origin(past.time());
    usualLoad = present.lastWeek;
    record =
        IntStream.range(0, PastDays.DAYS * 24)
            .mapToDouble(
                hour -> or(load(past.time() - (hour + 1) * HOUR, past.time() - hour * HOUR), 0))
            .max()
            .orElseThrow();
    Arrays.setAll(forecasters, k -> new LoadForecaster(PREDICTORS));
    boolean weekly = !Double.isNaN(past.days.usual(past.time() - 3 * DAY, past.time()));
    for (int k = ORIGINS; k >= 1; k--) {
      Origin origin = new Origin(past.time() - k * ORIGIN_HOURS * HOUR);
      // What was forecast before a week was known says little of what can be forecast now.
      if (Double.isNaN(origin.lastDay)
          || (weekly && Double.isNaN(load(origin.now - WEEK, origin.now - WEEK + DAY)))) {
        continue;
      }
      for (int lead = 0;
          lead < Math.min(HOURS, k * ORIGIN_HOURS);
          lead += 1 + Math.min(6, lead / 4)) {
        double from = origin.now + lead * HOUR;
        double outcome = load(from, from + HOUR);
        if (!Double.isNaN(outcome)) {
          forecaster(lead).learn(origin.predict(lead, from), outcome, DISCOUNT);
        }
      }
    }
  }

  /** Returns the hour that starts at a time, so many hours from now. */
  public Hour hour(int lead, double from) {
    LoadForecaster.Prediction made = present.predict(lead, from);
    ErrorDistribution errors = forecaster(lead).errors();
    double low = errors.quantile(made.estimate(), LOW);
    double high =
        Math.min(
            errors.quantile(made.estimate(), HIGH), BEYOND_RECORD * Math.max(record, made.value()));
    double[] same =
        IntStream.rangeClosed(-1, 1)
            .mapToObj(k -> sameHours(from + k * HOUR, past.time()))
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (same.length >= LEAST_SAME_HOURS) {
      double weight = SAME_HOURS_WEIGHT * Math.min(1, (lead + 1.0) / LEADS[1]);
      int edge = (int) (LOW * same.length);
      low += weight * (same[edge] - low);
      high += weight * (same[same.length - 1 - edge] - high);
    }
    return new Hour(
        made.value(),
        Math.min(made.value(), low),
        Math.max(made.value(), high),
        function -> errors.expect(made.estimate(), function));
  }

  /** Returns how far the busiest step of a busy hour lies above that hour's mean. */
  public double peakRatio() {
    double peaks = 1;
    double means = 1;
    for (double end = past.time(); end > past.time() - WEEK; end -= HOUR) {
      double mean = load(end - HOUR, end);
      peaks += or(mean * mean * past.days.then(Figure.PEAK, end - HOUR, end, 0), 0);
      means += or(mean * mean * mean, 0);
    }
    return Math.max(1, peaks / means);
  }

  /**
   * Returns the load of the hour from a time on each past day, as far as it was known at another.
   */
  private double[] sameHours(double from, double now) {
    double[] byDay =
        sameHours
            .computeIfAbsent(
                Math.round(from - past.time()),
                hour -> past.days.all(Figure.LOAD, from, from + HOUR, past.time()))
            .clone();
    for (int day = 1; day < byDay.length && from + HOUR - day * DAY > now + 1; day++) {
      byDay[day] = Double.NaN;
    }
    return byDay;
  }

  private double load(double from, double to) {
    return past.days.then(Figure.LOAD, from, to, 0);
  }

  private LoadForecaster forecaster(int lead) {
    int range = 0;
    while (lead >= LEADS[range]) {
      range++;
    }
    return forecasters[range];
  }

  private static double or(double value, double otherwise) {
    return Double.isNaN(value) ? otherwise : value;
  }
}
