package org.queuecast.forecast.history;

import static org.queuecast.forecast.history.LoadHistory.DAY;
import static org.queuecast.forecast.history.LoadHistory.HOUR;

import java.util.Arrays;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.LoadHistory.Figure;

/**
 * The same hours on each of the last 28 days, as they would look today.
 *
 * <p>Two kinds of break make the past misleading: the clocks change, and the load moves to another
 * level for good, as after rerouting. Both are found from the traffic itself, so no time zone is
 * needed, and the days before a break are read shifted or scaled.
 */
public final class PastDays {
  public static final int DAYS = 28;

  /** A level has moved when this many days in a row agree on it. Fewer may be a holiday. */
  private static final int DAYS_OF_NEW_LEVEL = 3;

  /**
   * The least move, as a logarithm. Smaller ones are left to the forecasts that follow the level.
   */
  private static final double LEAST_MOVE = 0.2;

  /** Those days agree if their moves lie within this share of the move. */
  private static final double MOST_DISAGREEMENT = 0.5;

  /** The clocks have changed when two days in a row fit this much better an hour off. */
  private static final double CLEARLY_BETTER = 0.5;

  /** Among at least so many days, one that is this many times the next highest is one-off. */
  private static final int LEAST_DAYS = 14;

  private static final double ONE_OFF = 1.4;

  /** Most links never move to a new level, and share this ring. */
  private static final float[] UNSCALED = new float[DAYS + 4];

  static {
    Arrays.fill(UNSCALED, 1);
  }

  public final LoadHistory slots;

  /** By day since 1970, in a ring: what that day's load is multiplied by. */
  private float[] scales = UNSCALED;

  private long today = Long.MIN_VALUE;
  private double movedOn = -1e9;
  private double lastMove = 1;
  private double clocksChangedAt = -1e18;
  private double clockShift;

  public PastDays(LoadHistory slots) {
    this.slots = slots;
  }

  /**
   * Looks for breaks, if a day has ended since the last call. Only steps of an hour or less can
   * show a change of the clocks.
   */
  public void advance(double now, boolean byTheHour) {
    long day = (long) Math.floor(now / DAY);
    if (day <= today && day > today - DAYS) {
      return;
    }
    for (int k = 0;
        scales != UNSCALED && k < scales.length && (day - k > today || day < today);
        k++) {
      scales[Math.floorMod(day - k, scales.length)] = 1;
    }
    today = day;
    findNewLevel((double) day * DAY);
    if (byTheHour) {
      findClockChange((double) day * DAY);
    }
  }

  /** Returns a figure over the given times so many days ago, or NaN. */
  public double then(Figure figure, double from, double to, int daysAgo) {
    double lag = daysAgo * DAY;
    lag += from - lag < clocksChangedAt && from >= clocksChangedAt ? clockShift : 0;
    double value =
        figure.highest()
            ? slots.max(figure, from - lag, to - lag)
            : slots.mean(figure, from - lag, to - lag);
    return figure == Figure.LOAD || figure == Figure.PEAK
        ? value * adjustment((from + to) / 2 - lag)
        : value;
  }

  /** Returns a figure for each past day, by its number. A day that has not ended is NaN. */
  public double[] all(Figure figure, double from, double to, double now) {
    double[] byDay = new double[DAYS + 1];
    byDay[0] = Double.NaN;
    for (int day = 1; day <= DAYS; day++) {
      byDay[day] = to - day * DAY <= now + 1 ? then(figure, from, to, day) : Double.NaN;
    }
    return byDay;
  }

  /**
   * Returns loads by day without a one-off event: a day far above every other. The last few days
   * may be a new level, and stay. So do quiet days: holidays come in runs.
   */
  public static double[] withoutOneOffs(double[] byDay) {
    int top = 0;
    double highest = 0;
    double second = 0;
    int known = 0;
    for (int day = 1; day <= DAYS; day++) {
      known += Double.isNaN(byDay[day]) ? 0 : 1;
      if (byDay[day] > highest) {
        second = highest;
        highest = byDay[day];
        top = day;
      } else if (byDay[day] > second) {
        second = byDay[day];
      }
    }
    if (known < LEAST_DAYS || top <= DAYS_OF_NEW_LEVEL || highest < ONE_OFF * second) {
      return byDay;
    }
    double[] typical = byDay.clone();
    typical[top] = Double.NaN;
    return typical;
  }

