package org.queuecast.forecast;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.calibration.Calibration;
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

  /** The drain times of full buffer that the model is trusted for, before measurements scale it. */
  private static final double TRUSTED_FULL = 0.3;

  private static final double FULL_MEMORY_HORIZONS = 10_000;

  /** It serves all the queues whose length is never seen, and learns nothing. */
  private static final QueuePercentile UNGAUGED = new QueuePercentile();

  final double seconds;
  final boolean far;

  /** Whether it takes steps a minute at a time. */
  final boolean hourly;

  final int index;
  private final QueueState queue;
  private final LoadStage load;
  private final Calibration calibration;
  private QueuePercentile queueP95 = UNGAUGED;
  private final PendingForecasts pending = new PendingForecasts();
  private final StandingForecast standing = new StandingForecast();

  private double congestedAt = -Double.MAX_VALUE;
  private double droppedAt = -Double.MAX_VALUE;
  private double lastKeptAt = -Double.MAX_VALUE;
  private double lastScoredAt = -Double.MAX_VALUE;
  private double outcomes;
  private double remembered;
  private double lastFull;
  private double measuredFull;
  private double modelledFull;

  private boolean due;

  /** A forecast, with what is needed to learn from it. */
  private record Made(Forecast forecast, IssuedForecast parts, double full) {}

  Horizon(int index, double seconds, QueueState queue, Ablation ablation) {
    this.index = index;
    this.seconds = seconds;
    this.queue = queue;
    far = seconds >= FAR_SECONDS;
    hourly = seconds >= LoadHistory.HOUR;
    load = new LoadStage(far, ablation);
    calibration = new Calibration(seconds, far, load.recent, ablation);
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
    pending.observe(interval, step);
    while (pending.due(since, interval.end)) {
      PendingForecasts.Outcome done = pending.remove();
      double share = done.seconds() / seconds;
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
    if (!far
        || due
        || interval.dropped > 0
        || standing.outdated(interval.end, queue.history.level(), queue.linkBitsPerSecond())) {
      standing.expire();
    }
    return due || (far && !standing.stands());
  }

  private void average(Step interval, @Nullable Step step, double since) {

    congestedAt = step != null && step.congested ? step.end : congestedAt;
    droppedAt = interval.dropped > 0 ? interval.end : droppedAt;
    calibration.observe(
        interval,
        congestedAt > since && congestedAt <= interval.end,
        droppedAt > since && droppedAt <= interval.end,
        queue.fitted);
    load.recent.add(interval.bitsPerSecond(), MovingAverages.units(interval.seconds, seconds));
    if (!far && queue.fitted.showsFull()) {
      double keep = 1 - Math.min(1, interval.seconds / (FULL_MEMORY_HORIZONS * seconds));
      measuredFull = keep * measuredFull + queue.fitted.full() * interval.seconds;
      modelledFull = keep * modelledFull + lastFull * interval.seconds;
    }
  }

  private void learn(PendingForecasts.Outcome done, Step last) {
    double weight = Math.min(1, Math.abs(done.madeAt() - lastScoredAt) / seconds);
    lastScoredAt = done.madeAt();
    outcomes += weight;
    Memory memory = Memory.after(outcomes, weight, seconds, far);
    remembered = memory.lasting().keep() * remembered + weight;
    double mean = done.bits() / done.seconds();
    IssuedForecast issued = done.issued();
    load.learn(
        issued.load, issued.loadBaselines, mean, Math.max(mean, done.highest()), memory.load());
    issued.harms.forEach(
        (harm, made) -> {
          double outcome =
              switch (harm) {
                case CONGESTION -> done.congested() ? 1 : 0;
                case ANY_LOSS -> done.dropped() > 0 ? 1 : 0;
                case LOSSES -> done.dropped() * seconds / done.seconds();
                case QUEUE -> last.queue;
              };
          if (!Double.isNaN(outcome) && (last.judged || harm == Harm.QUEUE)) {
            calibration.learn(
                harm, made, requireNonNull(issued.baselines.get(harm)), outcome, memory);
          }
        });
    if (!Double.isNaN(last.queue)) {
      ownPercentile().learn(issued.queueP95, last.queue, memory.lasting(), remembered);
    }
  }

  private QueuePercentile ownPercentile() {
    if (queueP95 == UNGAUGED) {
      queueP95 = new QueuePercentile();
    }
    return queueP95;
  }

  /** Makes the forecast that stands from now on, and keeps it if one is due to be scored. */
  Forecast renew(double time, boolean incomplete, @Nullable Forecast shorter) {
    if (standing.stands()) {
      return forecast(time, incomplete, shorter);
    }
    Made made = predict(time, incomplete, shorter);
    standing.set(made.forecast, time, queue.history.level());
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
      made.parts.loadBaselines = scored ? load.baselines(queue.history, seconds) : new float[0];
      made.parts.harms.forEach(
          (harm, each) ->
              made.parts.baselines.put(harm, calibration.await(harm, each, queue.history, scored)));
      pending.add(time, made.parts);
    }
    return forecast(time, incomplete, shorter);
  }

  /** Lets go of the standing forecast, because what it rests on has changed. */
  void expire() {
    standing.expire();
  }

  /** Returns the forecast, given that of the next shorter horizon. It changes nothing. */
  Forecast forecast(double time, boolean incomplete, @Nullable Forecast shorter) {
    StandingForecast kept = standing;
    if (!kept.stands()) {
      // It has the same digits whether it stood or not, so that a restart changes none.
      kept = new StandingForecast();
      kept.set(predict(time, incomplete, shorter).forecast, time, queue.history.level());
    }
    return kept.get(seconds, incomplete).atLeast(shorter, incomplete);
  }

  private Made predict(double time, boolean incomplete, @Nullable Forecast shorter) {
    QueueingModel fitted = queue.fitted;
    double link = queue.linkBitsPerSecond();
    double from = far && !Double.isNaN(queue.history.time()) ? queue.history.time() : time;
    IssuedForecast made =
        new IssuedForecast(
            load.predict(
                queue.days.between(from, from + seconds),
                far ? Double.NaN : fitted.phasesLoad(index)));
    double share = made.load.mean().value() / link;
    Response model = respond(made.load, share);
    Forecast before = shorter == null ? Forecast.NOTHING : shorter;
    calibration.predict(
        model,
        new Calibration.Shorter(
            before.congestionProbability(),
            before.lossProbability(),
            before.expectedLosses(),
            before.modelLossProbability(),
            before.modelExpectedLosses()),
        fitted,
        made.harms);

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
        calibration.skill(Harm.ANY_LOSS),
        calibration.skill(Harm.LOSSES),
        calibration.skill(Harm.QUEUE),
        calibration.modelSkill(Harm.ANY_LOSS),
        calibration.modelSkill(Harm.LOSSES),
        calibration.modelSkill(Harm.QUEUE),
        queueP95.coverage(),
        load.scores.skill(),
        calibration.skill(Harm.CONGESTION),
        load.coverage());
  }

  void visit(Snapshot snapshot) {
    load.visit(snapshot);
    calibration.visit(snapshot);
    if (queueP95 != UNGAUGED || snapshot.holds("covered") || snapshot.holds("widening")) {
      ownPercentile().visit(snapshot);
    }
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
      pending.visit(snapshot.part("pending" + load.layout()));
    }
  }
}
