package org.queuecast.agent.advice;

import java.util.Locale;
import org.queuecast.agent.pipeline.declared.Evidence;

/** The parts of {@code tc} commands that every queue shares. */
final class Tc {
  /**
   * A bucket must hold the largest packet: a jumbo frame, since tbf splits super-packets itself.
   */
  private static final double LEAST_BURST_BYTES = 9300;

  /** A policer splits nothing, so it must pass a whole super-packet with its segments' headers. */
  private static final double SUPER_PACKET_BYTES = 70_000;

  /** tc's RED cannot scale its idle time outside these bounds. */
  private static final double LEAST_RED_PACKETS_PER_SECOND = 10;

  private static final double MOST_RED_BITS_PER_SECOND = 3e10;

  private Tc() {}

  /** Returns a word that a shell takes as it is. */
  static String quoted(String word) {
    return word.matches("[\\w.@:-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  static String rate(double bitsPerSecond) {
    return String.format(Locale.ROOT, "%.0fkbit", Math.ceil(bitsPerSecond / 1000));
  }

  /** Returns the bytes of a bucket that holds a millisecond. */
  static long millisecond(double bitsPerSecond) {
    return (long) (bitsPerSecond / 8000);
  }

  static long burst(double bitsPerSecond) {
    return (long) Math.max(LEAST_BURST_BYTES, (double) millisecond(bitsPerSecond));
  }

  static String police(double bitsPerSecond, double burstBytes) {
    return String.format(
        Locale.ROOT,
        "police rate %s burst %.0f mtu %.0f conform-exceed drop/ok",
        rate(bitsPerSecond),
        Math.max(burstBytes, SUPER_PACKET_BYTES),
        SUPER_PACKET_BYTES);
  }

  /**
   * Linux spaces its drops evenly, which doubles their rate, so it is given half the model's
   * probability. The least burst that tc takes keeps the average's memory short.
   */
  static String red(Evidence evidence, int min, int max, double maxProbability) {
    double size = Math.ceil(evidence.profile().packetBytes());
    double bandwidth =
        Math.min(
            MOST_RED_BITS_PER_SECOND,
            Math.max(evidence.linkBitsPerSecond(), 8 * size * LEAST_RED_PACKETS_PER_SECOND));
    return String.format(
        Locale.ROOT,
        "red limit %.0f min %.0f max %.0f avpkt %.0f burst %d probability %s bandwidth %s",
        size * Math.max(max, evidence.now().bufferPackets()),
        size * min,
        size * max,
        size,
        min + 1,
        maxProbability / 2,
        rate(bandwidth));
  }
}
