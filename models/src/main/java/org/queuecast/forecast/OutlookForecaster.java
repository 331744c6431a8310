package org.queuecast.forecast;

import java.util.Optional;
import org.queuecast.fit.LinkFit;
import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.history.Step;
import org.queuecast.forecast.response.LongRunResponse;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/**
 * Gives a link's {@link LoadOutlook} from its history. It does none of a {@link Forecaster}'s other
 * work, so it reads a year of polls in milliseconds. Not thread-safe.
 */
public final class OutlookForecaster {
  private final LinkFit link;
  private final Step.Limits limits;
  private final LongRunResponse longRun = new LongRunResponse();
  private final Step step = new Step();
  private final QueueHistory past = new QueueHistory();

  /** Starts with no history. */
  public OutlookForecaster(Link declared, Budget budget) {
    link = new LinkFit(declared);
    limits = budget.limits(false);
  }

  /** Learns from a sample. */
  public void observe(Sample sample) {
    Forecaster.check(sample);
    link.observe(sample, Double.NaN);
    if (step.add(sample, Double.NaN, limits) && past.observe(step)) {
      longRun.observe(step, link, limits.lossRatio());
    }
  }

  /**
   * Returns the outlook from the end of the last sample, or nothing before the first whole step.
   *
   * @param full the busy load at which the link counts as full
   */
  public Optional<LoadOutlook> outlook(double full) {
    return Outlooks.of(past, longRun.congestion, link, full, past.time());
  }
}
