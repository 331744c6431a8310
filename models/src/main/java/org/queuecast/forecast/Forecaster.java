package org.queuecast.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.queuecast.fit.DailyPattern;
import org.queuecast.fit.Rhythm;
import org.queuecast.fit.Snapshot;
import org.queuecast.plan.Profile;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;
import org.queuecast.solver.Require;

/**
 * Forecasts one queue from a stream of samples, in constant memory, and scores itself.
 *
 * <p>Time comes only from the samples. A forecaster is not thread-safe: call it from one thread at
 * a time.
 */
public final class Forecaster {
  /** A burst counts for at most this many times the link in the moving averages. */
  private static final double HEAVIEST_LOAD = 20;

  private final double[] horizons;
  private final QueueingModel model;
  private final DailyPattern daily = new DailyPattern();
  private final Rhythm rhythm;
  private final Congestion congestion;
  private final HorizonForecaster[] forecasters;
  private double time = Double.NaN;
  private double incompleteAt = Double.NEGATIVE_INFINITY;

  /**
   * Creates a forecaster that solves within {@link #observe}, so that equal samples give equal
   * forecasts.
   */
  public Forecaster(Link link, double... horizonSeconds) {
    this(link, Runnable::run, horizonSeconds);
  }

  /**
   * Creates a forecaster that solves on an executor, and uses its last solution in the meantime.
   */
  public Forecaster(Link link, Executor solver, double... horizonSeconds) {
    Require.between("the number of horizons", horizonSeconds.length, 1, 16);
    horizons =
        Arrays.stream(horizonSeconds)
            .map(seconds -> Require.positive("horizon", seconds))
            .toArray();
    model = new QueueingModel(link, horizons, solver);
    rhythm = new Rhythm(Arrays.stream(horizons).min().orElseThrow());
    congestion = new Congestion(model.link);
    forecasters = new HorizonForecaster[horizons.length];
    Arrays.setAll(forecasters, k -> new HorizonForecaster(k, horizons[k], daily, rhythm));
  }

  /** Takes what is now declared of the link, and keeps what was learnt of the traffic. */
  public void declare(Link link) {
    model.link.declare(link);
  }

  /**
   * Sets each queued packet's retransmissions per second, for the congestion rate. It starts at 0.
   */
  public void retryRate(double perSecond) {
    congestion.retry(Require.nonNegative("retry", perSecond));
  }

  /**
   * Learns from a sample. One that does not begin where the last ended marks a gap, which is not
   * taken as silence.
   */
  public void observe(Sample sample) {
    Require.positive("a sample's duration", sample.duration());
    Require.nonNegative("a sample's packets", sample.offeredPackets());
    Require.nonNegative("a sample's bytes", sample.offeredBytes());
    Require.nonNegative("a sample's drops", sample.dropped());
    Require.that(
        Double.isFinite(sample.time()) && !(sample.queue() < 0),
        "a sample needs a finite time and a queue of 0 or more");
    boolean afterGap =
        !(Math.abs(sample.time() - sample.duration() - time) < sample.duration() / 2);
    time = sample.time();
    if (sample.incomplete()) {
      incompleteAt = time;
    }
    model.observe(sample, afterGap);
    double load =
        Math.min(
            HEAVIEST_LOAD,
            sample.offeredBytes() / (sample.duration() * model.link.bytesPerSecond()));
    double packetLoad =
        Math.min(
            HEAVIEST_LOAD,
            sample.offeredPackets()
                * model.link.packetBytes()
                / (sample.duration() * model.link.bytesPerSecond()));
    double fill = Double.isNaN(sample.queue()) ? 0 : Math.min(2, sample.queue() / model.ceiling());
    double usual = daily.usual(time - sample.duration() / 2);
    rhythm.observe(sample.duration(), load, fill);
    daily.observe(time, sample.duration(), load);
    for (HorizonForecaster forecaster : forecasters) {
      forecaster.observe(
          sample, load, packetLoad, fill, Double.isNaN(usual) ? load : usual, afterGap);
    }
  }

  /**
   * Returns a forecast for each horizon, from the end of the last sample; none before the first.
   */
  public List<Forecast> forecast() {
    List<Forecast> forecasts = new ArrayList<>(horizons.length);
    for (int k = 0; k < horizons.length && !Double.isNaN(time); k++) {
      forecasts.add(
          forecasters[k].forecast(time, model, congestion, time - incompleteAt < horizons[k]));
    }
    return forecasts;
  }

  /** Returns, for each horizon, how its past forecasts did. Recent ones count most. */
  public List<Score> scores() {
    return Arrays.stream(forecasters).map(HorizonForecaster::score).toList();
  }

  /** Returns what has been learnt. */
  public Fit fit() {
    return model.describe();
  }

  /** Returns the load over the long run, for a {@link org.queuecast.plan.Planner}. */
  public Profile profile() {
    return model.profile();
  }

  /** Returns how long, in the samples' time, a solve has been waiting for the executor. */
  public double solverLagSeconds() {
    return model.solverLag(time);
  }

  /** Returns all that was learnt, as named arrays that any later release can {@link #restore}. */
  public Map<String, double[]> save() {
    Map<String, double[]> state = new LinkedHashMap<>();
    visit(Snapshot.into(state));
    return state;
  }

  /**
   * Takes up saved state. Call it before the first sample. Horizons that were not saved start cold.
   */
  public void restore(Map<String, double[]> state) {
    visit(Snapshot.from(state));
  }

  private void visit(Snapshot snapshot) {
    model.visit(snapshot.part("model"));
    rhythm.visit(snapshot.part("rhythm"));
    daily.visit(snapshot.part("daily"));
    for (int k = 0; k < horizons.length; k++) {
      forecasters[k].visit(snapshot.part("h" + horizons[k]));
    }
  }
}
