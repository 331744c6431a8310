package org.queuecast.agent.pipeline;

import java.util.List;
import java.util.Optional;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Months;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.Bundle;
import org.queuecast.forecast.LoadOutlook;

/** Forecasts a bundle or a group as it would be without its largest member. Not thread-safe. */
public final class Redundancy {
  private static final double OUTLOOK_SECONDS = 3600;

  /** The load is the forecast at this horizon, so that one burst does not decide. */
  private static final double LOAD_SECONDS = 60;

  private final Bundle bundle;
  private Optional<LoadOutlook> degraded = Optional.empty();
  private double madeAt = Double.NaN;

  /** Takes the members. Make a new one when they change. */
  public Redundancy(Bundle bundle) {
    this.bundle = bundle;
  }

  /** Returns the members. */
  public Bundle bundle() {
    return bundle;
  }

  /**
   * Returns the series for a report, or none if the queue is no bundle or its members' rates are
   * unknown.
   */
  public List<Series> series(Report report, Pipeline pipeline) {
    if (bundle.rates().size() < 2 || Double.isNaN(bundle.bitsPerSecond())) {
      return List.of();
    }
    double link = pipeline.linkBitsPerSecond();
    double left = Math.min(link, bundle.withoutLargest());
    if (left == 0) {
      return List.of(
          new Series(
              Kind.FAILURE, List.of(), Double.NaN, 1, 0, Double.NaN, Double.POSITIVE_INFINITY));
    }
    double full = pipeline.targets().fullLoad();
    if (!(Math.abs(report.time() - madeAt) < OUTLOOK_SECONDS)) {
      madeAt = report.time();
      degraded =
          pipeline
              .forecaster()
              .outlook(full * left / link)
              .filter(outlook -> !outlook.hours().isEmpty());
    }
    double load = report.forecast(LOAD_SECONDS).orElseThrow().get("load") * link / left;
    double busy = degraded.map(outlook -> outlook.busyLoad() * link / left).orElse(Double.NaN);
    return List.of(
        new Series(
            Kind.FAILURE,
            List.of(),
            load,
            load >= 1 ? 1 : pipeline.forecaster().congestionProbability(load),
            left,
            busy,
            (Double.isNaN(busy) ? load : busy) / full,
            degraded.map(outlook -> Months.chance(outlook, 91)).orElse(Double.NaN),
            degraded.map(outlook -> outlook.daysToFull().p50()).orElse(Double.NaN)));
  }
}
