package org.queuecast.agent.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.advice.CapacityRow;
import org.queuecast.agent.advice.Situation;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.pipeline.Billing;
import org.queuecast.agent.pipeline.Cadence;
import org.queuecast.agent.pipeline.Pipeline;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.pipeline.Redundancy;
import org.queuecast.agent.pipeline.declared.Demand;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.pipeline.declared.Tape;
import org.queuecast.agent.pipeline.report.RankedReport;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.Bundle;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.Tally;
import org.queuecast.agent.sample.TcFacts;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.agent.sink.alert.QueueAlerts;
import org.queuecast.agent.source.Feed;
import org.queuecast.forecast.LoadOutlook;
import org.queuecast.plan.Planner;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** One live queue. Thread-safe: its source, the solver and the page all call it. */
public final class Watch implements Feed {
  private static final double MODELS_SECONDS = 10;
  private static final double STEPS_PER_SAVE = 10;

  /** Storing a model costs as much as ten polls, so a large fleet does it less often. */
  private static final double CROWDED_STEPS_PER_SAVE = 30;

  /** What was wrong with a device is shown for this long. */
  private static final double ODDITY_SECONDS = 86_400;

  /** Quiet queues sleep once there are more than this many in all, if their steps are this long. */
  private static final int MOST_AWAKE = 500;

  private static final double LEAST_SLEEPY_STEP = 5;

  /** Labels go to the sinks when they change, and this often. */
  private static final double LABELS_SECONDS = 3600;

  private final QueueId id;
  private final boolean canSleep;
  private final QueueSettings settings;
  private final Services services;
  private final StoredModel stored;
  private final Pipeline pipeline;
  private final Billing billing = new Billing();
  private final QueueAlerts alerts;
  private final double step;
  private final AtomicBoolean modelling = new AtomicBoolean();
  private volatile @Nullable RankedReport latest;
  private volatile String oddity = "";
  private volatile double oddAt;
  private volatile Totals totals = Totals.NONE;
  private volatile boolean up = true;
  private volatile Redundancy redundancy = new Redundancy(Bundle.NONE);
  private String memberOf = "";
  private List<Series> labels = List.of();
  private double labelledAt = Double.NaN;
  private Placement site = Placement.UNKNOWN;
  private FlowSummary flows = FlowSummary.NONE;
  private Tape.@Nullable Recorder tape;
  private double unreported;
  private double lastTime;
  private double sinceModels = MODELS_SECONDS - 3;
  private double meanQueue;
  private double retry = Double.NaN;
  private double savedAt = WallClock.steady();
  private boolean maintained;
  private boolean ended;
  private boolean imported;
  private volatile boolean wasCrowded;

  /** Starts watching, from the stored model if there is one. */
  public Watch(
      QueueId id,
      Link link,
      QueueSettings settings,
      double sampleSeconds,
      boolean polled,
      Services services) {
    this.id = id;
    this.settings = settings;
    this.services = services;
    stored = new StoredModel(services.state(), id);
    Cadence cadence = settings.cadence().forSamples(sampleSeconds, polled);
    step = cadence.stepSeconds();
    pipeline =
        new Pipeline(
            id,
            settings.link().orElse(link),
            cadence,
            settings.targets(),
            services.solver(),
            this::read);
    canSleep =
        polled
            && step >= LEAST_SLEEPY_STEP
            && settings.models().isEmpty()
            && Double.isNaN(settings.retryPerSecond());
    if (canSleep) {
      latest =
          services
              .state()
              .get("nap/" + id)
              .flatMap(paused -> pipeline.resume(paused, WallClock.now()))
              .map(RankedReport::of)
              .orElse(null);
    }
    alerts = services.alerts().open(id);
    label(settings.labels());
    if (!Double.isNaN(settings.retryPerSecond())) {
      retryRate(settings.retryPerSecond());
    }
  }

  @Override
  public synchronized void accept(Sample sample) {
    if (ended) {
      return;
    }
    billing.add(sample.time(), sample.duration(), sample.sentBytes());
    maintained = services.alerts().silences().maintained(id, alerts.labels(), sample.time());
    if (!maintained) {
      pipeline.observe(sample);
      if (tape != null) {
        tape.add(sample);
      }
    } else if (!pipeline.measure(sample)) {
      return;
    }
    lastTime = sample.time();
    unreported += sample.duration();
    sinceModels += sample.duration();
    meanQueue +=
        Double.isNaN(sample.queue())
            ? 0
            : (sample.queue() - meanQueue) * sample.duration() / (sample.duration() + 60);
    if (unreported + sample.duration() / 2 >= step) {
      unreported = Math.min(unreported - step, sample.duration() / 2);
      report();
      sleepIfQuiet();
    }
  }

