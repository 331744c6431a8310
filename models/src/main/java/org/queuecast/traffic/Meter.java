package org.queuecast.traffic;

import org.queuecast.solver.Require;

/** A three-colour meter of two token buckets, both full at the first packet. Not thread-safe. */
public final class Meter {
  /** A packet's colour, from best to worst. */
  public enum Colour {
    /** Within the committed rate. */
    GREEN,
    /** Beyond it, but within the peak or excess rate. */
    YELLOW,
    /** Beyond both. */
    RED
  }

  private final boolean peak;
  private final double committedBytesPerSecond;
  private final double committedBurst;
  private final double otherBytesPerSecond;
  private final double otherBurst;
  private double committed;
  private double other;
  private double last = Double.NaN;

  private Meter(boolean peak, double cir, double cbs, double otherRate, double otherBurst) {
    this.peak = peak;
    committedBytesPerSecond = Require.nonNegative("cir", cir) / 8;
    committedBurst = Require.nonNegative("cbs", cbs);
    otherBytesPerSecond = otherRate / 8;
    this.otherBurst = otherBurst;
    committed = cbs;
    other = otherBurst;
  }

  /** Returns the PIR/CIR meter of RFC 2698. Rates are bits per second, and burst sizes bytes. */
  public static Meter peak(double cir, double cbs, double pir, double pbs) {
    Require.that(Require.positive("pir", pir) >= cir, "pir must be at least cir");
    return new Meter(true, cir, cbs, pir, Require.positive("pbs", pbs));
  }

  /** Returns the CIR/EIR meter of RFC 4115. Rates are bits per second, and burst sizes bytes. */
  public static Meter excess(double cir, double cbs, double eir, double ebs) {
    return new Meter(
        false, cir, cbs, Require.nonNegative("eir", eir), Require.nonNegative("ebs", ebs));
  }

  /** Colours a packet, colour-blind. */
  public Colour mark(double seconds, double bytes) {
    return mark(seconds, bytes, Colour.GREEN);
  }

  /** Colours a packet, colour-aware: it never comes out better than it came in. */
  public Colour mark(double seconds, double bytes, Colour arriving) {
    if (seconds > last) {
      committed = Math.min(committedBurst, committed + (seconds - last) * committedBytesPerSecond);
      other = Math.min(otherBurst, other + (seconds - last) * otherBytesPerSecond);
    }
    if (!(seconds < last)) {
      last = seconds;
    }
    if (arriving == Colour.RED || (peak && other < bytes)) {
      return Colour.RED;
    }
    if (arriving == Colour.GREEN && committed >= bytes) {
      committed -= bytes;
      other -= peak ? bytes : 0;
      return Colour.GREEN;
    }
    if (other < bytes) {
      return Colour.RED;
    }
    other -= bytes;
    return Colour.YELLOW;
  }
}
