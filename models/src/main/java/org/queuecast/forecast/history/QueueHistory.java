package org.queuecast.forecast.history;

import static org.queuecast.forecast.history.LoadHistory.DAY;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.LoadHistory.Figure;

/** What is remembered of a queue for weeks, which all its horizons and its outlook share. */
public final class QueueHistory {
  /** The present load is a mean over at least this long. */
  private static final double LEVEL_SECONDS = 60;

  /** A longer step, among much shorter ones, spans a gap in the polls. */
  private static final double LONGEST_POLL_SECONDS = 3 * 3600;

  /** Longer means flatten the busy hours, so an old archive gives no busy load of its own. */
  private static final double COARSEST_BUSY_SECONDS = 3700;

  /**
   * A step this far from the last may come from a wrong clock, until a day of steps has followed
   * it.
   */
  private static final double JUMP_SECONDS = 6 * 3600;

  public final LoadHistory slots = new LoadHistory();
  public final PastDays days = new PastDays(slots);
  public final DailyLoads daily = new DailyLoads();

  private double time = Double.NaN;
  private double stepSeconds;
  private double level;

  /**
   * What was known before a jump in time that is still in doubt, and the seconds measured since.
   */
  private @Nullable QueueHistory beforeJump;

  private double sinceJump;

  /** Figures of the whole month, which are counted again once an hour, if they are asked for. */
  private double countedAt = Double.NaN;

  private boolean uncounted;

  private double knownSeconds;
  private double earliest;
  private double highestLoad;
  private boolean congested;

  /** Takes a step, and returns whether it can be learnt from. */
  public boolean observe(Step step) {
    doubtJump(step);
    // The mean over a gap in the polls would pass for flat days.
    boolean spansGap =
        step.seconds > LONGEST_POLL_SECONDS && stepSeconds > 0 && step.seconds > 4 * stepSeconds;
    time = step.end;
    if (spansGap) {
      stepSeconds *= 2;
      return false;
    }
    stepSeconds = step.seconds;
    level += (step.bitsPerSecond() - level) * Math.min(1, step.seconds / LEVEL_SECONDS);
    slots.add(step);
    daily.add(step);
    boolean newDay = Math.floor(time / DAY) > Math.floor((time - step.seconds) / DAY);
    if (newDay && step.seconds <= COARSEST_BUSY_SECONDS) {
      daily.noteBusy(busy(time));
    }
    days.advance(time, step.seconds <= COARSEST_BUSY_SECONDS);
    if (!(Math.abs(time - countedAt) < 4 * LoadHistory.SLOT_SECONDS)) {
      countedAt = time;
      uncounted = true;
    }
    highestLoad = Math.max(highestLoad, step.bitsPerSecond());
    congested |= step.congested;
    return true;
  }

  /** A jump in time ages the past away. If the time comes back, so does the past. */
  private void doubtJump(Step step) {
    double start = step.end - step.seconds;
    QueueHistory before = beforeJump;
    if (Math.abs(start - time) > JUMP_SECONDS) {
      if (before == null) {
        QueueHistory kept = new QueueHistory();
        kept.copy(this);
        beforeJump = kept;
        sinceJump = 0;
      } else if (Math.abs(start - before.time) < Math.abs(start - time)) {
        copy(before);
      }
    }
    sinceJump += step.seconds;
    if (beforeJump != null && sinceJump > DAY) {
      beforeJump = null;
    }
  }

  private void copy(QueueHistory other) {
    Map<String, double[]> state = new HashMap<>();
    other.visit(Snapshot.into(state));
    countedAt = Double.NaN;
    visit(Snapshot.from(state));
  }

  private QueueHistory counted() {
    if (uncounted) {
      recount();
    }
    return this;
  }

  private void recount() {
    uncounted = false;
    countedAt = Double.isNaN(countedAt) ? time : countedAt;
    knownSeconds = slots.knownSeconds();
    earliest = slots.earliest();
    highestLoad = slots.highest(Figure.PEAK);
    congested = slots.highest(Figure.CONGESTED) > 0;
  }

