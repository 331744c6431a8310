package org.queuecast.forecast.mix;

/**
 * How much to learn from one outcome.
 *
 * @param weight how much of an independent outcome it is: overlapping horizons share theirs
 * @param keep the share of earlier outcomes to keep
 */
public record Discount(double weight, double keep) {
  /** The fading starts as if there had been this many outcomes already. */
  private static final double HEAD_START = 5;

  /**
   * Returns the discount after so many outcomes.
   *
   * @param memory the outcomes after which one is forgotten
   * @param fade outcomes also count by this power of their number, so that the warm-up fades
   */
  public static Discount after(double outcomes, double weight, double memory, double fade) {
    return new Discount(weight, 1 - weight * (1 / memory + fade / (outcomes + HEAD_START)));
  }
}
