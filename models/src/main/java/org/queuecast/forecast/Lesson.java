package org.queuecast.forecast;

/**
 * How much to learn from one outcome.
 *
 * @param weight how much of an independent outcome it is: overlapping horizons share theirs
 * @param keep the share of earlier lessons to keep
 */
record Lesson(double weight, double keep) {
  /** The fading starts as if there had been this many outcomes already. */
  private static final double HEAD_START = 5;

  /**
   * Returns the lesson after so many outcomes.
   *
   * @param memory the outcomes after which one is forgotten
   * @param fade outcomes also count by this power of their number, so that the warm-up fades
   */
  static Lesson after(double outcomes, double weight, double memory, double fade) {
    return new Lesson(weight, 1 - weight * (1 / memory + fade / (outcomes + HEAD_START)));
  }
}
