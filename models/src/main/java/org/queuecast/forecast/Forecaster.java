package org.queuecast.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /** From this horizon on, the time of day says more than the present queue and phase. */
  private static final double FAR_SECONDS = 300;

  private final double[] horizons;
  private final QueueingModel model;
  private final DailyPattern daily = new DailyPattern();
  private final Rhythm rhythm;
  private final Retries retries;
  private final Step step = new Step();
  private final LongTerm past = new LongTerm();
  private final Recent.Loads loads = new Recent.Loads();
  private final List<Horizon> forecasters = new ArrayList<>();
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
    retries = new Retries(model);
    for (int k = 0; k < horizons.length; k++) {
      forecasters.add(
          horizons[k] < FAR_SECONDS
              ? new NearHorizon(
                  k, horizons[k], new Clues(horizons[k], daily, rhythm), model, retries)
              : new FarHorizon(k, horizons[k], past, model, retries));
    }
  }

  /** Takes what is now declared of the link, and keeps what was learnt of the traffic. */
  public void declare(Link link) {
    model.link.declare(link);
  }

  /** Sets what counts as congestion. It starts as {@link Budget#USUAL}. */
  public void budget(Budget budget) {
    model.budget = budget;
  }

  /** Says whether an AQM runs the queue. Until then, that is learnt from its drops. */
  public void managed(boolean byAqm) {
    model.declaredManaged = byAqm;
  }

  /**
   * Sets each queued packet's retransmissions per second, for the congestion rate. It starts at 0.
   */
  public void retryRate(double perSecond) {
    retries.rate(Require.nonNegative("retry", perSecond));
  }

  /**
   * Learns from a sample. One that does not begin where the last ended marks a gap, which is not
   * taken as silence.
   */
  public void observe(Sample sample) {
    check(sample);
    boolean afterGap =
        !(Math.abs(sample.time() - sample.duration() - time) < sample.duration() / 2);
    time = sample.time();
    if (sample.incomplete()) {
      incompleteAt = time;
    }
    model.observe(sample, afterGap);
    double capacity = sample.duration() * model.link.bytesPerSecond();
    loads.bytes = Math.min(HEAVIEST_LOAD, sample.offeredBytes() / capacity);
    loads.packets =
        Math.min(HEAVIEST_LOAD, sample.offeredPackets() * model.link.packetBytes() / capacity);
    loads.fill = model.fill();
    double usual = daily.usual(time - sample.duration() / 2);
    loads.usual = Double.isNaN(usual) ? loads.bytes : usual;
    rhythm.observe(sample.duration(), loads.bytes, loads.fill);
    daily.observe(time, sample.duration(), loads.bytes);
    double delay =
        Double.isNaN(sample.delay()) ? sample.queue() * model.secondsPerPacket() : sample.delay();
    boolean stepped = step.add(sample, delay, model.budget, model.managed());
    boolean learnt =
        stepped && past.observe(step, model.link, model.budget.allowedLoss(model.managed()));
    if (learnt && !step.judged) {
      model.assumeBursts(past.congestion.load(0.5));
    }
    for (int k = 0; k < horizons.length; k++) {
      if (forecasters.get(k) instanceof NearHorizon near) {
        near.observe(sample, loads, stepped ? step : null, afterGap);
      } else if (learnt && forecasters.get(k) instanceof FarHorizon far) {
        far.observe(step);
      }
    }
  }

  static void check(Sample sample) {
    Require.positive("a sample's duration", sample.duration());
    Require.nonNegative("a sample's packets", sample.offeredPackets());
    Require.nonNegative("a sample's bytes", sample.offeredBytes());
    Require.nonNegative("a sample's drops", sample.dropped());
    Require.that(
        Double.isFinite(sample.time()) && !(sample.queue() < 0),
        "a sample needs a finite time and a queue of 0 or more");
  }

  /** Returns whether an AQM runs the queue: as was said, or else as its drops show. */
  public boolean managed() {
    return model.managed();
  }

  /** Returns the end of the last whole step, which outlasts a restart; NaN before the first. */
  public double seenUntil() {
    return past.time();
  }

  /** Returns whether the last whole step broke the {@link Budget}. */
  public boolean congested() {
    return step.congested;
  }

  /**
   * Returns a forecast for each horizon, from the end of the last sample; none before the first.
   */
  public List<Forecast> forecast() {
    List<Forecast> forecasts = new ArrayList<>(horizons.length);
    for (int k = 0; k < horizons.length && !Double.isNaN(time); k++) {
      forecasts.add(forecasters.get(k).forecast(time, time - incompleteAt < horizons[k]));
    }
    return forecasts;
  }

  /** Returns, for each horizon, how its past forecasts did. Recent ones count most. */
  public List<Score> scores() {
    return forecasters.stream().map(Horizon::score).toList();
  }

  /**
   * Returns the next week and the growth, or nothing before the first whole step. The hours start
   * at the nearest whole hour. It takes a few milliseconds, so ask about once an hour.
   *
   * @param full the busy load at which the link counts as full
   */
  public Optional<LoadOutlook> outlook(double full) {
    return past.outlook(model.link, full, Math.rint(past.time() / Almanac.HOUR) * Almanac.HOUR);
  }

  /**
   * Takes another forecaster's past, for the times that this one has not seen, and what that one
   * has learnt of a long horizon if it has scored more outcomes there. A second call changes
   * nothing.
   *
   * @return whether there was anything to take
   */
  public boolean takePast(Forecaster other) {
    if (!past.fillFrom(other.past)) {
      return false;
    }
    for (Horizon own : forecasters) {
      for (Horizon theirs : other.forecasters) {
        if (own instanceof FarHorizon far) {
          far.learnFrom(theirs);
        }
      }
    }
    return true;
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
    past.visit(snapshot.part("past"));
    for (int k = 0; k < horizons.length; k++) {
      forecasters.get(k).visit(snapshot.part("h" + horizons[k]));
    }
  }
}
