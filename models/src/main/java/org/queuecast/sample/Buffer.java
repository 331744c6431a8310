package org.queuecast.sample;

import org.queuecast.solver.Require;

/**
 * The size of a buffer, counting the packet in service.
 *
 * @param amount the size, or NaN if unknown
 * @param unit what it is measured in
 */
public record Buffer(double amount, Unit unit) {
  /** A buffer whose size must be learnt. */
  public static final Buffer UNKNOWN = new Buffer(Double.NaN, Unit.PACKETS);

  /** The ways to size a buffer. */
  public enum Unit {
    /** A number of packets. */
    PACKETS,
    /** A number of bytes. */
    BYTES,
    /** The time that the link takes to empty it. */
    SECONDS
  }

  /** Checks the size. */
  public Buffer {
    if (!Double.isNaN(amount)) {
      Require.positive("buffer", amount);
    }
  }

  /** Returns a buffer of so many packets. */
  public static Buffer packets(double packets) {
    return new Buffer(packets, Unit.PACKETS);
  }

  /** Returns whether the size is known. */
  public boolean known() {
    return !Double.isNaN(amount);
  }

  /** Returns how many packets of a size fit, on a link of the given rate. */
  public double inPackets(double bitsPerSecond, double packetBytes) {
    return switch (unit) {
      case PACKETS -> amount;
      case BYTES -> amount / packetBytes;
      case SECONDS -> amount * bitsPerSecond / 8 / packetBytes;
    };
  }
}
