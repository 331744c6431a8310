package org.queuecast.forecast.load;

import java.util.Locale;
import org.queuecast.forecast.history.AnalogueDays.Selection;
import org.queuecast.forecast.history.LoadHistory.Figure;
import org.queuecast.forecast.history.SameHours.Adjustment;

/** Predicts from the same hours on a selection of past days. */
record Seasonal(Figure figure, Selection selection, Adjustment adjustment)
    implements LoadPredictor<Conditions> {
  /** Most links follow the week, so until outcomes say otherwise those days count for more. */
  private static final double WEEKLY_PRIOR = 3;

  /** So do the days as they were: an adjustment rests on a single reading. */
  private static final double PLAIN_PRIOR = 2;

  @Override
  public String name() {
    String name = (figure == Figure.PEAK ? "peak-" : "") + selection + "-" + adjustment;
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public double prior() {
    return (selection == Selection.SIMILAR ? 1 : WEEKLY_PRIOR)
        * (adjustment == Adjustment.PLAIN ? PLAIN_PRIOR : 1);
  }

  @Override
  public double predict(Conditions now) {
    return now.days().predict(figure, selection, adjustment);
  }
}
