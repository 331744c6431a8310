package org.queuecast.forecast;

import static java.util.Objects.requireNonNull;
import static org.queuecast.forecast.Almanac.DAY;
import static org.queuecast.forecast.Almanac.HOUR;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.Almanac.Figure;

/**
 * Forecasts from minutes to days ahead, where the present queue and phase are long forgotten, and
 * the load's own uncertainty matters most.
 *
 * <p>Two {@link LoadForecaster}s give the mean load and its peak. The {@link Knee} turns the peak's
 * whole distribution into congestion and loss, and a {@link HarmForecaster} corrects each of those.
 */
final class FarHorizon implements Horizon {
  /** Forecasts that overlap more closely than a horizon over this many are not all scored. */
  private static final int MOST_PENDING = 12;

  /** An outcome is scored if this share of its horizon was measured. */
  private static final double LEAST_MEASURED = 0.8;

  /** Nor is it scored on a step that is much longer, as from an old archive. */
  private static final double MOST_MEASURED = 2.5;

  /** The load's mixes remember a month, or this many horizons if that is longer. */
  private static final double MEMORY_SECONDS = 30 * DAY;

  private static final double LEAST_MEMORY_HORIZONS = 60;

  /** Harm is rare, so it is remembered this many times longer. */
  private static final double HARM_MEMORY = 3;

  /**
   * Outcomes count in proportion to this power of their number. The first ones were forecast
   * without a past week, and say little of later ones.
   */
  private static final double FADE = 2;

  private static final double HARM_FADE = 0.5;

  /** The horizons over which the usual ratio of peak to mean is averaged. */
  private static final double RATIO_MEMORY = 20;

  /** The share of the chance of harm that comes from the peak's parts, and not its past errors. */
  private static final double VOTE = 0.3;

  /** The share of the last steps' change that is taken to go on. */
  private static final double MOMENTUM = 0.5;

  /** What a queue can do to its packets. */
  enum Harm {
    CONGESTION,
    ANY_LOSS,
    LOSSES,
    QUEUE
  }

  private final int index;
  private final double horizon;
  private final LongTerm past;
  private final QueueingModel fitted;
  private final Retries retries;
  private final Queries queries;
  private final LoadForecaster load = new LoadForecaster();
  private final LoadForecaster peak = new LoadForecaster();
  private final Scoreboard loadScores = new Scoreboard();
  private final Percentile95 queueP95 = new Percentile95();
  private final Deque<Awaited> pending = new ArrayDeque<>();

  /** Most queues never do harm, so each of these is made when its harm is first seen. */
  private final Map<Harm, HarmForecaster> harms = new EnumMap<>(Harm.class);

  private double congestedAt = -Double.MAX_VALUE;
  private double droppedAt = -Double.MAX_VALUE;
  private double lastScoredAt = -Double.MAX_VALUE;
  private double outcomes;
  private double memory;
  private double covered;
  private double peaks = 1;
  private double means = 1;

  FarHorizon(int index, double horizon, LongTerm past, QueueingModel fitted, Retries retries) {
    this.index = index;
    this.horizon = horizon;
    this.past = past;
    this.fitted = fitted;
    this.retries = retries;
    queries = new Queries(Figure.LOAD, horizon, bitsPerSecond -> bitsPerSecond);
  }

  private HarmForecaster forecaster(Harm harm) {
    return switch (harm) {
      case CONGESTION -> HarmForecaster.ofChance(Figure.CONGESTED, horizon);
      case ANY_LOSS -> HarmForecaster.ofChance(Figure.DROPS, horizon);
      case LOSSES -> HarmForecaster.ofAmount(Figure.DROPS, horizon, horizon / HOUR);
      case QUEUE -> HarmForecaster.ofAmount(Figure.QUEUE, horizon, 1);
    };
  }

  /** Takes a step that the long term has taken, and scores the forecasts that it completes. */
  void observe(Step step) {
    congestedAt = step.congested ? step.end : congestedAt;
    droppedAt = step.dropped > 0 ? step.end : droppedAt;
    queries.observe(step, lastHorizon(Figure.LOAD));
    double since = step.end - horizon + step.seconds / 2;
    track(Harm.CONGESTION, step, step.congested, congestedAt > since ? 1 : 0);
    track(Harm.ANY_LOSS, step, step.dropped > 0, droppedAt > since ? 1 : 0);
    track(
        Harm.LOSSES,
        step,
        step.dropped > 0,
        droppedAt > since ? lastHorizon(Figure.DROPS) * horizon / HOUR : 0);
    track(Harm.QUEUE, step, step.queue > 0, step.queue);
    for (Awaited each : pending) {
      if (step.end - step.seconds / 2 < each.madeAt + Math.max(horizon, step.seconds)) {
        each.observe(step);
      }
    }
    while (!pending.isEmpty()
        && (pending.element().madeAt <= since || pending.element().madeAt > step.end)) {
      Awaited done = pending.remove();
      if (done.seconds >= LEAST_MEASURED * horizon && done.seconds <= MOST_MEASURED * horizon) {
        learn(done, step);
      }
    }
  }

