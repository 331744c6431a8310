package org.queuecast.forecast;

import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.history.SameHours;
import org.queuecast.forecast.history.Step;
import org.queuecast.forecast.response.LongRunResponse;
import org.queuecast.forecast.response.QueueingModel;

/** What all the horizons of one queue share: its fitted models, its history and its budget. */
final class QueueState {
  /** A step at this share of the link is at the link's rate. */
  private static final double AT_LINK_RATE = 0.9;

  /** A load within this share of the knee is near it. */
  private static final double NEAR_KNEE = 0.9;

  final QueueingModel fitted;
  final QueueHistory history = new QueueHistory();
  final SameHours days = new SameHours(history);
  final LongRunResponse longRun = new LongRunResponse();
  final Retries retries;
  Budget budget = Budget.USUAL;

  QueueState(QueueingModel fitted) {
    this.fitted = fitted;
    retries = new Retries(fitted);
  }

  Step.Limits limits() {
    return budget.limits(fitted.managed());
  }

  double linkBitsPerSecond() {
    return 8 * fitted.link.bytesPerSecond();
  }

  /** Returns whether the last thirty days hold a congested step, or one at the link's rate. */
  boolean harmMeasured() {
    return history.wasCongested() || history.highestLoad() >= AT_LINK_RATE * linkBitsPerSecond();
  }

  /** Returns whether their busiest step, or a peak that is forecast, comes near the knee. */
  boolean nearKnee(double forecastPeak) {
    double knee = longRun.congestion.load(0.5);
    return forecastPeak >= knee || history.highestLoad() >= NEAR_KNEE * knee * linkBitsPerSecond();
  }
}
