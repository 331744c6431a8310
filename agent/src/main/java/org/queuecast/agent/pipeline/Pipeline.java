package org.queuecast.agent.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.declared.Demand;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Months;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.Bundle;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.QueueId;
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

  /**
   * The outlook is made each hour, and its hours go into every sixth and its weeks into one a day.
   */
  private static final double OUTLOOK_SECONDS = 3600;

  private static final int OUTLOOKS_PER_WEEK_AHEAD = 6;
  private static final int OUTLOOKS_PER_YEAR_AHEAD = 24;

  /** Harm is soon within this horizon, or the nearest. */
  public static final double SOON_SECONDS = 10;

  /** Notice of three hours needs a horizon well beyond them, as no one knows the minute. */
  public static final double NOTICE_SECONDS = 6 * 3600;

  private static final double LEAST_NOTICE_SECONDS = 3600;

  /**
   * A model that a sample has woken stays up this long, since waking and storing cost as much as
   * these steps.
   */
  private static final int RESTLESS_STEPS = 10;

  private static final Set<Kind> FITTED = Set.of(Kind.SCORE, Kind.FIT, Kind.PHASE, Kind.CLASS);

  private static final Map<Double, List<String>> TAGS = new ConcurrentHashMap<>();

  private final QueueId id;
  private final Executor solver;
  private final Supplier<Map<String, double[]>> stored;
  private @Nullable Forecaster awake;
  private @Nullable Dormancy dormancy;
  private Link link;
  private @Nullable Boolean managed;

  /** The sample that a new model has seen, while it has seen just one. */
  private final Sample first = new Sample();

  private long samples;
  private long restlessUntil;
  private boolean restored;
  private boolean learning = true;
  private final Targets targets;
  private final double stepSeconds;
  private final double[] horizons;
  private final List<List<String>> horizonTags;
  private final Forecast[] standing;
  private final Series[] written;
  private final StepSums sums = new StepSums();
  private final Sample lastRehearsed = new Sample();

  private @Nullable Fit fit;
  private List<Series> classResults = List.of();
  private long steps;

  private long outlooks;
  private double outlookAt = Double.NaN;

  /** Creates a pipeline whose solves run on an executor. */
  public Pipeline(QueueId id, Link link, Cadence cadence, Targets given, Executor solver) {
    this(id, link, cadence, given, solver, Map::of);
  }

  /**
   * Creates one whose model starts from what is stored, when it is first needed and after each
   * sleep.
   */
  public Pipeline(
      QueueId id,
      Link link,
      Cadence cadence,
      Targets given,
      Executor solver,
      Supplier<Map<String, double[]>> stored) {
    this.id = id;
    this.link = link;
    this.solver = solver;
    this.stored = stored;
    targets = given.orElse(Targets.USUAL);
    stepSeconds = cadence.stepSeconds();
    horizons = cadence.horizonSeconds().stream().mapToDouble(Double::doubleValue).toArray();
    managed = targets.managed().orElse(null);
    standing = new Forecast[horizons.length];
    written = new Series[horizons.length];
    horizonTags =
        cadence.horizonSeconds().stream()
            .map(horizon -> TAGS.computeIfAbsent(horizon, each -> List.of(Words.horizon(each))))
            .toList();
  }

  /** Returns the forecaster, and wakes it if it sleeps. */
  public Forecaster forecaster() {
    if (awake != null) {
      return awake;
    }
    Map<String, double[]> state = stored.get();
    restored = !state.isEmpty();
    Forecaster woken = restore(state);
    awake = woken;
    if (dormancy != null) {
      double seen = woken.seenUntil();
      dormancy.replay(
          sample -> {
            if (!(sample.time() <= seen + 0.001)) {
              woken.observe(sample);
            }
          });
      dormancy = null;
    }
    fit = null;
    return woken;
  }

  private Forecaster restore(Map<String, double[]> state) {
    Forecaster made = new Forecaster(link, solver, horizons);
    made.budget(targets.budget(stepSeconds));
    Optional.ofNullable(managed).ifPresent(made::managed);
    made.restore(state);
    return made;
  }

  /** Returns the forecaster if it is in memory. */
  public Optional<Forecaster> ifAwake() {
    return Optional.ofNullable(awake);
  }

  /**
   * Lets go of the model if the queue is quiet, and returns whether it did.
   *
   * @param state the last report, with the slow series
   * @param store must keep the model for the next waking
   */
  public boolean sleep(Report state, Predicate<Forecaster> store) {
    if (awake == null || sums.pending() || steps < restlessUntil || !Dormancy.safe(state)) {
      return false;
    }
    Dormancy next = new Dormancy(state);
    // A model that has seen one sample is made again from that sooner than it is stored.
    if (!(!restored && samples == 1 && next.keep(first)) && !store.test(awake)) {
      return false;
    }
    dormancy = next;
    awake = null;
    fit = null;
    Arrays.fill(standing, null);
    return true;
  }

  /**
   * Returns what lets a restart show this state at once, and go on sleeping if the queue sleeps.
   */
  public byte[] pause(Report state) {
    return (dormancy != null ? dormancy : new Dormancy(state)).encode();
  }

  /** Takes that up, and returns the state if it is still of use. */
  public Optional<Report> resume(byte[] paused, double now) {
    Optional<Dormancy> found = Dormancy.decode(id, paused, now);
    dormancy =
        found
            .filter(
                each ->
                    Dormancy.safe(each.state)
                        && each.state.all(Kind.FORECAST).stream()
                            .map(Series::tags)
                            .toList()
                            .equals(horizonTags))
            .orElse(null);
    return found.map(each -> each.state);
  }

  /** Takes what is now declared of the link. */
  public void declare(Link declared) {
    if (!declared.equals(link) && (awake != null || dormancy != null)) {
      forecaster().declare(declared);
      fit = null;
    }
    link = declared;
  }

  /** Returns whether its model has seen a sample since it was taken up. */
  public boolean canForecast() {
    return awake == null || !awake.forecast().isEmpty();
  }

  /** Returns what the queue is held to. */
  public Targets targets() {
    return targets;
  }

  /** Returns the sums of the open step. */
  public StepSums sums() {
    return sums;
  }

  /** Takes what the source knows of the queue. The config overrides it. */
  public void describe(Placement site) {
    if (targets.managed().isEmpty() && site.facts().containsKey(Placement.MANAGED)) {
      boolean byAqm = Boolean.parseBoolean(site.fact(Placement.MANAGED));
      managed = byAqm;
      ifAwake().ifPresent(forecaster -> forecaster.managed(byAqm));
    }
  }

  /** Sets what declared models say, to be reported with the fit. */
  public void classResults(List<Series> results) {
    classResults = results;
  }

  /** Takes a sample. */
  public void observe(Sample sample) {
    learning = true;
    if (dormancy == null || !dormancy.keep(sample)) {
      restlessUntil =
          dormancy == null || dormancy.over(sample.time()) ? restlessUntil : steps + RESTLESS_STEPS;
      forecaster().observe(sample);
    }
    if (samples++ == 0) {
      first
          .interval(sample.time(), sample.duration())
          .offered(sample.offeredPackets(), sample.offeredBytes())
          .queue(sample.queue())
          .dropsCounted(sample.dropsCounted());
    }
    sums.add(sample);
  }

  /** Learns from an old sample, which no report will cover. */
  public void rehearse(Sample sample) {
    forecaster().observe(sample);
    restored = true;
    lastRehearsed
        .interval(sample.time(), sample.duration())
        .offered(sample.offeredPackets(), sample.offeredBytes())
        .sent(sample.sentPackets(), sample.sentBytes())
        .dropsCounted(false);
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

  /**
   * Takes the past from another forecaster's state, and returns whether any of it was new. Of two
   * models of this very queue, the one that has learnt more goes on, with the past of both.
   */
  public boolean takePast(Map<String, double[]> state, boolean ownModel) {
    Forecaster other = restore(state);
    Forecaster present = forecaster();
    renewOutlook();
    if (ownModel
        && other.scores().get(0).outcomes() > 1.5 * present.scores().get(0).outcomes() + 1) {
      other.takePast(present);
      awake = other;
      fit = null;
      return true;
    }
    return present.takePast(other);
  }

  /** Has the next report bring the outlook, because the past has changed. */
  private void renewOutlook() {
    outlookAt = Double.NaN;
    outlooks = 0;
  }

  /** Returns the outlook, made now. */
  public Optional<LoadOutlook> outlook() {
    return forecaster().outlook(targets.fullLoad());
  }

  /** Returns what the forecasts ask of the link, where they reach hours ahead or a day is known. */
  public Demand demand(Bundle members) {
    Forecaster forecaster = forecaster();
    return outlook()
        .filter(outlook -> forecaster.fit().burstsInferred() || !outlook.hours().isEmpty())
        .map(outlook -> Demand.of(outlook, forecaster.forecast(), members))
        .orElse(Demand.UNKNOWN);
  }

  /**
   * Takes a sample that is measured but not learnt from, and returns whether there are forecasts to
   * report it with.
   */
  public boolean measure(Sample sample) {
    boolean reported = !forecaster().forecast().isEmpty();
    if (reported) {
      sums.add(sample);
    }
    learning = false;
    return reported;
  }

  /** Ends a step, and forecasts from the samples so far. */
  public Report report(double time, boolean withOutlook) {
    boolean withFit = steps++ % STEPS_PER_FIT == 0 || steps < STEPS_PER_FIT;
    if (dormancy != null) {
      return repeat(dormancy.state, time, withFit);
    }
    Forecaster forecaster = forecaster();
    withFit |= this.fit == null;
    Fit fit = withFit || this.fit == null ? forecaster.fit() : this.fit;
    this.fit = fit;
    List<Series> series = new ArrayList<>();
    series.add(
        sums.close(
            fit.linkBitsPerSecond(),
            fit.servicePerSecond(),
            forecaster.solverLagSeconds(),
            learning && forecaster.congested()));
    List<Forecast> forecasts = forecaster.forecast();
    for (int k = 0; k < forecasts.size(); k++) {
      // A forecast that stands keeps its series, which the history and the sinks need not encode
      // again.
      if (withFit || !forecasts.get(k).equals(standing[k])) {
        standing[k] = forecasts.get(k);
        written[k] =
            Series.of(
                standing[k],
                horizonTags.get(k),
                fit.burstsInferred(),
                forecaster.learning(standing[k]));
      }
      series.add(written[k]);
    }
    series.add(risk(forecasts, series.get(0), fit));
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

  /** Reports a sleeping queue's measurement beside its last forecasts. */
  private Report repeat(Report state, double time, boolean withFit) {
    List<Series> series = new ArrayList<>();
    series.add(
        sums.close(state.get(Kind.FIT, "link_bps"), state.get(Kind.FIT, "service_rate"), 0, false));
    for (Series each : state.series()) {
      if (each.kind() == Kind.FORECAST
          || each.kind() == Kind.RISK
          || (withFit && FITTED.contains(each.kind()))) {
        series.add(each);
      }
    }
    return new Report(id, time, series);
  }

  private void add(LoadOutlook outlook, double time, List<Series> series) {
    outlookAt = time;
    series.add(Series.of(outlook));
    if (!outlook.hours().isEmpty() && outlooks++ % OUTLOOKS_PER_WEEK_AHEAD == 0) {
      outlook.hours().forEach(hour -> series.add(Series.of(hour, outlook.time())));
      if (outlooks % OUTLOOKS_PER_YEAR_AHEAD == 1) {
        series.addAll(Months.weeks(outlook));
      }
    }
  }

  private Series risk(List<Forecast> forecasts, Series measured, Fit fit) {
    Forecaster forecaster = forecaster();
    Forecast soon = nearest(forecasts, SOON_SECONDS);

    Forecast ahead = nearest(forecasts, NOTICE_SECONDS);
    // An AQM is judged by its measured delay: it pulls a queue back sooner than the model expects.
    double delay =
        sums.ownDelay() || forecaster.managed()
            ? measured.get("delay")
            : fit.burstsInferred() ? Double.NaN : soon.delayMeanSeconds();
    return new Series(
        Kind.RISK,
        List.of(),
        // A chance that rests on nothing that a plot shows raises no alarm.
        forecaster.evident(soon) ? soon.congestionProbability() : 0,
        ahead.horizonSeconds() >= LEAST_NOTICE_SECONDS
            ? (forecaster.evident(ahead) ? ahead.congestionProbability() : 0)
            : Double.NaN,
        (sums.stalledSeconds() > 0
                ? Math.max(sums.stalledSeconds(), Double.isNaN(delay) ? 0 : delay)
                : delay)
            / targets.delaySeconds(),
        targets.lossRatio(),
        targets.delaySeconds(),
        forecaster.managed() ? 1 : 0,
        // Two steps may be missed, and a batch may be half a minute late.
        Math.rint(3 * Math.max(stepSeconds, measured.get("seconds")) + 30));
  }

  private static Forecast nearest(List<Forecast> forecasts, double seconds) {
    Forecast best = forecasts.get(0);
    for (Forecast each : forecasts) {
      // The horizons ascend, so this one is nearer if their geometric mean is below the aim.
      best = best.horizonSeconds() * each.horizonSeconds() < seconds * seconds ? each : best;
    }
    return best;
  }
}
