package org.queuecast.forecast.calibration;

import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.mix.Discount;
import org.queuecast.forecast.response.Response;

/** Widens or narrows the model's 95th percentile of the queue, until as many outcomes exceed it. */
public final class QueuePercentile {
  /** Misses settle at this share: just under 5%. */
  private static final double MISSES = 0.045;

  /** The change for one miss, and its limits, in roots of the longest likely queue. */
  private static final double GAIN = 0.05;

  private static final double NARROWEST = -0.3;
  private static final double WIDEST = 1;

  private double widening;
  private double covered;

  /**
   * Returns the percentile, given the model's figures and the mean that was forecast in the end.
   */
  public double of(Response model, double mean, double ceiling, double buffer) {
    double root =
        Math.sqrt(within(model.queueP95 + mean - model.queueMean, buffer))
            + widening * Math.sqrt(ceiling);
    return Math.ceil(within(Math.max(0, root) * root - 0.05, buffer));
  }

  private static double within(double queue, double buffer) {
    return Math.max(0, Math.min(buffer, queue));
  }

  public void learn(double forecast, double queue, Discount discount, double memory) {
    double missed = queue > forecast ? 1 : 0;
    covered += (1 - missed - covered) * discount.weight() / memory;
    widening =
        Math.max(
            NARROWEST,
            Math.min(WIDEST, widening + GAIN * Math.sqrt(discount.weight()) * (missed - MISSES)));
  }

  /** Returns the share of queues that stayed within it, or NaN. */
  public double coverage() {
    return covered > 0 ? covered : Double.NaN;
  }

  public void visit(Snapshot snapshot) {
    widening = snapshot.value("widening", widening);
    covered = snapshot.value("covered", covered);
  }
}
