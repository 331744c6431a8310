package org.queuecast.agent.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.Site;
import org.queuecast.forecast.Fit;
import org.queuecast.forecast.Forecast;
import org.queuecast.forecast.Forecaster;
import org.queuecast.forecast.LoadOutlook;
import org.queuecast.forecast.Score;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** Fits, forecasts and scores one queue, and sums its samples into steps. Not thread-safe. */
public final class Pipeline {
  /**
   * Scores and the fit change slowly, so they go into one report in this many, once a queue has
   * settled.
   */
  private static final int STEPS_PER_FIT = 10;

  /** The outlook is made each hour, and its 168 hours go into every sixth. */
  private static final double OUTLOOK_SECONDS = 3600;

  private static final int OUTLOOKS_PER_WEEK_AHEAD = 6;

  /** Harm is soon within this horizon, or the nearest. */
  public static final double SOON_SECONDS = 10;

  /** Notice of three hours needs a horizon well beyond them, as no one knows the minute. */
  public static final double NOTICE_SECONDS = 6 * 3600;

  private static final double LEAST_NOTICE_SECONDS = 3600;

  private static final int YOUNG_STEPS = 60;

  /**
   * Old samples are forecast this far apart, which trains the long horizons at a fraction of the
   * cost.
   */
  private static final double REHEARSAL_SECONDS = 1800;

  private final QueueId id;
  private final Forecaster forecaster;
  private final Targets targets;
  private final double stepSeconds;
  private final double[] horizons;
  private final List<List<String>> horizonTags;
  private final StepSums sums = new StepSums();
  private final Sample lastRehearsed = new Sample();
  private Fit fit;
  private List<Series> classResults = List.of();
  private long steps;
  private boolean harmSeen;
  private long outlooks;
  private double outlookAt = Double.NaN;
  private double rehearsedAt = Double.NaN;

  /** Creates a pipeline whose solves run on an executor. */
  public Pipeline(QueueId id, Link link, Cadence cadence, Targets given, Executor solver) {
    this.id = id;
    targets = given.orElse(Targets.USUAL);
    stepSeconds = cadence.stepSeconds();
    horizons = cadence.horizonSeconds().stream().mapToDouble(Double::doubleValue).toArray();
    forecaster = new Forecaster(link, solver, horizons);
    forecaster.budget(targets.budget(stepSeconds));
    targets.managed().ifPresent(forecaster::managed);
    horizonTags =
        cadence.horizonSeconds().stream().map(horizon -> List.of(Words.horizon(horizon))).toList();
    fit = forecaster.fit();
  }

  /** Returns the forecaster. */
  public Forecaster forecaster() {
    return forecaster;
  }

  /** Returns the sums of the open step. */
  public StepSums sums() {
    return sums;
  }

  /** Takes what the source knows of the queue. The config overrides it. */
  public void describe(Site site) {
    if (targets.managed().isEmpty() && site.facts().containsKey(Site.MANAGED)) {
      forecaster.managed(Boolean.parseBoolean(site.fact(Site.MANAGED)));
    }
  }

  /** Sets what declared models say, to be reported with the fit. */
  public void classResults(List<Series> results) {
    classResults = results;
  }

  /** Takes a sample. */
  public void observe(Sample sample) {
    forecaster.observe(sample);
    sums.add(sample);
  }

  /** Learns from an old sample, which no report will cover. */
  public void rehearse(Sample sample) {
    forecaster.observe(sample);
    lastRehearsed
        .interval(sample.time(), sample.duration())
        .offered(sample.offeredPackets(), sample.offeredBytes())
        .sent(sample.sentPackets(), sample.sentBytes())
        .dropsCounted(false);
    if (!(Math.abs(sample.time() - rehearsedAt) < REHEARSAL_SECONDS)) {
      rehearsedAt = sample.time();
      forecaster.forecast();
    }
    renewOutlook();
  }

