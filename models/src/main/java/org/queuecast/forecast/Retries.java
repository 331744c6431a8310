package org.queuecast.forecast;

import org.queuecast.forecast.response.QueueingModel;
import org.queuecast.queue.CongestionRate;

/**
 * What retransmissions add to the congestion rate.
 *
 * <p>The fitted queue gives the chance of a full buffer for the traffic as it is. Wang and Huang's
 * chain gives it with and without retries, in each phase and over the load's band. The ratio of
 * those two odds is carried over.
 */
final class Retries {
  /** A larger buffer is solved in this many bursts. */
  private static final int MOST_PLACES = 64;

  /** The weights of the band's ends and its middle that keep a normal load's variance. */
  private static final double[] BAND_WEIGHTS = {0.185, 0.63, 0.185};

  /** Smaller chances are beyond what either model can tell. */
  private static final double LEAST = 1e-6;

  private final QueueingModel fitted;
  private double perSecond;

  Retries(QueueingModel fitted) {
    this.fitted = fitted;
  }

  void rate(double perPacketAndSecond) {
    perSecond = perPacketAndSecond;
  }

  /** Returns the factor on the odds of a full buffer, at a load and its band. */
  double factor(double low, double load, double high) {
    if (perSecond == 0) {
      return 1;
    }
    Fit fit = FitSummary.describe(fitted);
    double mean =
        fit.phases().stream().mapToDouble(phase -> phase.share() * phase.bitsPerSecond()).sum();
    double[] loads = {low, load, high};
    double with = LEAST;
    double without = LEAST;
    for (Fit.Phase phase : fit.phases()) {
      int places =
          (int)
              Math.max(
                  1,
                  Math.min(
                      MOST_PLACES,
                      Math.round(fit.bufferPackets() / Math.max(1, phase.burstPackets()))));
      double service = fit.servicePerSecond() * places / fit.bufferPackets();
      for (int k = 0; k < loads.length; k++) {
        double arrival = service * loads[k] * (mean > 0 ? phase.bitsPerSecond() / mean : 1);
        double weight = phase.share() * BAND_WEIGHTS[k];
        with += weight * new CongestionRate(places - 1, arrival, service, perSecond).stable();
        without += weight * new CongestionRate(places - 1, arrival, service, 0).stable();
      }
    }
    return odds(with) / odds(without);
  }

  /** Returns a chance with its odds multiplied by a factor. */
  static double apply(double factor, double chance) {
    double odds = factor * odds(factor > 1 ? Math.max(LEAST, chance) : chance);
    return odds / (1 + odds);
  }

  private static double odds(double chance) {
    return Math.max(0, chance) / Math.max(LEAST, 1 - chance);
  }
}
