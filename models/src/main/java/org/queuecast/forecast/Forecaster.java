package org.queuecast.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.LoadHistory;
import org.queuecast.forecast.history.Step;
import org.queuecast.forecast.mix.Ablation;
import org.queuecast.forecast.response.QueueingModel;
import org.queuecast.plan.Profile;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;
import org.queuecast.solver.Require;

/**
 * Forecasts one queue from a stream of samples, in constant memory, and scores itself.
 *
 * <p>Time comes only from the samples, and so does all learning: asking for a forecast changes
 * nothing. A forecaster is not thread-safe: call it from one thread at a time.
 */
public final class Forecaster {
  /** Makes each sample a step of its own. */
  private static final Step.Limits ONE_SAMPLE = new Step.Limits(0, 0, 0);

  /**
   * The horizons of an hour or more take steps in runs of this length, unless congestion begins.
   */
  private static final double MINUTE = 60;

  private final QueueState queue;
  private final QueueingModel model;

  private final Step step = new Step();
  private final Step minute = new Step();

  /** The horizons, from the shortest to the longest. */
  private final List<Horizon> ascending;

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
    this(link, solver, Ablation.NONE, horizonSeconds);
  }

  Forecaster(Link link, Executor solver, Ablation ablation, double... horizonSeconds) {
    Require.between("the number of horizons", horizonSeconds.length, 1, 16);
    double[] seconds =
        Arrays.stream(horizonSeconds).map(each -> Require.positive("horizon", each)).toArray();
    model = new QueueingModel(link, seconds, solver);
    queue = new QueueState(model);
    ascending =
        IntStream.range(0, seconds.length)
            .mapToObj(k -> new Horizon(k, seconds[k], queue, ablation))
            .sorted(Comparator.comparingDouble(each -> each.seconds))
            .toList();
  }

  /** Takes what is now declared of the link, and keeps what was learnt of the traffic. */
  public void declare(Link link) {
    model.link.declare(link);
    settingsChanged();
  }

  /** Sets what counts as congestion. It starts as {@link Budget#USUAL}. */
  public void budget(Budget budget) {
    queue.budget = budget;
    settingsChanged();
  }

  /** Says whether an AQM runs the queue. Until then, that is learnt from its drops. */
  public void managed(boolean byAqm) {
    model.declaredManaged = byAqm;
    settingsChanged();
  }

  /**
   * Sets each queued packet's retransmissions per second, for the congestion rate. It starts at 0.
   */
  public void retryRate(double perSecond) {
    queue.retries.rate(Require.nonNegative("retry", perSecond));
    settingsChanged();
  }

  private void settingsChanged() {
    queue.longRun.model(model.link, queue.limits().lossRatio());
    ascending.forEach(Horizon::expire);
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
    double delay =
        Double.isNaN(sample.delay()) ? sample.queue() * model.secondsPerPacket() : sample.delay();
    Step.Limits limits = queue.limits();
    Step latest = new Step();
    latest.add(sample, delay, ONE_SAMPLE);
    boolean wasCongested = step.congested;
    boolean stepped = step.add(sample, delay, limits);
    boolean first = Double.isNaN(queue.history.time());
    boolean learnt = stepped && queue.history.observe(step);
    if (learnt) {
      learnLongRun(limits);
    }
    boolean ripe =
        learnt && (minute.join(step, MINUTE) || first || (step.congested && !wasCongested));
    if (ripe) {
      minute.end();
    }
    int wanting = -1;
    for (int k = 0; k < ascending.size(); k++) {
      Horizon horizon = ascending.get(k);
      // Until a first step is whole, a long horizon takes the samples so far to go on.
      boolean early = !stepped && Double.isNaN(queue.history.time());
      boolean bySteps = horizon.far && !early;
      boolean wants =
          (bySteps && horizon.hourly)
              ? ripe && horizon.observe(minute, minute, afterGap)
              : (learnt || !bySteps)
                  && horizon.observe(bySteps ? step : latest, stepped ? step : null, afterGap);
      if (wants) {
        wanting = k;
      }
    }
    Forecast shorter = null;
    for (int k = 0; k <= wanting; k++) {
      shorter = ascending.get(k).renew(time, incomplete(ascending.get(k)), shorter);
    }
  }

  private void learnLongRun(Step.Limits limits) {
    queue.longRun.observe(step, model.link, limits.lossRatio());
    if (ascending.get(ascending.size() - 1).far) {
      queue.days.advance(false);
    }
    if (!step.judged) {
      model.assumeBursts(queue.longRun.congestion.load(0.5), queue.budget.lossRatio());
    }
  }

  private boolean incomplete(Horizon horizon) {
    return time - incompleteAt < horizon.seconds;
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
    return queue.history.time();
  }

  /** Returns whether the last whole step broke the {@link Budget}. */
  public boolean congested() {
    return step.congested;
  }

  /**
   * Returns a forecast for each horizon, from the end of the last sample; none before the first. No
   * chance and no expected loss is less than that of a shorter horizon.
   */
  public List<Forecast> forecast() {
    if (Double.isNaN(time)) {
      return new ArrayList<>();
    }
    Forecast[] forecasts = new Forecast[ascending.size()];
    Forecast shorter = null;
    for (Horizon horizon : ascending) {
      shorter = horizon.forecast(time, incomplete(horizon), shorter);
      forecasts[horizon.index] = shorter;
    }
    return new ArrayList<>(Arrays.asList(forecasts));
  }

  /** Returns whether the horizon of one of its forecasts has seen too little to be trusted. */
  public boolean learning(Forecast forecast) {
    for (Horizon horizon : ascending) {
      if (horizon.seconds == forecast.horizonSeconds()) {
        return horizon.learning();
      }
    }
    return false;
  }

  /**
   * Returns whether one of its forecasts rests on something that a plot shows, and so may raise an
   * alarm. That is a congested step or a load at the link's rate within thirty days. Once the
   * horizon has learnt, a load near the knee will also do, whether measured or forecast.
   */
  public boolean evident(Forecast forecast) {
    return queue.harmMeasured() || (!learning(forecast) && queue.nearKnee(forecast.peakLoad()));
  }

  /** Returns the chance that a step is congested at a mean load, as a share of the link. */
  public double congestionProbability(double load) {
    return queue.longRun.congestion.chance(load, 1);
  }

  /** Returns, for each horizon, how its past forecasts did. Recent ones count most. */
  public List<Score> scores() {
    return ascending.stream()
        .sorted(Comparator.comparingInt(each -> each.index))
        .map(Horizon::score)
        .toList();
  }

  /**
   * Returns the next week and the growth, or nothing before the first whole step. The hours start
   * at the nearest whole hour. It takes a few milliseconds, so ask about once an hour.
   *
   * @param full the busy load at which the link counts as full
   */
  public Optional<LoadOutlook> outlook(double full) {
    double from = Math.rint(seenUntil() / LoadHistory.HOUR) * LoadHistory.HOUR;
    return Outlooks.of(queue.history, queue.longRun.congestion, model.link, full, from);
  }

  /**
   * Takes another forecaster's past, for the times that this one has not seen, and what that one
   * has learnt of a long horizon if it has scored more outcomes there. A second call changes
   * nothing.
   *
   * @return whether there was anything to take
   */
  public boolean takePast(Forecaster other) {
    if (!queue.history.fillFrom(other.queue.history)) {
      return false;
    }
    queue.longRun.learnFrom(other.queue.longRun);
    ascending.forEach(own -> other.ascending.forEach(own::learnFrom));
    pastChanged();
    return true;
  }

  private void pastChanged() {
    queue.days.advance(true);
    ascending.forEach(Horizon::expire);
  }

  /** Returns what has been learnt. */
  public Fit fit() {
    return FitSummary.describe(model);
  }

  /** Returns the load over the long run, for a {@link org.queuecast.plan.Planner}. */
  public Profile profile() {
    return FitSummary.profile(model);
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
    pastChanged();
  }

  private void visit(Snapshot snapshot) {
    model.visit(snapshot.part("model"));
    queue.history.visit(snapshot.part("past"));
    minute.visit(snapshot.part("minute"));
    queue.days.visit(snapshot.part("past"));
    queue.longRun.visit(snapshot.part("past"));
    ascending.forEach(horizon -> horizon.visit(snapshot.part("h" + horizon.seconds)));
  }
}