  /** Returns the median load over the given times on the same weekday of past weeks, or NaN. */
  public double usual(double from, double to) {
    double[] weeks = new double[DAYS / 7];
    Arrays.setAll(weeks, week -> then(Figure.LOAD, from, to, 7 * (week + 1)));
    return median(weeks);
  }

  /** Returns the median of the values that are known, or NaN. It sorts them. */
  public static double median(double[] values) {
    Arrays.sort(values);
    int known = 0;
    while (known < values.length && !Double.isNaN(values[known])) {
      known++;
    }
    return known == 0 ? Double.NaN : (values[(known - 1) / 2] + values[known / 2]) / 2;
  }

  /** Returns what the load at a past time is multiplied by. */
  public double adjustment(double time) {
    return scales[Math.floorMod((long) Math.floor(time / DAY), scales.length)];
  }

  private void findNewLevel(double midnight) {
    double[] moves = new double[DAYS_OF_NEW_LEVEL];
    Arrays.setAll(
        moves,
        k -> {
          double from = midnight - (k + 1) * DAY;
          return Math.log(
              (then(Figure.LOAD, from, from + DAY, 0) + 1) / (usual(from, from + DAY) + 1));
        });
    double back = Math.log(lastMove);
    if ((double) today - movedOn < 7 && Math.abs(moves[0] + back) < Math.abs(back) / 3) {
      // It was an event that has passed.
      scaleBefore((long) movedOn - DAYS_OF_NEW_LEVEL, 1 / lastMove);
      movedOn = -1e9;
      return;
    }
    double move = median(moves);
    if (Math.abs(move) > LEAST_MOVE
        && moves[moves.length - 1] - moves[0] < MOST_DISAGREEMENT * Math.abs(move)
        && (double) today - movedOn >= DAYS_OF_NEW_LEVEL) {
      movedOn = (double) today;
      lastMove = Math.exp(move);
      scaleBefore(today - DAYS_OF_NEW_LEVEL, lastMove);
    }
  }

  private void scaleBefore(long day, double factor) {
    scales = scales.clone();
    for (long each = today - scales.length + 1; each < day; each++) {
      scales[Math.floorMod(each, scales.length)] *= (float) factor;
    }
  }

  private void findClockChange(double midnight) {
    if (midnight - clocksChangedAt < DAYS * DAY) {
      return;
    }
    double[][] misfits = {misfits(midnight - DAY), misfits(midnight - 2 * DAY)};
    for (int side : new int[] {0, 2}) {
      if (Arrays.stream(misfits).allMatch(day -> day[side] < CLEARLY_BETTER * day[1])) {
        clocksChangedAt = midnight - 2 * DAY;
        clockShift = (1 - side) * HOUR;
      }
    }
  }

  /** Returns how ill a day's shape fits the usual one an hour earlier, at the time, and later. */
  private double[] misfits(double start) {
    double[] usual = new double[26];
    Arrays.setAll(usual, k -> Math.log1p(usual(start + (k - 1) * HOUR, start + k * HOUR)));
    double[] sums = new double[3];
    double[] squares = new double[3];
    for (int hour = 0; hour < 24; hour++) {
      double load = slots.mean(Figure.LOAD, start + hour * HOUR, start + (hour + 1) * HOUR);
      for (int side = 0; side < 3; side++) {
        double off = Math.log1p(load) - usual[hour + side];
        sums[side] += off;
        squares[side] += off * off;
      }
    }
    Arrays.setAll(squares, side -> squares[side] - sums[side] * sums[side] / 24);
    return squares;
  }

  public void visit(Snapshot snapshot) {
    float[] saved = scales.clone();
    snapshot.array("scales", saved);
    if (snapshot.restoring()) {
      scales = Arrays.equals(saved, UNSCALED) ? UNSCALED : saved;
    }
    today = (long) snapshot.value("today", (double) today);
    movedOn = snapshot.value("movedOn", movedOn);
    lastMove = snapshot.value("lastMove", lastMove);
    clocksChangedAt = snapshot.value("clocksChangedAt", clocksChangedAt);
    clockShift = snapshot.value("clockShift", clockShift);
  }
}
