package org.queuecast.forecast;

import static org.queuecast.forecast.Almanac.DAY;

import java.util.Arrays;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.Almanac.Figure;
import org.queuecast.forecast.Likeness.Sense;

/**
 * Forecasts the mean load over one long horizon, or its peak, in bits a second.
 *
 * <p>It mixes moving averages with the same hours on past days. Those are summed up in each {@link
 * Sense}, and each sum is taken as it was, shifted to the present load, and scaled to today's
 * level.
 */
final class LoadForecaster {
  private static final Sense[] SENSES = Sense.values();
  private static final int FORMS = 3;
  private static final int PLAIN = Averages.COUNT + 2;
  static final int PARTS = PLAIN + FORMS * SENSES.length;

  /** Most links follow the week, so until outcomes say otherwise those forecasts count for more. */
  private static final float WEEKLY_FAVOUR = 3;

  private static final float UNADJUSTED_FAVOUR = 2;
  private static final float[] FAVOUR = favour();

  /** The {@link Mix}'s trust in merit, and where it starts to discount one-off events. */
  private static final double PULL = 10;

  private static final double OUTLIER = 2;

  /** A past day is scaled by at most this factor, either way. */
  private static final double MOST_SCALING = 3;

  /** This share of the usual load is added to both levels, so that a quiet day is no divisor. */
  private static final double QUIET = 0.1;

  /** A forecast, with the parts that it was mixed from. */
  @SuppressWarnings("ArrayRecordComponent")
  record Made(float[] parts, double value, Spread.Guess guess) {}

  /**
   * What the past days must be adjusted by to look like today.
   *
   * @param shifts by day, the present load less that day's at this time
   * @param scales by day, the load of the last 24 hours over that day's
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Today(double[] shifts, double[] scales) {
    static Today of(LongTerm past) {
      double now = past.time();
      double[] shifts =
          PastDays.withoutOneOffs(past.days.all(Figure.LOAD, now - past.stepSeconds(), now, now));
      Arrays.setAll(shifts, day -> past.level() - shifts[day]);
      double[] scales = PastDays.withoutOneOffs(past.days.all(Figure.LOAD, now - DAY, now, now));
      double level = past.days.then(Figure.LOAD, now - DAY, now, 0);
      double quiet = QUIET * level + 1;
      Arrays.setAll(
          scales,
          day ->
              Math.max(
                  1 / MOST_SCALING,
                  Math.min(MOST_SCALING, (level + quiet) / (scales[day] + quiet))));
      return new Today(shifts, scales);
    }
  }

  final Mix mix = new Mix(FAVOUR, PULL, OUTLIER);
  final Spread spread = new Spread();

  private static float[] favour() {
    float[] favour = new float[PARTS];
    Arrays.fill(favour, 1);
    for (int k = 0; k < SENSES.length; k++) {
      Sense sense = SENSES[k];
      int at = PLAIN + FORMS * k;
      Arrays.fill(
          favour,
          at,
          at + FORMS,
          sense == Sense.LAST_DAYS || sense == Sense.SIMILAR ? 1 : WEEKLY_FAVOUR);
      favour[at] *= UNADJUSTED_FAVOUR;
    }
    return favour;
  }

  /**
   * Returns a forecast.
   *
   * @param averages moving averages of the load
   * @param ratio how much higher than the mean load the quantity usually is
   * @param last the quantity over the last horizon
   * @param other one more forecast to mix in
   * @param measured the quantity over the same hours on each past day
   */
  Made forecast(
      LongTerm past,
      Averages averages,
      double ratio,
      double last,
      double other,
      double[] measured) {
    double[] byDay = PastDays.withoutOneOffs(measured);
    float[] parts = new float[PARTS];
    int at = 0;
    for (int k = 0; k < Averages.COUNT; k++) {
      parts[at++] = (float) (averages.get(k) * ratio);
    }
    parts[at++] = (float) (Double.isNaN(last) ? parts[Averages.RECENT] : last);
    parts[at++] = (float) other;
    Today today = past.today();
    double[][] forms = {byDay, new double[byDay.length], new double[byDay.length]};
    Arrays.setAll(forms[1], day -> Math.max(0, byDay[day] + today.shifts()[day]));
    Arrays.setAll(forms[2], day -> byDay[day] * today.scales()[day]);
    // On the first day, moving averages stand in.
    float[] otherwise = {parts[Averages.RECENT + 1], parts[0], parts[Averages.RECENT]};
    for (Sense sense : SENSES) {
      for (int form = 0; form < FORMS; form++) {
        double value = past.likeness.sum(sense, forms[form]);
        parts[at++] = Double.isNaN(value) ? otherwise[form] : (float) value;
      }
    }
    double value = mix.of(parts);
    // The unit keeps up with a link that wakes from idleness.
    double unit = Math.max(averages.get(Averages.USUAL) * ratio, QUIET * value) + 1;
    return new Made(
        parts, value, spread.guess(value, parts[1], unit, mix.disagreement(parts, unit)));
  }

  /** Learns from an outcome. Errors grow with the root of the load, and are measured so. */
  void learn(Made made, double outcome, Lesson lesson) {
    double usual = Math.max(made.guess().unit(), QUIET * outcome);
    mix.learn(made.parts(), outcome, usual * Math.sqrt(made.value() / usual + QUIET), lesson);
    spread.learn(made.guess(), outcome, lesson);
  }

  void visit(Snapshot snapshot) {
    mix.visit(snapshot.part("mix"));
    spread.visit(snapshot.part("spread"));
  }
}
