package org.queuecast.agent.sink.history;

/**
 * How much history to keep.
 *
 * @param seconds the age at which reports go, once InfluxDB has them
 * @param hourlySeconds the age at which their hourly sums go
 * @param bytes the size at which the oldest go in any case
 */
public record Retention(double seconds, double hourlySeconds, double bytes) {
  /** A week, and over a year by the hour, within a gibibyte. */
  public static final Retention USUAL = new Retention(7 * 86_400, 400 * 86_400, 1 << 30);
}
