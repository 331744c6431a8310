package org.queuecast.agent.sample;

/**
 * Seconds since 1970 that run at the steady clock's pace. A step of the wall clock shows as a gap,
 * never as a short or long sample.
 */
public final class WallClock {
  private static final double STEP_SECONDS = 0.5;

  private double offset;

  /** Returns the steady clock, in seconds from any origin. */
  public static double steady() {
    return System.nanoTime() / 1e9;
  }

  /** Returns the wall clock. */
  public static double now() {
    return System.currentTimeMillis() / 1e3;
  }

  /** Returns the wall time of a recent reading of the steady clock. */
  public double at(double steadySeconds) {
    double actual = now() - steady();
    if (Math.abs(actual - offset) > STEP_SECONDS) {
      offset = actual;
    }
    return steadySeconds + offset;
  }
}
