package org.queuecast.forecast;

import java.util.Optional;
import org.queuecast.fit.LinkFit;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/**
 * Gives a link's {@link LoadOutlook} from its history. It does none of a {@link Forecaster}'s other
 * work, so it reads a year of polls in milliseconds. Not thread-safe.
 */
public final class OutlookForecaster {
  private final LinkFit link;
  private final Budget budget;
  private final Step step = new Step();
  private final LongTerm past = new LongTerm();

  /** Starts with no history. */
  public OutlookForecaster(Link declared, Budget budget) {
    link = new LinkFit(declared);
    this.budget = budget;
  }

  /** Learns from a sample. */
  public void observe(Sample sample) {
    Forecaster.check(sample);
    link.observe(sample, Double.NaN);
    if (step.add(sample, Double.NaN, budget, false)) {
      past.observe(step, link, budget.lossRatio());
    }
  }

  /**
   * Returns the outlook from the end of the last sample, or nothing before the first whole step.
   *
   * @param full the busy load at which the link counts as full
   */
  public Optional<LoadOutlook> outlook(double full) {
    return past.outlook(link, full, past.time());
  }
}
