package org.queuecast.agent.sink.history;

/**
 * The time by which stored things grow old. It follows the reports' times, but follows a leap ahead
 * only once a day of reports has borne it out, so that a wrong clock deletes nothing.
 */
final class AgeingClock {
  private static final double DAY = 86_400;

  private double now;
  private double leapedTo = Double.NaN;
  private double last;

  /** Starts from a stored time, or from 0 for none. */
  AgeingClock(double stored) {
    now = stored;
  }

  void see(double time) {
    if (now == 0 || time - now <= DAY) {
      now = time;
      leapedTo = Double.NaN;
    } else if (Double.isNaN(leapedTo) || Math.abs(time - last) > DAY) {
      leapedTo = time;
    } else if (time - leapedTo >= DAY) {
      now = time;
    }
    last = time;
  }

  double now() {
    return now;
  }
}
