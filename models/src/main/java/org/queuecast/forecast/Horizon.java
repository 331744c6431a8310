package org.queuecast.forecast;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.calibration.Calibrator;
import org.queuecast.forecast.calibration.Features;
import org.queuecast.forecast.calibration.Harm;
import org.queuecast.forecast.calibration.QueuePercentile;
import org.queuecast.forecast.history.LoadHistory;
import org.queuecast.forecast.history.MovingAverages;
import org.queuecast.forecast.history.Step;
import org.queuecast.forecast.load.LoadStage;
import org.queuecast.forecast.mix.Ablation;
import org.queuecast.forecast.mix.Memory;
import org.queuecast.forecast.response.QueueingModel;
import org.queuecast.forecast.response.Response;

/**
 * Forecasts at one horizon in three stages: the load, the queue's response to it, and calibration.
 * Every so often it keeps a forecast, and learns from it once its horizon has passed.
 */
final class Horizon {
  /** From this horizon on, the time of day says more than the present queue and phase. */
  private static final double FAR_SECONDS = 300;

  /** Forecasts that overlap more closely than a horizon over this many are not all scored. */
  private static final int MOST_PENDING = 12;

  /** An outcome is scored if this share of its horizon was measured. */
  private static final double LEAST_MEASURED = 0.8;

  /** Nor is it scored on an interval of more horizons than these, as from an old archive. */
  private static final double FAR_MOST_MEASURED = 2.5;

  private static final double NEAR_MOST_MEASURED = 20;

  /** A horizon is learning until so many of it have passed, or a whole day's pattern is known. */
  private static final double LEARNING_HORIZONS = 20;

  private static final double UNSCORED_HORIZONS = 4;

  /**
   * A long forecast stands for up to this long, unless the load moves by this share of the link.
   */
  private static final double LONGEST_HELD_SECONDS = 295;

  private static final double SURPRISING_LOAD = 0.05;

  /** The drain times of full buffer that the model is trusted for, before measurements scale it. */
  private static final double TRUSTED_FULL = 0.3;

  private static final double FULL_MEMORY_HORIZONS = 10_000;

  final double seconds;
  final boolean far;

  /** Whether it takes steps a minute at a time. */
  final boolean hourly;

  final int index;
  private final QueueState queue;
  private final LoadStage load;
  private final Features features;
  private final Map<Harm, Calibrator> calibrators = new EnumMap<>(Harm.class);
  private final QueuePercentile queueP95 = new QueuePercentile();
  private final Deque<PendingForecast> pending = new ArrayDeque<>(4);

  private double congestedAt = -Double.MAX_VALUE;
  private double droppedAt = -Double.MAX_VALUE;
  private double lastKeptAt = -Double.MAX_VALUE;
  private double lastScoredAt = -Double.MAX_VALUE;
  private double outcomes;
  private double remembered;
  private double lastFull;
  private double measuredFull;
  private double modelledFull;

  /** The newest forecast, for as long as it stands. */
  private @Nullable Forecast held;

  private double heldAt;
  private double heldAtLoad;
  private boolean due;

  /** A forecast, with what is needed to learn from it. */
  private record Made(Forecast forecast, IssuedForecast parts, double full) {}

  Horizon(int index, double seconds, QueueState queue, Ablation ablation) {
    this.index = index;
    this.seconds = seconds;
    this.queue = queue;
    far = seconds >= FAR_SECONDS;
    hourly = seconds >= LoadHistory.HOUR;
    load =
        far
            ? new LoadStage(seconds, queue.history, queue.days, ablation)
            : new LoadStage(seconds, () -> queue.fitted.phasesLoad(index), ablation);
    features = new Features(seconds);
    for (Harm harm : Harm.values()) {
      calibrators.put(harm, new Calibrator(harm, seconds, far, ablation));
    }
  }

  private Calibrator of(Harm harm) {
    return requireNonNull(calibrators.get(harm));
  }

