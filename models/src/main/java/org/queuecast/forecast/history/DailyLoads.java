package org.queuecast.forecast.history;

import static org.queuecast.forecast.history.LoadHistory.DAY;

import java.util.Arrays;
import org.queuecast.fit.Snapshot;

/**
 * The mean load on each day of the last year, and the busy load of the week before it, in bits a
 * second. Means are all that the old, coarse archives of other tools keep unbiased, so growth is
 * measured on them.
 */
public final class DailyLoads {
  public static final int WEEKS = 52;
  private static final int DAYS = 7 * WEEKS + 1;

  /** A day with less measured would show its time of day more than its level. */
  private static final double LEAST_SHARE = 0.8;

  /** A stored busy load is a float without its lowest bits, so that a double holds two exactly. */
  private static final int CODE_BITS = 26;

  private final float[] loads = new float[DAYS];
  private final float[] busy = new float[DAYS];
  private long today = Long.MIN_VALUE / 2;
  private double bits;
  private double seconds;

  public DailyLoads() {
    Arrays.fill(loads, Float.NaN);
    Arrays.fill(busy, Float.NaN);
  }

  public void add(Step step) {
    double from = Math.max(step.end - step.seconds, step.end - DAYS * DAY);
    for (long day = (long) Math.floor(from / DAY); (double) day * DAY < step.end; day++) {
      if (day < today && day > today - DAYS) {
        continue;
      }
      reach(day);
      double within = Math.min(step.end, (day + 1.0) * DAY) - Math.max(from, (double) day * DAY);
      bits += step.bitsPerSecond() * within;
      seconds += within;
      loads[Math.floorMod(day, DAYS)] =
          seconds >= LEAST_SHARE * DAY ? (float) (bits / seconds) : Float.NaN;
    }
  }

  private void reach(long day) {
    if (day == today) {
      return;
    }
    for (long k = 0; k < DAYS && (day < today || day - k > today); k++) {
      loads[Math.floorMod(day - k, DAYS)] = Float.NaN;
      busy[Math.floorMod(day - k, DAYS)] = Float.NaN;
    }
    today = day;
    bits = 0;
    seconds = 0;
  }

  /** Returns the load so many days before today, or NaN. */
  public double ago(int days) {
    return days < DAYS ? loads[Math.floorMod(today - days, DAYS)] : Double.NaN;
  }

  /** Returns the busy load of the week that ended as the day so many days ago began, or NaN. */
  public double busyAgo(int days) {
    return days < DAYS ? busy[Math.floorMod(today - days, DAYS)] : Double.NaN;
  }

  /** Notes the busy load of the week before today. */
  void noteBusy(double bitsPerSecond) {
    busy[Math.floorMod(today, DAYS)] = (float) bitsPerSecond;
  }

  /** Takes from another the days that this one does not know, and returns how many. */
  public int fillFrom(DailyLoads other) {
    reach(Math.max(today, other.today));
    int filled = 0;
    for (long day = today - DAYS + 1; day <= other.today; day++) {
      int at = Math.floorMod(day, DAYS);
      if (Float.isNaN(loads[at]) && !Float.isNaN(other.loads[at])) {
        loads[at] = other.loads[at];
        busy[at] = other.busy[at];
        filled++;
      }
    }
    return filled;
  }

  public void visit(Snapshot snapshot) {
    snapshot.array("loads", loads);
    visitBusy(snapshot);
    today = (long) snapshot.value("today", (double) today);
    bits = snapshot.value("bits", bits);
    seconds = snapshot.value("seconds", seconds);
  }

  private void visitBusy(Snapshot snapshot) {
    double[] packed = new double[(DAYS + 1) / 2];
    for (int k = 0; k < DAYS; k++) {
      packed[k / 2] +=
          (double)
              ((long) (Float.floatToIntBits(busy[k]) >>> (Float.SIZE - CODE_BITS))
                  << (k % 2 * CODE_BITS));
    }
    snapshot.array("busy", packed);
    for (int k = 0; k < DAYS; k++) {
      busy[k] =
          Float.intBitsToFloat(
              (int) ((long) packed[k / 2] >> (k % 2 * CODE_BITS)) << (Float.SIZE - CODE_BITS));
    }
  }
}
