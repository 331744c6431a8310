package org.queuecast.sample;

import org.queuecast.solver.Require;

/**
 * What is declared about a queue. What is not declared is learnt.
 *
 * @param bitsPerSecond the link's rate, or NaN
 * @param buffer the queue's limit
 */
public record Link(double bitsPerSecond, Buffer buffer) {
  /** A link of which nothing is known. */
  public static final Link UNKNOWN = new Link(Double.NaN, Buffer.UNKNOWN);

  /** Checks the rate. */
  public Link {
    if (!Double.isNaN(bitsPerSecond)) {
      Require.positive("link rate", bitsPerSecond);
    }
  }

  /** Returns this link, with what it leaves open taken from another. */
  public Link orElse(Link other) {
    return new Link(
        Double.isNaN(bitsPerSecond) ? other.bitsPerSecond : bitsPerSecond,
        buffer.known() ? buffer : other.buffer);
  }
}