  /**
   * Takes an interval, and scores the forecasts that it completes. A short horizon takes every
   * sample, and a long one whole steps.
   *
   * @param step the step that it ended, if any
   * @return whether it wants {@link #renew} to be called
   */
  boolean observe(Step interval, @Nullable Step step, boolean afterGap) {
    if (afterGap && !far) {
      pending.clear();
    }
    double since = interval.end - Math.max(seconds, interval.seconds) + interval.seconds / 2;
    average(interval, step, since);
    for (PendingForecast each : pending) {
      each.observe(interval, step);
    }
    while (!pending.isEmpty()
        && (pending.element().madeAt <= since || pending.element().madeAt > interval.end)) {
      PendingForecast done = pending.remove();
      double share = done.seconds / seconds;
      if ((!far || share >= LEAST_MEASURED)
          && share > 0
          && share <= (far ? FAR_MOST_MEASURED : NEAR_MOST_MEASURED)) {
        learn(done, interval);
      }
    }
    // Forecasts are kept at the ends of steps, where they are reported, so that a rhythm keeps its
    // phase.
    double waited = Math.abs(interval.end - lastKeptAt) + interval.seconds / 2;
    boolean withinSteps = !far && seconds < 0.9 * queue.budget.stepSeconds();
    due = withinSteps ? waited >= seconds : (step != null && waited >= seconds / MOST_PENDING);
    boolean stands =
        far
            && !due
            && interval.dropped == 0
            && Math.abs(interval.end - heldAt) < LONGEST_HELD_SECONDS
            && Math.abs(queue.history.level() - heldAtLoad)
                < SURPRISING_LOAD * queue.linkBitsPerSecond();
    held = stands ? held : null;
    return due || (far && held == null);
  }

  private void average(Step interval, @Nullable Step step, double since) {
    double units = MovingAverages.units(interval.seconds, seconds);
    load.observe(interval, units);
    congestedAt = step != null && step.congested ? step.end : congestedAt;
    droppedAt = interval.dropped > 0 ? interval.end : droppedAt;
    of(Harm.CONGESTION).observe(congestedAt > since && congestedAt <= interval.end ? 1 : 0, units);
    of(Harm.ANY_LOSS).observe(droppedAt > since && droppedAt <= interval.end ? 1 : 0, units);
    of(Harm.LOSSES).observe(interval.dropped * seconds / interval.seconds, units);
    if (!Double.isNaN(interval.queue)) {
      of(Harm.QUEUE).observe(interval.queue, units);
      features.observe(interval, queue.fitted, units);
    }
    if (!far && queue.fitted.showsFull()) {
      double keep = 1 - Math.min(1, interval.seconds / (FULL_MEMORY_HORIZONS * seconds));
      measuredFull = keep * measuredFull + queue.fitted.full() * interval.seconds;
      modelledFull = keep * modelledFull + lastFull * interval.seconds;
    }
  }

  private void learn(PendingForecast done, Step last) {
    double weight = Math.min(1, Math.abs(done.madeAt - lastScoredAt) / seconds);
    lastScoredAt = done.madeAt;
    outcomes += weight;
    Memory memory = Memory.after(outcomes, weight, seconds, far);
    remembered = memory.lasting().keep() * remembered + weight;
    double mean = done.bits / done.seconds;
    IssuedForecast issued = IssuedForecast.unpack(done.issued);
    load.learn(
        issued.load, issued.loadBaselines, mean, Math.max(mean, done.highest), memory.load());
    issued.harms.forEach(
        (harm, made) -> {
          double outcome =
              switch (harm) {
                case CONGESTION -> done.congested ? 1 : 0;
                case ANY_LOSS -> done.dropped > 0 ? 1 : 0;
                case LOSSES -> done.dropped * seconds / done.seconds;
                case QUEUE -> last.queue;
              };
          if (!Double.isNaN(outcome) && (last.judged || harm == Harm.QUEUE)) {
            of(harm).learn(made, requireNonNull(issued.baselines.get(harm)), outcome, memory);
          }
        });
    if (!Double.isNaN(last.queue)) {
      queueP95.learn(issued.queueP95, last.queue, memory.lasting(), remembered);
    }
  }