  private void sleepIfQuiet() {
    Report state = latest().orElse(null);
    wasCrowded = canSleep && services.watches().size() > MOST_AWAKE;
    if (state != null
        && wasCrowded
        && pipeline.ifAwake().isPresent()
        && !alerts.watchesLoadForecasts()
        && redundancy.bundle().rates().isEmpty()
        && pipeline.sleep(state, model -> stored.write(save()))) {
      services.state().put("nap/" + id, pipeline.pause(state));
    }
  }

  private void report() {
    Report report = pipeline.report(lastTime, true);
    Report state = report.filledFrom(latest().orElse(report));
    List<Series> failure = redundancy.series(state, pipeline);
    report = report.with(failure);
    state = state.with(failure).with(labels);
    latest = RankedReport.of(state);
    totals = totals.plus(report);
    boolean withLabels = !(Math.abs(lastTime - labelledAt) < LABELS_SECONDS);
    labelledAt = withLabels ? lastTime : labelledAt;
    services.out().accept(withLabels ? report.with(labels) : report);
    if (maintained) {
      return;
    }
    alerts.judge(
        report,
        memberOf.isEmpty() ? site.port() : id.direction().queueName(memberOf),
        new Situation(state, pipeline::outlook, this::evidence));
    boolean wanted = !settings.models().isEmpty() || !Double.isNaN(retry);
    if (wanted && sinceModels >= MODELS_SECONDS && modelling.compareAndSet(false, true)) {
      sinceModels = 0;
      services.solver().execute(this::runModels);
    }
  }

  @Override
  public synchronized void past(Sample sample) {
    if (!ended) {
      pipeline.rehearse(sample);
      billing.add(sample.time(), sample.duration(), sample.sentBytes());
    }
  }

  @Override
  public synchronized void pastEnds() {
    if (lastTime == 0 && !ended) {
      pipeline
          .afterRehearsal()
          .ifPresent(report -> latest = RankedReport.of(report.filledFrom(report).with(labels)));
      sleepIfQuiet();
    }
  }

  @Override
  public synchronized double seenUntil() {
    return pipeline.forecaster().seenUntil();
  }

  @Override
  public synchronized void describe(Placement described) {
    if (described.dialect().equals(TcFacts.DIALECT) && !described.equals(site)) {
      // What was offered under other settings says little of senders that react.
      tape = new Tape.Recorder();
    }
    site = described;
    pipeline.describe(described);
  }

  /** Sets the labels, with those of the config among them. */
  synchronized void label(Labels all) {
    labels = Series.of(all);
    labelledAt = Double.NaN;
    alerts.label(all);
  }

  @Override
  public synchronized void bundle(Bundle members) {
    redundancy = members.equals(redundancy.bundle()) ? redundancy : new Redundancy(members);
  }

  @Override
  public synchronized void memberOf(String bundle) {
    memberOf = bundle;
  }

  @Override
  public void running(boolean now) {
    up = now;
  }

  boolean running() {
    return up;
  }

  Totals totals() {
    return totals;
  }

  @Override
  public synchronized void tally(Tally which, double packets) {
    pipeline.sums().tally(which, packets);
  }

  @Override
  public synchronized void peak(double packets) {
    pipeline.sums().peak(packets);
  }

  @Override
  public void oddity(String what) {
    if (!what.equals(oddity)) {
      Log.warn(id + ": " + what);
    }
    oddity = what;
    oddAt = WallClock.steady();
  }

  /** Returns what was lately wrong with the device's readings, or nothing. */
  String oddity() {
    String own = oddity.isEmpty() || WallClock.steady() - oddAt < ODDITY_SECONDS ? oddity : "";
    return redundancy.bundle().rates().isEmpty()
        ? own
        : Uneven.of(id, redundancy.bundle(), services.watches()).orElse(own);
  }

  /**
   * Takes a past that was imported, or another model of this queue, and stores the model with it.
   */
  void takePast(Map<String, double[]> state, boolean ownModel) {
    synchronized (this) {
      billing.restore(state.getOrDefault(Billing.KEY, new double[0]));
      if (!pipeline.takePast(state, ownModel)) {
        return;
      }
      imported = true;
    }
    if (!ownModel) {
      Log.info(id + " has taken up its imported past");
    }
    saveIfOlder(0);
  }

  private Map<String, double[]> read() {
    Map<String, double[]> state = stored.read();
    billing.restore(state.getOrDefault(Billing.KEY, new double[0]));
    return state;
  }

