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

  /** By how many days ago, as far back as any is known. */
  private float[] loads = {Float.NaN};

  private float[] busy = {Float.NaN};
  private long today = Long.MIN_VALUE / 2;
  private double bits;
  private double seconds;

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
      // Until then, a mean that was imported for today stays.
      if (seconds >= LEAST_SHARE * DAY) {
        loads[0] = (float) (bits / seconds);
      }
    }
  }

  private void reach(long day) {
    if (day == today) {
      return;
    }
    int passed = (int) (day < today ? DAYS : Math.min(DAYS, day - today));
    loads = aged(loads, passed);
    busy = aged(busy, passed);
    today = day;
    bits = 0;
    seconds = 0;
  }

  /** Returns figures as they stand so many days later. Those of over a year ago are gone. */
  private static float[] aged(float[] figures, int days) {
    int kept = Math.min(figures.length, DAYS - days);
    while (kept > 0 && Float.isNaN(figures[kept - 1])) {
      kept--;
    }
    float[] later = new float[kept == 0 ? 1 : days + kept];
    Arrays.fill(later, Float.NaN);
    System.arraycopy(figures, 0, later, later.length - kept, kept);
    return later;
  }

  private static float at(float[] figures, long daysAgo) {
    return daysAgo >= 0 && daysAgo < figures.length ? figures[(int) daysAgo] : Float.NaN;
  }

  /** Returns the load so many days before today, or NaN. */
  public double ago(int days) {
    return at(loads, days);
  }

  /** Returns the busy load of the week that ended as the day so many days ago began, or NaN. */
  public double busyAgo(int days) {
    return at(busy, days);
  }

  /** Notes the busy load of the week before today. */
  void noteBusy(double bitsPerSecond) {
    busy[0] = (float) bitsPerSecond;
  }

  /** Takes from another the days that this one does not know, and returns how many. */
  public int fillFrom(DailyLoads other) {
    reach(Math.max(today, other.today));
    float[] allLoads = new float[DAYS];
    float[] allBusy = new float[DAYS];
    int filled = 0;
    for (int ago = 0; ago < DAYS; ago++) {
      long theirs = ago - (today - other.today);
      boolean taken = Float.isNaN(at(loads, ago)) && !Float.isNaN(at(other.loads, theirs));
      allLoads[ago] = taken ? at(other.loads, theirs) : at(loads, ago);
      allBusy[ago] = taken ? at(other.busy, theirs) : at(busy, ago);
      filled += taken ? 1 : 0;
    }
    loads = aged(allLoads, 0);
    busy = aged(allBusy, 0);
    return filled;
  }

  public void visit(Snapshot snapshot) {
    today = (long) snapshot.value("today", (double) today);
    bits = snapshot.value("bits", bits);
    seconds = snapshot.value("seconds", seconds);
    float[] loadRing = turned(loads);
    float[] busyRing = turned(busy);
    snapshot.array("loads", loadRing);
    visitPacked(snapshot, busyRing);
    if (snapshot.restoring()) {
      loads = aged(turned(loadRing), 0);
      busy = aged(turned(busyRing), 0);
    }
  }

  /**
   * Days are stored in a ring, by their number since 1970. This turns either order into the other.
   */
  private float[] turned(float[] figures) {
    float[] turned = new float[DAYS];
    Arrays.fill(turned, Float.NaN);
    for (int k = 0; k < figures.length; k++) {
      turned[Math.floorMod(today - k, DAYS)] = figures[k];
    }
    return turned;
  }

  private static void visitPacked(Snapshot snapshot, float[] busy) {
    double[] packed = new double[(DAYS + 1) / 2];
    for (int k = 0; k < DAYS; k++) {
      packed[k / 2] +=
          (double)
              ((long) (Float.floatToIntBits(busy[k]) >>> (Float.SIZE - CODE_BITS))
                  << (k % 2 * CODE_BITS));
    }
    snapshot.array("busy", packed);
    for (int k = 0; snapshot.restoring() && k < DAYS; k++) {
      busy[k] =
          Float.intBitsToFloat(
              (int) ((long) packed[k / 2] >> (k % 2 * CODE_BITS)) << (Float.SIZE - CODE_BITS));
    }
  }
}
