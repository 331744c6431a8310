package org.queuecast.forecast;

/**
 * The model's losses, scaled by how the drops of the last moments compare with what it expected.
 *
 * <p>The model's phases remember thousands of samples, so after a severe episode they expect too
 * much for long, and during one too little. This figure lets go within a horizon.
 */
final class Severity {
  /** The memory of what the model expected, in horizons. It matches that of the drops. */
  private static final double MEMORY = 0.3;

  /** This share of the usual losses is added to both, so that a few drops scale little. */
  private static final double SOFTENING = 0.3;

  private static final double MOST_SCALING = 3;

  /** The drops are this much the short average, and the rest the horizon's. */
  private static final double SHORT_SHARE = 0.7;

  private final double horizon;
  private double expected;
  private double lastTime = Double.NEGATIVE_INFINITY;

  Severity(double horizon) {
    this.horizon = horizon;
  }

  double scaled(double time, double modelLosses, Recent recent, double usualLosses) {
    expected +=
        (modelLosses - expected) / (1 + MEMORY * horizon / (Math.abs(time - lastTime) + 1e-12));
    lastTime = time;
    double dropped =
        horizon
            * (SHORT_SHARE * recent.dropsPerSecond[Recent.SHORT]
                + (1 - SHORT_SHARE) * recent.dropsPerSecond[Recent.HORIZON]);
    double soft = SOFTENING * usualLosses + 1e-9;
    return modelLosses * Math.min(MOST_SCALING, (dropped + soft) / (expected + soft));
  }
}
