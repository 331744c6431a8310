package org.queuecast.forecast;

import static org.queuecast.forecast.Almanac.DAY;
import static org.queuecast.forecast.Almanac.HOUR;
import static org.queuecast.forecast.Almanac.WEEK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.queuecast.forecast.Almanac.Figure;

/**
 * Forecasts single hours up to a week ahead.
 *
 * <p>It keeps nothing: it is trained when it is made, by forecasting the almanac's last two weeks
 * from points within them. Hours that are near and hours that are far have mixes of their own.
 */
final class WeekAhead {
  /** The leads, in hours, at which the next mix takes over. */
  private static final int[] LEADS = {2, 8, 36, 168};

  /** The backtest starts this many hours apart, which is no divisor of a day. */
  private static final int ORIGIN_HOURS = 13;

  private static final int ORIGINS = 26;

  /** The starting weights of the parts of {@link Origin#parts}. Most links follow the week. */
  private static final float[] FAVOUR = {6, 3, 1, 3, 2, 1, 1, 1, 1};

  /** Hours of one backtest are alike, so each counts for a third, and recent ones for more. */
  private static final Lesson LESSON = new Lesson(0.3, 0.995);

  private static final int LATEST = 6;

  /**
   * The band ends this far above the month's busiest hour. Errors that come from a holiday in the
   * past week would otherwise put it at loads that the link has never come near.
   */
  private static final double BEYOND_RECORD = 1.2;

  private static final double PULL = 10;
  private static final double OUTLIER = 3;

  private final LongTerm past;
  private final Mix[] mixes = new Mix[LEADS.length];
  private final Spread[] spreads = new Spread[LEADS.length];
  private final Origin present;
  private final double unit;

  /** What was known at one time. */
  private final class Origin {
    final double now;
    final double latest;
    final double lastDay;
    final double lastWeek;

    /** How the last two hours, and the last three days, compare with their usual selves. */
    final double hoursRatio;

    final double daysRatio;

    Origin(double now) {
      this.now = now;
      lastDay = or(load(now - DAY, now), load(now - WEEK, now));
      latest = or(load(now - HOUR, now), lastDay);
      lastWeek = or(load(now - WEEK, now), lastDay);
      hoursRatio = ratio(2 * HOUR);
      daysRatio = ratio(3 * DAY);
    }

    private double ratio(double seconds) {
      double quiet = 0.1 * lastWeek + 1;
      return or(
          Math.max(
              1 / 3.0,
              Math.min(
                  3,
                  (load(now - seconds, now) + quiet)
                      / (past.days.usual(now - seconds, now) + quiet))),
          1);
    }

    float[] parts(double from) {
      double[] byDay = PastDays.withoutOneOffs(past.days.all(Figure.LOAD, from, from + HOUR, now));
      double recent =
          or(
              Arrays.stream(byDay).filter(Double::isFinite).limit(7).average().orElse(Double.NaN),
              lastDay);
      double usual =
          or(PastDays.median(new double[] {byDay[7], byDay[14], byDay[21], byDay[28]}), recent);
      return new float[] {
        (float) usual,
        (float) or(Likeness.newest(byDay, 7), recent),
        (float) recent,
        (float) (usual * daysRatio),
        (float) (usual * hoursRatio),
        (float) (recent * (lastDay + 1) / (lastWeek + 1)),
        (float) latest,
        (float) lastDay,
        (float) lastWeek
      };
    }
  }

  /** Trains on a past whose last day, or else last week, is known. */
  WeekAhead(LongTerm past) {
    this.past = past;
    present = new Origin(past.time());
    unit = present.lastWeek + 1;
    Arrays.setAll(mixes, k -> new Mix(FAVOUR, PULL, OUTLIER));
    Arrays.setAll(spreads, k -> new Spread());
    boolean weekly = !Double.isNaN(past.days.usual(past.time() - 3 * DAY, past.time()));
    for (int k = ORIGINS; k >= 1; k--) {
      Origin origin = new Origin(past.time() - k * ORIGIN_HOURS * HOUR);
      // What was forecast before a week was known says little of what can be forecast now.
      if (Double.isNaN(origin.lastDay)
          || (weekly && Double.isNaN(load(origin.now - WEEK, origin.now - WEEK + DAY)))) {
        continue;
      }
      for (int lead = 0;
          lead < Math.min(LEADS[LEADS.length - 1], k * ORIGIN_HOURS);
          lead += 1 + Math.min(6, lead / 4)) {
        learn(origin, lead);
      }
    }
  }

  private void learn(Origin origin, int lead) {
    double from = origin.now + lead * HOUR;
    double outcome = load(from, from + HOUR);
    if (!Double.isNaN(outcome)) {
      float[] parts = origin.parts(from);
      spreads[range(lead)].learn(guess(lead, parts), outcome, LESSON);
      mixes[range(lead)].learn(parts, outcome, unit, LESSON);
    }
  }

  private Spread.Guess guess(int lead, float[] parts) {
    Mix mix = mixes[range(lead)];
    return spreads[range(lead)].guess(
        mix.of(parts), parts[LATEST], unit, mix.disagreement(parts, unit));
  }

  /** Returns the hours from a time on, as shares of a link. */
  List<LoadOutlook.Hour> hours(double from, double linkBitsPerSecond) {
    double peakRatio = peakRatio();
    double record =
        IntStream.range(0, PastDays.DAYS * 24)
            .mapToDouble(
                hour -> or(load(past.time() - (hour + 1) * HOUR, past.time() - hour * HOUR), 0))
            .max()
            .orElseThrow();
    double steps = Knee.nearPeak(HOUR / past.stepSeconds());
    List<LoadOutlook.Hour> hours = new ArrayList<>();
    for (int lead = 0; lead < LEADS[LEADS.length - 1]; lead++) {
      float[] parts = present.parts(from + lead * HOUR);
      Spread spread = spreads[range(lead)];
      Spread.Guess guess = guess(lead, parts);
      hours.add(
          new LoadOutlook.Hour(
              from + lead * HOUR,
              mixes[range(lead)].of(parts) / linkBitsPerSecond,
              spread.low(guess) / linkBitsPerSecond,
              Math.min(
                      spread.high(guess),
                      BEYOND_RECORD * Math.max(record, mixes[range(lead)].of(parts)))
                  / linkBitsPerSecond,
              spread.expect(
                  guess,
                  load -> past.congestion.chance(load * peakRatio / linkBitsPerSecond, steps))));
    }
    return hours;
  }

  /** Returns how far the busiest step of a busy hour lies above that hour's mean. */
  private double peakRatio() {
    double peaks = 1;
    double means = 1;
    for (double end = past.time(); end > past.time() - WEEK; end -= HOUR) {
      double mean = load(end - HOUR, end);
      peaks += or(mean * mean * past.days.then(Figure.PEAK, end - HOUR, end, 0), 0);
      means += or(mean * mean * mean, 0);
    }
    return Math.max(1, peaks / means);
  }

  private double load(double from, double to) {
    return past.days.then(Figure.LOAD, from, to, 0);
  }

  private static int range(int lead) {
    int range = 0;
    while (lead >= LEADS[range]) {
      range++;
    }
    return range;
  }

  private static double or(double value, double otherwise) {
    return Double.isNaN(value) ? otherwise : value;
  }
}