  private Map<String, double[]> save() {
    Map<String, double[]> state = pipeline.forecaster().save();
    state.put(Billing.KEY, billing.save());
    return state;
  }

  /** Returns its row for a capacity meeting, once it has an outlook. */
  synchronized Optional<CapacityRow> capacity() {
    return pipeline
        .outlook()
        .map(
            outlook ->
                CapacityRow.of(
                        id.facing(Direction.OUTBOUND).toString(),
                        id.direction(),
                        alerts.labels(),
                        outlook,
                        Demand.of(outlook, pipeline.forecaster().forecast(), redundancy.bundle()),
                        pipeline.forecaster().fit().linkRateKnown())
                    .billed(
                        billing,
                        outlook.time(),
                        outlook,
                        pipeline.targets().committedBitsPerSecond()));
  }

  synchronized Optional<LoadOutlook> outlook() {
    return pipeline.outlook();
  }

  private void runModels() {
    List<Series> results = new ArrayList<>();
    try {
      Evidence evidence = evidence();
      if (evidence.bitsPerSecond() > 0 && !settings.models().isEmpty()) {
        Planner planner = evidence.planner();
        settings
            .models()
            .forEach(
                (key, model) -> {
                  try {
                    results.addAll(model.run(evidence, planner));
                  } catch (IllegalArgumentException e) {
                    Log.warn(id + ": " + key + " has no result: " + e.getMessage());
                  }
                });
      }
    } finally {
      synchronized (this) {
        if (!Double.isNaN(retry)) {
          results.add(Series.ofClass("congestion_rate", "all", Map.of("retry_rate", retry)));
        }
        pipeline.classResults(results);
      }
      modelling.set(false);
    }
  }

  @Override
  public synchronized void declare(Link link) {
    pipeline.declare(settings.link().orElse(link));
  }

  @Override
  public synchronized void flows(FlowSummary summary, long missedPackets) {
    flows = summary;
    pipeline.sums().capturesMissed((double) missedPackets);
    // Wang and Huang's ν is a rate for each queued packet.
    if (Double.isNaN(settings.retryPerSecond())
        && !Double.isNaN(summary.retransmissionsPerSecond())) {
      retryRate(summary.retransmissionsPerSecond() / Math.max(1, meanQueue));
    }
  }

  private void retryRate(double perSecond) {
    retry = perSecond;
    pipeline.forecaster().retryRate(perSecond);
  }

  @Override
  public void close() {
    if (end()) {
      alerts.queueGone(WallClock.now());
    }
  }

  /** Stops watching, and leaves model and alerts for whoever watches next. */
  void release() {
    if (end()) {
      services.alerts().release(alerts);
    }
  }

  private boolean end() {
    synchronized (this) {
      if (ended) {
        return false;
      }
      if (pipeline.sums().pending() && pipeline.canForecast()) {
        report();
      }
      ended = true;
    }
    services.watches().remove(id, this);
    saveIfOlder(0);
    pause();
    return true;
  }

  private synchronized void pause() {
    Report state = latest().orElse(null);
    if (state != null && wasCrowded) {
      services.state().put("nap/" + id, pipeline.pause(state));
    }
  }

  /**
   * Stores the model if so many seconds have passed, and some steps: one that is fed slowly changes
   * slowly.
   */
  boolean saveIfDue(double leastSeconds) {
    double steps = wasCrowded ? CROWDED_STEPS_PER_SAVE : STEPS_PER_SAVE;
    return saveIfOlder(Math.max(leastSeconds, steps * step));
  }

  /**
   * Stores the model if the stored one is older than so many seconds, and returns whether it did.
   */
  public boolean saveIfOlder(double seconds) {
    Map<String, double[]> state;
    synchronized (this) {
      if (pipeline.ifAwake().isEmpty()
          || (latest == null && !imported)
          || WallClock.steady() - savedAt < seconds) {
        return false;
      }
      savedAt = WallClock.steady();
      if (stored.unread()) {
        pipeline.takePast(read(), true);
      }
      state = save();
    }
    stored.write(state);
    return true;
  }

  /** Returns the newest report, with the newest scores and fit. */
  public Optional<Report> latest() {
    return ranked().map(RankedReport::report);
  }

  Optional<RankedReport> ranked() {
    return Optional.ofNullable(latest);
  }

  synchronized Evidence evidence() {
    return Evidence.of(
        pipeline.forecaster(),
        flows,
        site,
        tape == null ? Tape.NONE : tape.tape(),
        pipeline.demand(redundancy.bundle()));
  }
}