  /** Makes the forecast that stands from now on, and keeps it if one is due to be scored. */
  Forecast renew(double time, boolean incomplete, @Nullable Forecast shorter) {
    if (held != null) {
      return forecast(time, incomplete, shorter);
    }
    Made made = predict(time, incomplete, shorter);
    held = made.forecast;
    heldAt = time;
    heldAtLoad = queue.history.level();
    lastFull = made.full;
    if (due) {
      due = false;
      lastKeptAt = time;
      // The first forecasts are learnt from, but they are guesses, and would spoil the scores for
      // long.
      boolean scored =
          far
              ? queue.history.knownSeconds()
                  >= Math.min(2 * LoadHistory.DAY, UNSCORED_HORIZONS * seconds)
              : outcomes >= UNSCORED_HORIZONS;
      made.parts.loadBaselines = scored ? load.baselines(queue.history) : new float[0];
      made.parts.harms.forEach(
          (harm, each) ->
              made.parts.baselines.put(harm, of(harm).await(each, queue.history, scored)));
      pending.add(new PendingForecast(time, made.parts.pack()));
    }
    return made.forecast;
  }

  /** Lets go of the standing forecast, because what it rests on has changed. */
  void expire() {
    held = null;
  }

  /** Returns the forecast, given that of the next shorter horizon. It changes nothing. */
  Forecast forecast(double time, boolean incomplete, @Nullable Forecast shorter) {
    return held == null
        ? predict(time, incomplete, shorter).forecast
        : held.atLeast(shorter, incomplete);
  }

  private Made predict(double time, boolean incomplete, @Nullable Forecast shorter) {
    QueueingModel fitted = queue.fitted;
    double link = queue.linkBitsPerSecond();
    IssuedForecast made =
        new IssuedForecast(
            load.predict(far && !Double.isNaN(queue.history.time()) ? queue.history.time() : time));
    double share = made.load.mean().value() / link;
    Response model = respond(made.load, share);
    calibrate(model, shorter, made.harms);

    double congestion = requireNonNull(made.harms.get(Harm.CONGESTION)).value();
    double chance = requireNonNull(made.harms.get(Harm.ANY_LOSS)).value();
    if (!fitted.managed()) {
      // Congestion is loss. Of the two figures, the one that is better known at this horizon
      // prevails.
      chance = far ? Math.max(chance, congestion) : chance;
      congestion = Math.min(chance, congestion);
    }
    double losses = requireNonNull(made.harms.get(Harm.LOSSES)).value();
    double length = requireNonNull(made.harms.get(Harm.QUEUE)).value();
    made.queueP95 = queueP95.of(model, length, fitted.ceiling(), fitted.buffer());
    double low = load.low(made.load) / link;
    double high = load.high(made.load) / link;
    double trusted = TRUSTED_FULL * fitted.link.drainSeconds();
    double fullFactor =
        queue.retries.factor(low, share, high)
            * (measuredFull + trusted)
            / (modelledFull + trusted);
    if (far) {
      // Arrivals see the buffer full as often as they are lost.
      model.full = Math.min(1, losses / (share * seconds / fitted.secondsPerPacket() + 1));
      model.stableFull = model.full;
    }
    Forecast forecast =
        new Forecast(
            seconds,
            chance,
            losses,
            length,
            made.queueP95,
            length * fitted.secondsPerPacket(),
            made.queueP95 * fitted.secondsPerPacket(),
            share,
            Retries.apply(fullFactor, model.full),
            Retries.apply(fullFactor, model.stableFull),
            model.lossProbability,
            model.losses,
            model.queueMean,
            incomplete,
            low,
            high,
            Math.max(share, made.load.peak().value() / link),
            congestion);
    return new Made(forecast.atLeast(shorter, incomplete), made, model.full);
  }

  private Response respond(LoadStage.Prediction predicted, double share) {
    Response model = queue.fitted.respond(index, share, queue.limits());
    if (far && queue.longRun.ready()) {
      // A band that is wide from ignorance passes the knee on paper only.
      boolean ignorant = learning() && !queue.harmMeasured();
      double link = queue.linkBitsPerSecond();
      queue.longRun.respond(
          seconds,
          ofLoad ->
              ignorant
                  ? ofLoad.applyAsDouble(predicted.peak().value() / link)
                  : load.overPeak(predicted, bits -> ofLoad.applyAsDouble(bits / link)),
          ignorant,
          1 / queue.fitted.secondsPerPacket(),
          model);
      model.lossProbability =
          Math.max(model.lossProbability, queue.fitted.managed() ? 0 : model.congestion);
    }
    model.lossProbability = Math.max(0, Math.min(1, model.lossProbability));
    return model;
  }

