package org.queuecast.agent.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.forecast.Budget;
import org.queuecast.forecast.Fit;
import org.queuecast.forecast.Forecast;
import org.queuecast.forecast.Forecaster;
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

  private final QueueId id;
  private final Forecaster forecaster;
  private final List<List<String>> horizonTags;
  private Fit fit;
  private List<Series> classResults = List.of();
  private double capturesMissed = Double.NaN;
  private long steps;

  private double seconds;
  private double offeredPackets;
  private double offeredBytes;
  private double sentPackets;
  private double sentBytes;
  private double dropped;
  private double droppedTotal;
  private double queue = Double.NaN;
  private double longestQueue = Double.NaN;
  private boolean incomplete;

  /** Creates a pipeline whose solves run on an executor. */
  public Pipeline(QueueId id, Link link, Cadence cadence, Budget budget, Executor solver) {
    this.id = id;
    List<Double> horizonSeconds = cadence.horizonSeconds();
    forecaster =
        new Forecaster(
            link, solver, horizonSeconds.stream().mapToDouble(Double::doubleValue).toArray());
    forecaster.budget(new Budget(budget.lossRatio(), budget.delaySeconds(), cadence.stepSeconds()));
    horizonTags = horizonSeconds.stream().map(horizon -> List.of(Words.horizon(horizon))).toList();
    fit = forecaster.fit();
  }

  /** Returns the forecaster. */
  public Forecaster forecaster() {
    return forecaster;
  }

  /** Returns the fit as of the last report that had it. */
  public Fit fit() {
    return fit;
  }

  /** Sets what declared models say, to be reported with the fit. */
  public void classResults(List<Series> results) {
    classResults = results;
  }

  /** Sets how many packets the capture has missed in all. */
  public void capturesMissed(double packets) {
    capturesMissed = packets;
  }

  /** Returns whether there are samples that no report has covered. */
  public boolean pending() {
    return seconds > 0;
  }

  /** Takes a sample. */
  public void observe(Sample sample) {
    forecaster.observe(sample);
    longestQueue = seconds == 0 ? sample.queue() : Math.max(longestQueue, sample.queue());
    seconds += sample.duration();
    offeredPackets += sample.offeredPackets();
    offeredBytes += sample.offeredBytes();
    sentPackets += sample.sentPackets();
    sentBytes += sample.sentBytes();
    dropped += sample.dropped();
    droppedTotal += sample.dropped();
    queue = sample.queue();
    incomplete |= sample.incomplete();
  }

  /** Ends a step, and forecasts from the samples so far. */
  public Report report(double time) {
    boolean withFit = steps++ % STEPS_PER_FIT == 0 || steps < STEPS_PER_FIT;
    if (withFit) {
      fit = forecaster.fit();
    }
    double bitsPerSecond = 8 * offeredBytes / seconds;
    List<Series> series = new ArrayList<>();
    series.add(
        new Series(
            Kind.QUEUE,
            List.of(),
            seconds,
            offeredPackets,
            offeredBytes,
            sentPackets,
            sentBytes,
            dropped,
            droppedTotal,
            bitsPerSecond,
            bitsPerSecond / fit.linkBitsPerSecond(),
            queue,
            longestQueue,
            queue / fit.servicePerSecond(),
            incomplete ? 1 : 0,
            forecaster.solverLagSeconds(),
            capturesMissed,
            forecaster.congested() ? 1 : 0));
    List<Forecast> forecasts = forecaster.forecast();
    for (int k = 0; k < forecasts.size(); k++) {
      series.add(Series.of(forecasts.get(k), horizonTags.get(k), fit.burstsInferred()));
    }
    if (withFit) {
      List<Score> scores = forecaster.scores();
      for (int k = 0; k < scores.size(); k++) {
        series.add(Series.of(scores.get(k), horizonTags.get(k)));
      }
      series.addAll(Series.of(fit));
      series.addAll(classResults);
    }
    seconds = 0;
    offeredPackets = 0;
    offeredBytes = 0;
    sentPackets = 0;
    sentBytes = 0;
    dropped = 0;
    incomplete = false;
    return new Report(id, time, series);
  }
}