  private void track(Harm harm, Step step, boolean seen, double overHorizon) {
    HarmForecaster forecaster =
        seen ? harms.computeIfAbsent(harm, this::forecaster) : harms.get(harm);
    if (forecaster != null) {
      if (forecaster.queries.young()) {
        forecaster.queries.quietFor(queries);
      }
      forecaster.queries.observe(step, overHorizon);
    }
  }

  private double lastHorizon(Figure figure) {
    return past.days.then(figure, past.time() - horizon, past.time(), 0);
  }

  private void learn(Awaited done, Step step) {
    double weight = Math.min(1, Math.abs(done.madeAt - lastScoredAt) / horizon);
    lastScoredAt = done.madeAt;
    outcomes += weight;
    double horizons = Math.max(LEAST_MEMORY_HORIZONS, MEMORY_SECONDS / horizon);
    Lesson lesson = Lesson.after(outcomes, weight, horizons, FADE);
    Lesson lasting = Lesson.after(outcomes, weight, HARM_MEMORY * horizons, HARM_FADE);
    memory = lasting.keep() * memory + weight;

    double mean = done.bits / done.seconds;
    double link = linkBitsPerSecond();
    covered += ((load.spread.covers(done.load.guess(), mean) ? 1 : 0) - covered) * weight / memory;
    for (int k = 0; k < done.queries.length; k++) {
      done.queries[k] /= (float) link;
    }
    loadScores.learn(
        done.load.value() / link, done.load.value() / link, done.queries, mean / link, lesson);
    load.learn(done.load, mean, lesson);
    peak.learn(done.peak, done.highest, lesson);
    peaks += weight * (done.highest - peaks / RATIO_MEMORY);
    means += weight * (mean - means / RATIO_MEMORY);

    done.harms.forEach(
        (harm, made) -> {
          double outcome =
              switch (harm) {
                case CONGESTION -> done.congested ? 1 : 0;
                case ANY_LOSS -> done.dropped > 0 ? 1 : 0;
                case LOSSES -> done.dropped * horizon / done.seconds;
                case QUEUE -> step.queue;
              };
          if (!Double.isNaN(outcome) && (step.judged || harm == Harm.QUEUE)) {
            requireNonNull(harms.get(harm)).learn(made, outcome, lasting);
          }
        });
    if (!Double.isNaN(step.queue)) {
      queueP95.learn(done.queueP95, step.queue, lasting, memory);
    }
  }

  @Override
  public Forecast forecast(double time, boolean incomplete) {
    if (Double.isNaN(past.time()) || queries.young()) {
      return beforeFirstStep(incomplete);
    }
    Awaited made = forecastLoad();
    double link = linkBitsPerSecond();
    double share = made.load.value() / link;
    Outcome model = new Outcome();
    fitted.forecast(fitted.tables(), index, share, 0, model);

    double steps = horizon / past.stepSeconds();
    double near = Knee.nearPeak(steps);
    double modelCongestion = overPeak(made.peak, load -> past.congestion.chance(load, near));
    double modelChance =
        Math.max(
            fitted.managed() ? 0 : modelCongestion,
            overPeak(made.peak, load -> past.loss.chance(load, near)));
    double modelLosses =
        overPeak(made.peak, past.congestion::lost)
            * near
            / Math.max(1, steps)
            * horizon
            * link
            / 8
            / fitted.link.packetBytes();

    double congestion = correct(made, Harm.CONGESTION, modelCongestion);
    double chance =
        Math.max(fitted.managed() ? 0 : congestion, correct(made, Harm.ANY_LOSS, modelChance));
    double losses = correct(made, Harm.LOSSES, modelLosses);
    double queue = Math.min(fitted.buffer(), correct(made, Harm.QUEUE, model.queueMean));
    made.queueP95 = queueP95.of(model, queue, fitted.ceiling(), fitted.buffer());
    Awaited newest = pending.peekLast();
    if (newest == null || made.madeAt - newest.madeAt >= 0.99 * horizon / MOST_PENDING) {
      pending.add(made);
    }
    double low = load.spread.low(made.load.guess()) / link;
    double high = load.spread.high(made.load.guess()) / link;
    // Arrivals see the buffer full as often as they are lost.
    double offered = share * horizon / fitted.secondsPerPacket();
    double stable = Retries.apply(retries.factor(low, share, high), losses / (offered + 1));
    return new Forecast(
        horizon,
        chance,
        losses,
        queue,
        made.queueP95,
        queue * fitted.secondsPerPacket(),
        made.queueP95 * fitted.secondsPerPacket(),
        share,
        stable,
        stable,
        modelChance,
        modelLosses,
        model.queueMean,
        incomplete,
        low,
        high,
        Math.max(share, made.peak.value() / link),
        congestion);
  }