  /**
   * Returns the busy load of the week that ends at a time: the 95th percentile of its known slots.
   */
  public double busy(double end) {
    return new Percentile(95)
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(slots.loads(end - LoadHistory.WEEK, end));
  }

  /**
   * Returns the busy load of each week of the last year, oldest first, from the first that is
   * known. A week that is mostly unknown is NaN. One that has only daily means is taken to have had
   * the same ratio of busy to mean load as the others.
   */
  public double[] busyWeeks() {
    double[] busy = new double[DailyLoads.WEEKS];
    double[] means = new double[busy.length];
    for (int ago = 0; ago < busy.length; ago++) {
      int first = 7 * ago + 1;
      double[] known =
          IntStream.range(first, first + 7)
              .mapToDouble(daily::ago)
              .filter(Double::isFinite)
              .toArray();
      double end = time - ago * LoadHistory.WEEK;
      boolean inSlots =
          ago < PastDays.DAYS / 7
              && !Double.isNaN(slots.mean(Figure.LOAD, end - LoadHistory.WEEK, end));
      int at = busy.length - 1 - ago;
      means[at] = known.length > 3 ? Arrays.stream(known).average().orElseThrow() : Double.NaN;
      busy[at] = inSlots ? busy(end) : known.length > 3 ? daily.busyAgo(7 * ago) : Double.NaN;
    }
    double ratio =
        PastDays.median(
            IntStream.range(0, busy.length).mapToDouble(k -> busy[k] / means[k]).toArray());
    return IntStream.range(0, busy.length)
        .mapToDouble(k -> Double.isNaN(busy[k]) ? ratio * means[k] : busy[k])
        .dropWhile(Double::isNaN)
        .toArray();
  }

  /** Returns a time before which no slot is known. */
  double earliest() {
    return counted().earliest;
  }

  /** Returns about how much of the last thirty days is known. */
  public double knownSeconds() {
    return counted().knownSeconds;
  }

  /** Returns the bits a second of their busiest step. */
  public double highestLoad() {
    return counted().highestLoad;
  }

  /** Returns whether any of their steps was congested. */
  public boolean wasCongested() {
    return counted().congested;
  }

  /** Returns the end of the last step, or NaN. */
  public double time() {
    return time;
  }

  /** Returns the length of the last step. */
  public double stepSeconds() {
    return stepSeconds;
  }

  /** Returns the present load, in bits a second. */
  public double level() {
    return level;
  }

  /** Returns a figure over the last so many seconds, or NaN if too little of them is known. */
  public double last(Figure figure, double seconds) {
    return days.then(figure, time - seconds, time, 0);
  }

  /**
   * Takes from another the times that this one does not know, and returns whether there were any.
   */
  public boolean fillFrom(QueueHistory other) {
    boolean filled = slots.fillFrom(other.slots) + daily.fillFrom(other.daily) > 0;
    if (filled && !(time >= other.time)) {
      time = other.time;
      stepSeconds = other.stepSeconds;
      level = other.level;
    }
    countedAt = time;
    recount();
    return filled;
  }

  /** Saves or restores what is remembered. */
  public void visit(Snapshot snapshot) {
    slots.visit(snapshot.part("almanac"));
    days.visit(snapshot.part("days"));
    daily.visit(snapshot.part("daily"));
    time = snapshot.value("time", time);
    stepSeconds = snapshot.value("stepSeconds", stepSeconds);
    level = snapshot.value("level", level);
    sinceJump = snapshot.value("sinceJump", sinceJump);
    if (snapshot.value("inDoubt", beforeJump == null ? 0 : 1) > 0) {
      beforeJump = Objects.requireNonNullElseGet(beforeJump, QueueHistory::new);
      beforeJump.visit(snapshot.part("beforeJump"));
    } else {
      beforeJump = null;
    }
    if (Double.isNaN(countedAt)) {
      recount();
    }
  }
}
