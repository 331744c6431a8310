package org.queuecast.fit;

/**
 * The usual load at each time of day, averaged over the last few days.
 *
 * @deprecated forecasts read the past days themselves. This still works.
 */
@Deprecated
public final class DailyPattern {
  private static final double DAY_SECONDS = 86_400;
  private static final int SLOTS = 96;
  private static final double SLOT_SECONDS = DAY_SECONDS / SLOTS;
  private static final double MEMORY_DAYS = 7;

  private final double[] loads = new double[SLOTS];
  private final double[] days = new double[SLOTS];
  private long slot = Long.MIN_VALUE;
  private double loadSeconds;
  private double seconds;

  /** Takes the load of a sample that ends at the given time. */
  public void observe(double time, double duration, double load) {
    long now = (long) Math.floor((time - duration / 2) / SLOT_SECONDS);
    if (now != slot && seconds > 0) {
      int at = Math.floorMod(slot, SLOTS);
      days[at] = Math.min(MEMORY_DAYS, days[at] + 1);
      loads[at] += (loadSeconds / seconds - loads[at]) / days[at];
      loadSeconds = 0;
      seconds = 0;
    }
    slot = now;
    loadSeconds += load * duration;
    seconds += duration;
  }

  /** Returns the usual load around a time, or NaN if that time of day has not been seen. */
  public double usual(double time) {
    double place = time / SLOT_SECONDS - 0.5;
    int before = Math.floorMod((long) Math.floor(place), SLOTS);
    int after = (before + 1) % SLOTS;
    return days[before] > 0 && days[after] > 0
        ? loads[before] + (place - Math.floor(place)) * (loads[after] - loads[before])
        : Double.NaN;
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    snapshot.array("loads", loads);
    snapshot.array("days", days);
  }
}
