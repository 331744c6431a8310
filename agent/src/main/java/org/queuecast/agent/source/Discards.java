package org.queuecast.agent.source;

/**
 * Whether a device's count of outgoing packets includes those that it discarded.
 *
 * <p>RFC 2863 says that it does, and Linux and many switches say otherwise. Lossy intervals tell:
 * one of the two readings keeps the packets at the size that they have when nothing is lost.
 */
final class Discards {
  /** Fewer discards change the size too little to tell. */
  private static final double TELLING_LOSS = 0.05;

  private static final int MOST_VOTES = 5;

  private final boolean fixed;
  private int votes;
  private double cleanSize = Double.NaN;

  /** Starts from what is expected of the device. If that is fixed, nothing is learnt. */
  Discards(boolean included, boolean fixed) {
    this.fixed = fixed;
    votes = included ? 1 : -1;
  }

  /** Returns the packets that were sent. */
  double sent(double counted, double bytes, double dropped) {
    if (!fixed && dropped > counted) {
      votes = -MOST_VOTES;
    } else if (dropped == 0 && counted > 100) {
      cleanSize =
          Double.isNaN(cleanSize)
              ? bytes / counted
              : cleanSize + 0.1 * (bytes / counted - cleanSize);
    } else if (!fixed && dropped > TELLING_LOSS * counted && !Double.isNaN(cleanSize)) {
      boolean included =
          Math.abs(bytes / cleanSize - (counted - dropped)) < Math.abs(bytes / cleanSize - counted);
      votes = Math.max(-MOST_VOTES, Math.min(MOST_VOTES, votes + (included ? 2 : -2)));
    }
    return votes > 0 ? Math.max(0, counted - dropped) : counted;
  }
}