  /** Returns the state after the last old sample, if there was one and no other has come since. */
  public Optional<Report> afterRehearsal() {
    if (lastRehearsed.duration() == 0 || sums.pending()) {
      return Optional.empty();
    }
    sums.add(lastRehearsed);
    Report report = report(lastRehearsed.time(), true);
    renewOutlook();
    return Optional.of(report);
  }

  /** Takes the past from another forecaster's state, and returns whether any of it was new. */
  public boolean takePast(Map<String, double[]> state) {
    Forecaster other = new Forecaster(Link.UNKNOWN, horizons);
    other.restore(state);
    renewOutlook();
    return forecaster.takePast(other);
  }

  /** Has the next report bring the outlook, because the past has changed. */
  private void renewOutlook() {
    outlookAt = Double.NaN;
    outlooks = 0;
  }

  /** Returns the outlook, made now. */
  public Optional<LoadOutlook> outlook() {
    return forecaster.outlook(targets.fullLoad());
  }

  /** Ends a step, and forecasts from the samples so far. */
  public Report report(double time, boolean withOutlook) {
    boolean withFit = steps++ % STEPS_PER_FIT == 0 || steps < STEPS_PER_FIT;
    if (withFit) {
      fit = forecaster.fit();
    }
    List<Series> series = new ArrayList<>();
    series.add(sums.close(fit, forecaster.solverLagSeconds(), forecaster.congested()));
    List<Forecast> forecasts = forecaster.forecast();
    for (int k = 0; k < forecasts.size(); k++) {
      series.add(Series.of(forecasts.get(k), horizonTags.get(k), fit.burstsInferred()));
    }
    series.add(risk(forecasts, series.get(0)));
    if (withFit) {
      List<Score> scores = forecaster.scores();
      for (int k = 0; k < scores.size(); k++) {
        series.add(Series.of(scores.get(k), horizonTags.get(k)));
      }
      series.addAll(Series.of(fit));
      series.addAll(classResults);
    }
    if (withOutlook && fit.linkRateKnown() && !(Math.abs(time - outlookAt) < OUTLOOK_SECONDS)) {
      outlook().ifPresent(outlook -> add(outlook, time, series));
    }
    return new Report(id, time, series);
  }

  private void add(LoadOutlook outlook, double time, List<Series> series) {
    outlookAt = time;
    series.add(Series.of(outlook));
    if (!outlook.hours().isEmpty() && outlooks++ % OUTLOOKS_PER_WEEK_AHEAD == 0) {
      outlook.hours().forEach(hour -> series.add(Series.of(hour, outlook.time())));
    }
  }

  private Series risk(List<Forecast> forecasts, Series measured) {
    Forecast soon = nearest(forecasts, SOON_SECONDS);
    harmSeen |= forecaster.congested();
    Forecast ahead = nearest(forecasts, NOTICE_SECONDS);
    // A queue that knows its own delay is believed: its length says little if flows queue apart.
    double delay =
        sums.ownDelay()
            ? measured.get("delay")
            : fit.burstsInferred() ? Double.NaN : soon.delayMeanSeconds();
    return new Series(
        Kind.RISK,
        List.of(),
        // A young model that has seen no harm has only its guesses.
        harmSeen || steps > YOUNG_STEPS ? soon.congestionProbability() : Double.NaN,
        ahead.horizonSeconds() >= LEAST_NOTICE_SECONDS ? ahead.congestionProbability() : Double.NaN,
        delay / targets.delaySeconds(),
        targets.lossRatio(),
        targets.delaySeconds(),
        forecaster.managed() ? 1 : 0,
        // Two steps may be missed, and a batch may be half a minute late.
        3 * Math.max(stepSeconds, measured.get("seconds")) + 30);
  }

  private static Forecast nearest(List<Forecast> forecasts, double seconds) {
    return Collections.min(
        forecasts,
        Comparator.comparingDouble(each -> Math.abs(Math.log(each.horizonSeconds() / seconds))));
  }
}