  /** Until a step is whole, the samples so far are taken to go on. */
  private Forecast beforeFirstStep(boolean incomplete) {
    double share = fitted.latestLoad();
    Outcome model = new Outcome();
    fitted.forecast(fitted.tables(), index, share, 0, model);
    double stable = model.stableFull;
    return new Forecast(
        horizon,
        model.lossProbability,
        model.losses,
        model.queueMean,
        model.queueP95,
        model.queueMean * fitted.secondsPerPacket(),
        model.queueP95 * fitted.secondsPerPacket(),
        share,
        stable,
        stable,
        model.lossProbability,
        model.losses,
        model.queueMean,
        incomplete,
        0,
        Math.max(1, share),
        share,
        fitted.congestion(model, horizon, share));
  }

  private Awaited forecastLoad() {
    double now = past.time();
    Averages loads = queries.steps;
    double[] byDay = past.days.all(Figure.LOAD, now, now + horizon, now);
    double trend =
        Math.max(0, loads.get(0) + MOMENTUM * (loads.get(1) - loads.get(Averages.RECENT)));
    LoadForecaster.Made mean = load.forecast(past, loads, 1, queries.last(), trend, byDay);
    double ratio = (peaks + 1) / (means + 1);
    Awaited made =
        new Awaited(
            now,
            mean,
            peak.forecast(
                past,
                loads,
                ratio,
                lastHorizon(Figure.PEAK),
                ratio * mean.value(),
                past.days.all(Figure.PEAK, now, now + horizon, now)),
            new float[Queries.COUNT]);
    queries.forecast(past, byDay, Double.MAX_VALUE, made.queries);
    return made;
  }

  /** Returns the mean of a function of the peak load, over what the peak may turn out to be. */
  private double overPeak(LoadForecaster.Made made, DoubleUnaryOperator ofLoad) {
    double link = linkBitsPerSecond();
    float[] votes = new float[made.parts().length];
    for (int k = 0; k < votes.length; k++) {
      votes[k] = (float) ofLoad.applyAsDouble(made.parts()[k] / link);
    }
    return VOTE * peak.mix.of(votes)
        + (1 - VOTE) * peak.spread.expect(made.guess(), bits -> ofLoad.applyAsDouble(bits / link));
  }

  private double correct(Awaited made, Harm harm, double model) {
    HarmForecaster forecaster = harms.get(harm);
    if (forecaster == null) {
      return model;
    }
    HarmForecaster.Made corrected = forecaster.forecast(past, model);
    made.harms.put(harm, corrected);
    return corrected.value();
  }

  private double linkBitsPerSecond() {
    return 8 * fitted.link.bytesPerSecond();
  }

  /** Takes what another has learnt, if that is of the same horizon and has scored more outcomes. */
  void learnFrom(Horizon other) {
    if (other instanceof FarHorizon far && far.horizon == horizon && far.outcomes > outcomes) {
      Copies.copy(far::visit, this::visit);
    }
  }

  @Override
  public Score score() {
    return new Score(
        horizon,
        outcomes,
        skill(Harm.ANY_LOSS, Scoreboard::skill),
        skill(Harm.LOSSES, Scoreboard::skill),
        skill(Harm.QUEUE, Scoreboard::skill),
        skill(Harm.ANY_LOSS, Scoreboard::modelSkill),
        skill(Harm.LOSSES, Scoreboard::modelSkill),
        skill(Harm.QUEUE, Scoreboard::modelSkill),
        queueP95.coverage(),
        loadScores.skill(),
        skill(Harm.CONGESTION, Scoreboard::skill),
        outcomes > 0 ? covered : Double.NaN);
  }

  private double skill(Harm harm, ToDoubleFunction<Scoreboard> which) {
    HarmForecaster forecaster = harms.get(harm);
    return forecaster == null ? Double.NaN : which.applyAsDouble(forecaster.scores);
  }

  @Override
  public void visit(Snapshot snapshot) {
    queries.visit(snapshot.part("queries"));
    load.visit(snapshot.part("load"));
    peak.visit(snapshot.part("peak"));
    loadScores.visit(snapshot.part("loadScores"));
    queueP95.visit(snapshot);
    for (Harm harm : Harm.values()) {
      if (snapshot.value(harm + ".seen", harms.containsKey(harm) ? 1 : 0) > 0) {
        harms.computeIfAbsent(harm, this::forecaster).visit(snapshot.part(harm.name()));
      }
    }
    congestedAt = snapshot.value("congestedAt", congestedAt);
    droppedAt = snapshot.value("droppedAt", droppedAt);
    outcomes = snapshot.value("farOutcomes", outcomes);
    memory = snapshot.value("farMemory", memory);
    covered = snapshot.value("bandCovered", covered);
    peaks = snapshot.value("peaks", peaks);
    means = snapshot.value("means", means);
    lastScoredAt = snapshot.value("lastScoredAt", lastScoredAt);
    Awaited.visit(snapshot, pending);
  }
}