  private void calibrate(
      Response model, @Nullable Forecast shorter, Map<Harm, Calibrator.Prediction> into) {
    Forecast before = shorter == null ? Forecast.NOTHING : shorter;
    model.lossProbability = Math.max(model.lossProbability, before.modelLossProbability());
    model.losses = Math.max(model.losses, before.modelExpectedLosses());
    float[] seen =
        !far && queue.fitted.solved()
            ? features.of(model, queue.fitted, load.recent, of(Harm.LOSSES).averages)
            : null;
    double chance =
        of(Harm.ANY_LOSS)
            .extend(before.lossProbability(), before.modelLossProbability(), model.lossProbability);
    double losses =
        of(Harm.LOSSES).extend(before.expectedLosses(), before.modelExpectedLosses(), model.losses);
    into.put(
        Harm.CONGESTION,
        of(Harm.CONGESTION).predict(model.congestion, seen, before.congestionProbability(), 1));
    into.put(Harm.ANY_LOSS, of(Harm.ANY_LOSS).predict(chance, seen, before.lossProbability(), 1));
    into.put(
        Harm.LOSSES,
        of(Harm.LOSSES).predict(losses, seen, before.expectedLosses(), Float.MAX_VALUE));
    into.put(
        Harm.QUEUE,
        Double.isNaN(queue.fitted.queue())
            ? new Calibrator.Prediction(new float[0], new float[0], 0, model.queueMean)
            : of(Harm.QUEUE).predict(model.queueMean, seen, 0, queue.fitted.buffer()));
  }

  /** Returns whether it has seen too little to be trusted without measured harm. */
  boolean learning() {
    return far
        ? queue.history.knownSeconds() < Math.min(LoadHistory.DAY, LEARNING_HORIZONS * seconds)
        : outcomes < LEARNING_HORIZONS && queue.history.knownSeconds() < LoadHistory.DAY;
  }

  /**
   * Takes what another has learnt, if that is of the same long horizon and has scored more
   * outcomes.
   */
  void learnFrom(Horizon other) {
    if (far && other.seconds == seconds && other.outcomes > outcomes) {
      Snapshot.copy(other::visit, this::visit);
    }
  }

  Score score() {
    return new Score(
        seconds,
        outcomes,
        of(Harm.ANY_LOSS).skill(),
        of(Harm.LOSSES).skill(),
        of(Harm.QUEUE).skill(),
        of(Harm.ANY_LOSS).modelSkill(),
        of(Harm.LOSSES).modelSkill(),
        of(Harm.QUEUE).modelSkill(),
        queueP95.coverage(),
        load.scores.skill(),
        of(Harm.CONGESTION).skill(),
        load.coverage());
  }

  void visit(Snapshot snapshot) {
    load.visit(snapshot);
    features.visit(snapshot);
    calibrators.forEach((harm, calibrator) -> calibrator.visit(snapshot.part(harm.name())));
    queueP95.visit(snapshot);
    congestedAt = snapshot.value("congestedAt", congestedAt);
    droppedAt = snapshot.value("droppedAt", droppedAt);
    outcomes = snapshot.value(far ? "farOutcomes" : "outcomes", outcomes);
    remembered = snapshot.value("remembered", remembered);
    measuredFull = snapshot.value("measuredFull", measuredFull);
    modelledFull = snapshot.value("modelledFull", modelledFull);
    if (far) {
      lastKeptAt = snapshot.value("lastKeptAt", lastKeptAt);
      lastScoredAt = snapshot.value("lastScoredAt", lastScoredAt);
      // Those that were made with other predictors are passed over.
      PendingForecast.visit(snapshot.part("waiting" + load.layout()), pending);
    }
  }
}
