package org.queuecast.agent.pipeline;

import java.util.List;
import java.util.stream.Stream;

/**
 * How often to forecast, and how far ahead.
 *
 * @param stepSeconds the time between forecasts, or NaN to suit the samples
 * @param horizonSeconds the horizons, or none to suit the samples
 */
public record Cadence(double stepSeconds, List<Double> horizonSeconds) {
  /** The cadence that suits the samples. */
  public static final Cadence AUTOMATIC = new Cadence(Double.NaN, List.of());

  /** Checks the cadence, and sorts the horizons. */
  public Cadence {
    if (stepSeconds < 0.001) {
      throw new IllegalArgumentException("step must be at least 1ms");
    }
    horizonSeconds = horizonSeconds.stream().distinct().sorted().toList();
    if (horizonSeconds.size() > 16) {
      throw new IllegalArgumentException("horizons must number at most 16");
    }
  }

  /**
   * Returns this cadence with what it leaves open set for samples of a given length, which a device
   * far away may be polled for.
   */
  public Cadence forSamples(double seconds, boolean polled) {
    // Polled queues also look hours ahead: six for the alert that gives notice, and a whole day.
    List<Double> usual =
        seconds < 1.5 && !polled
            ? List.of(1.0, 10.0, 60.0)
            : Stream.concat(near(seconds).stream(), Stream.of(3600.0, 21_600.0, 86_400.0)).toList();
    return new Cadence(
        Double.isNaN(stepSeconds) ? Math.max(1, Math.rint(seconds)) : stepSeconds,
        horizonSeconds.isEmpty() ? usual : horizonSeconds);
  }

  private static List<Double> near(double seconds) {
    if (seconds < 1.5) {
      return List.of(1.0, 10.0, 60.0);
    }
    return seconds < 12
        ? List.of(10.0, 60.0, 300.0)
        : seconds < 70 ? List.of(60.0, 300.0) : seconds < 1200 ? List.of(300.0, 900.0) : List.of();
  }
}
