package org.queuecast.agent.source;

/**
 * When a device's counters date from.
 *
 * <p>Many devices copy their counters from the hardware only every few seconds, or every half
 * minute. A poll then reads nothing, and the next one too much. Counters that move at every look
 * are fresh. Those that stand and jump in turn are cached, and the jumps give the period. Those
 * that stand for longer than any period could be are idle.
 */
final class Refresh {
  /** The longest period that is allowed for. */
  static final double LONGEST_SECONDS = 65;

  /** So many looks in a row must move to bound the period. */
  private static final int RUN = 3;

  /** A smaller jump is a lone hello packet, and no sign of a cache. */
  private static final double LEAST_JUMP_BYTES = 10_000;

  /** The period is trusted once it is known to this share. */
  private static final double PRECISION = 0.06;

  private double longest = LONGEST_SECONDS;
  private double period = Double.NaN;
  private boolean cached;

  /**
   * Whether the counters have moved at every look of a run, or the looks are too far apart for a
   * cache to matter.
   */
  private boolean lively;

  private boolean idle;
  private boolean stood;
  private double seenAt;
  private double movedAt;
  private int run;
  private double runFrom;

  // The last jump lay between these two looks.
  private double jumpFrom;
  private double jumpTo;

  // The first of the jumps that the period is measured over, and how many have followed it.
  private double firstJump;
  private double firstWidth;
  private int jumps = -1;

  /** Starts again after a gap. What is known of the period stays. */
  void restart(double time) {
    seenAt = time;
    movedAt = time;
    run = 0;
    jumps = -1;
    stood = false;
    idle = false;
  }

  /** Takes a look at the byte counter, which has grown by so much since the last. */
  void see(double time, double bytes) {
    double before = seenAt;
    seenAt = time;
    if (bytes <= 0) {
      run = 0;
      stood = true;
      idle |= time - movedAt > longest;
      jumps = idle ? -1 : jumps;
      return;
    }
    runFrom = run++ == 0 ? before : runFrom;
    if (run >= RUN) {
      longest = Math.min(longest, (time - runFrom) / (run - 1));
    }
    lively |= run >= RUN || time - before > 2 * LONGEST_SECONDS;
    boolean big = bytes >= LEAST_JUMP_BYTES;
    cached = (cached && !(longest < 0.7 * period)) || (big && stood && !idle && jumps >= 0);
    idle &= !big;
    stood = false;
    movedAt = time;
    jumpFrom = before;
    jumpTo = time;
    count(time - before);
  }

  private void count(double width) {
    if (jumps < 0 || width < firstWidth / 2 || width > period) {
      // Looks that are further apart than the period miss jumps.
      jumps = 0;
      firstJump = jumpTo - width / 2;
      firstWidth = width;
      return;
    }
    jumps++;
    double span = jumpTo - width / 2 - firstJump;
    if (cached && (width + firstWidth) / 2 <= PRECISION * span) {
      period = span / jumps;
    }
  }

  /** Returns whether the counters are as of the last look. */
  boolean current() {
    return idle || (!cached && !stood && lively);
  }

  boolean cached() {
    return cached && !idle;
  }

  /** Returns the period of a cache, or NaN until it is known. */
  double period() {
    return cached ? period : Double.NaN;
  }

  /** Returns whether more looks between the polls would tell more. */
  boolean unsure() {
    return !idle && (cached ? Double.isNaN(period) : !lively || (run > 0 && run <= RUN));
  }

  /** Returns the middle of the last jump. */
  double lastJump() {
    return (jumpFrom + jumpTo) / 2;
  }

  /**
   * Returns the time that cached counters date from.
   *
   * @param before the time that the last ones did
   * @param usualSeconds how long the usual rate takes to send their growth
   */
  double date(double before, double usualSeconds) {
    if (jumpTo - jumpFrom <= period) {
      double expected = before + period * Math.max(1, Math.rint((lastJump() - before) / period));
      return Math.max(jumpFrom, Math.min(jumpTo, expected));
    }
    // Several periods have passed. Of the times that the cache allows, take that of the steadiest
    // rate.
    return Math.max(
        jumpTo - period,
        Math.min(jumpTo, Double.isNaN(usualSeconds) ? jumpTo - period / 2 : before + usualSeconds));
  }
}
