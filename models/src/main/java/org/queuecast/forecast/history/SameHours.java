package org.queuecast.forecast.history;

import static org.queuecast.forecast.history.LoadHistory.DAY;

import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.LoadHistory.Figure;

/** The load at the same hours on each past day, as it was or adjusted to look like today. */
public final class SameHours {
  /** How a past day is made to look like today. */
  public enum Adjustment {
    /** It is taken as it was. */
    PLAIN,
    /** The present load, less that day's at this time, is added. */
    SHIFTED,
    /** It is multiplied by the load of the last 24 hours over that day's. */
    SCALED
  }

  /** A past day is scaled by at most this factor, either way. */
  private static final double MOST_SCALING = 3;

  /** This share of the usual load is added to both levels, so that a quiet day is no divisor. */
  private static final double QUIET = 0.1;

  private static final double[] NOT_READ = {};

  private final QueueHistory history;
  private final AnalogueDays analogues;
  private final float[] scales = new float[PastDays.DAYS + 1];
  private double comparedAt = Double.NaN;

  /** Creates a view of a history. */
  public SameHours(QueueHistory history) {
    this.history = history;
    analogues = new AnalogueDays(history.days);
  }

  /**
   * Follows the history after a step. Today is compared with the past days once a slot.
   *
   * @param rewritten whether the past itself has changed, as after an import
   */
  public void advance(boolean rewritten) {

    boolean fresh = Math.abs(history.time() - comparedAt) < LoadHistory.SLOT_SECONDS;
    if (Double.isNaN(history.time()) || (fresh && !rewritten)) {
      return;
    }
    double now = fresh ? comparedAt : history.time();
    comparedAt = now;
    analogues.compare(now);
    double[] then = read(Figure.LOAD, now - DAY, now);
    double level = history.days.then(Figure.LOAD, now - DAY, now, 0);
    double quiet = QUIET * level + 1;
    for (int day = 0; day < scales.length; day++) {
      double scale = (level + quiet) / (then[day] + quiet);
      scales[day] = (float) Math.max(1 / MOST_SCALING, Math.min(MOST_SCALING, scale));
    }
  }

  /** Returns the hours between two coming times. They hold until the next step. */
  public Span between(double from, double to) {
    return new Span(from, to);
  }

  /**
   * Some coming hours, as they were on past days. Several predictors read them, so it keeps what
   * was read.
   */
  public final class Span {
    private final double from;
    private final double to;
    private @Nullable Figure last;
    private double[] ofLast = NOT_READ;
    private double[] levels = NOT_READ;

    private Span(double from, double to) {
      this.from = from;
      this.to = to;
    }

    /** Returns the load over as long a time that has just ended, or NaN. */
    public double before() {
      return history.last(Figure.LOAD, to - from);
    }

    /** Sums up a figure over the past days. It is NaN if none is known. */
    public double predict(Figure figure, AnalogueDays.Selection selection, Adjustment adjustment) {
      if (to - DAY + LoadHistory.HOUR < history.earliest()) {
        return Double.NaN;
      }
      if (figure != last) {
        last = figure;
        ofLast = read(figure, from, to);
      }
      if (adjustment == Adjustment.SHIFTED && levels.length == 0) {
        levels = read(Figure.LOAD, history.time() - history.stepSeconds(), history.time());
      }
      double[] byDay = ofLast.clone();
      for (int day = 1; day < byDay.length && adjustment != Adjustment.PLAIN; day++) {
        byDay[day] =
            adjustment == Adjustment.SCALED
                ? byDay[day] * scales[day]
                : Math.max(0, byDay[day] + history.level() - levels[day]);
      }
      return analogues.sum(selection, byDay);
    }
  }

  /** Saves or restores when the days were compared, so that a restart changes no forecast. */
  public void visit(Snapshot snapshot) {
    comparedAt = snapshot.value("comparedAt", comparedAt);
  }

  private double[] read(Figure figure, double from, double to) {
    return PastDays.withoutOneOffs(history.days.all(figure, from, to, history.time()));
  }
}
