package org.queuecast.forecast.history;

import static org.queuecast.forecast.history.LoadHistory.DAY;
import static org.queuecast.forecast.history.LoadHistory.HOUR;
import static org.queuecast.forecast.history.PastDays.DAYS;

import java.util.Arrays;
import org.queuecast.forecast.history.LoadHistory.Figure;

/** How much each past day has to say about today, chosen in several ways. */
public final class AnalogueDays {
  /** The ways to sum up the past days. */
  public enum Selection {

    /** The same weekday, a week ago. */
    LAST_WEEK,

    /** The median of the same weekday, which a holiday or a one-off event does not move. */
    WEEKDAY_MEDIAN,
    /** The days whose last hours were most like today's. */
    SIMILAR,
    /** The days of the same kind, such as working days, and of those the similar ones. */
    SAME_KIND
  }

  /** The edges, in hours ago, of the stretches that are compared. Each counts alike. */
  private static final double[] EDGES = {0, 1, 2, 4, 6, 10, 16, 24};

  /** A day counts by the inverse of its squared distance, to this power. */
  private static final double SHARPNESS = 3;

  /** The share of a difference in level that is forgiven, so that shape counts for more. */
  private static final double LEVEL_FORGIVEN = 0.5;

  private static final double HALF_LIFE_DAYS = 10;

  /** Weekdays whose usual loads differ by this logarithm are of different kinds. */
  private static final double KIND_WIDTH = 0.15;

  /** Among days of one kind, the same weekday counts this many times over. */
  private static final double SAME_WEEKDAY = 2;

  /** Days that differ by under 4.5% are equally alike. */
  private static final double LEAST_DISTANCE = 0.002;

  /** A day's kind is judged on the 24 hours that began this long before the time of day. */
  private static final double LEAD_HOURS = 6;

  private final PastDays days;
  private final float[] similar = new float[DAYS + 1];

  /** The logarithm of the usual load of the day that starts about now, a day earlier, and so on. */
  private final float[] usualLevels = new float[7];

  public AnalogueDays(PastDays days) {
    this.days = days;
  }

  /** Compares the days with the one that ends at a time. */
  public void compare(double now) {
    double[] today = new double[EDGES.length - 1];
    Arrays.setAll(today, k -> stretch(now, k, 0));
    for (int day = 1; day <= DAYS; day++) {
      double sum = 0;
      double squares = 0;
      int count = 0;
      for (int k = 0; k < today.length; k++) {
        double off = today[k] - stretch(now, k, day);
        if (!Double.isNaN(off)) {
          sum += off;
          squares += off * off;
          count++;
        }
      }
      double distance = count < 2 ? 1 : (squares - LEVEL_FORGIVEN * sum * sum / count) / count;
      similar[day] =
          (float)
              (Math.pow(distance + LEAST_DISTANCE, -SHARPNESS)
                  * Math.pow(0.5, day / HALF_LIFE_DAYS));
    }
    for (int day = 0; day < 7; day++) {
      double start = now - day * DAY - LEAD_HOURS * HOUR;
      usualLevels[day] = (float) Math.log1p(days.usual(start, start + DAY));
    }
  }

  private double stretch(double now, int k, int daysAgo) {
    return Math.log1p(
        days.then(Figure.LOAD, now - EDGES[k + 1] * HOUR, now - EDGES[k] * HOUR, daysAgo));
  }

  /**
   * Sums up a value of each past day, of which the unknown ones are NaN. Where a selection finds no
   * day, the similar days stand in. It is NaN if no day is known.
   */
  public double sum(Selection selection, double[] byDay) {
    double sum = strictly(selection, byDay);
    return Double.isNaN(sum) ? strictly(Selection.SIMILAR, byDay) : sum;
  }

  private double strictly(Selection selection, double[] byDay) {
    return switch (selection) {
      case LAST_WEEK -> newest(byDay, 7);
      case WEEKDAY_MEDIAN ->
          PastDays.median(new double[] {byDay[7], byDay[14], byDay[21], byDay[28]});
      default -> {
        double sum = 0;
        double weights = 0;
        for (int day = 1; day <= DAYS; day++) {
          double weight = Double.isNaN(byDay[day]) ? 0 : weight(selection, day);
          sum += weight > 0 ? weight * byDay[day] : 0;
          weights += weight;
        }
        yield sum / weights;
      }
    };
  }

  public static double newest(double[] byDay, int period) {
    for (int day = period; day <= DAYS; day += period) {
      if (!Double.isNaN(byDay[day])) {
        return byDay[day];
      }
    }
    return Double.NaN;
  }

  private double weight(Selection selection, int day) {
    return switch (selection) {
      case SIMILAR -> similar[day];
      default -> {
        double off = (usualLevels[day % 7] - usualLevels[0]) / KIND_WIDTH;
        double unlike = Double.isNaN(off) ? 1 : 1 + off * off;
        yield Math.sqrt(similar[day]) / (unlike * unlike) * (day % 7 == 0 ? SAME_WEEKDAY : 1);
      }
    };
  }
}
