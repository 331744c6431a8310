package org.queuecast.agent.sink.history;

/**
 * How much history to keep.
 *
 * @param seconds the age at which reports go, once InfluxDB has them
 * @param bytes the size at which the oldest go in any case
 */
public record Retention(double seconds, double bytes) {
  /** A week, within a gibibyte. */
  public static final Retention USUAL = new Retention(7 * 86_400, 1 << 30);
}
