package org.queuecast.forecast;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Regression;
import org.queuecast.fit.Snapshot;
import org.queuecast.sample.Sample;

/**
 * Forecasts from milliseconds to minutes ahead, where the present queue and phase still tell.
 *
 * <p>First a regression sets the load level. The queueing model then gives its figures at that
 * level, and each of those is {@link Corrected}.
 */
final class NearHorizon implements Horizon {
  /** Forecasts that overlap more closely than a horizon over this many are not all scored. */
  private static final int MOST_PENDING = 10;

  private static final double MEMORY_HORIZONS = 10_000;

  /** Outcomes count in proportion to this power of their number, so that the warm-up fades. */
  private static final double FADE = 0.5;

  /** The outcomes that each regression needs to be trusted: the noisier its target, the more. */
  private static final double LOAD_RIDGE = 40;

  private static final double CHANCE_RIDGE = 5;
  private static final double QUEUE_RIDGE = 10;
  private static final double LOSSES_RIDGE = 100;

  /** A sample of more horizons than this, as from an old archive, says nothing of one. */
  private static final double LONGEST_SAMPLE = 20;

  /** The horizons over which the error of the load is averaged. */
  private static final double DOUBT_MEMORY = 200;

  /** The drain times of full buffer that the model is trusted for, before measurements scale it. */
  private static final double TRUSTED_FULL = 0.3;

  /** A forecast that waits for its outcome. */
  private static final class Pending {
    final float[] loadClues = new float[Clues.OF_LOAD];
    final float[] clues = new float[Clues.COUNT];
    final float[] loads = new float[Blend.WIDTH];
    final float[] chance = new float[Blend.WIDTH];
    final float[] congestion = new float[Blend.WIDTH];
    final float[] losses = new float[Blend.WIDTH];
    final float[] queue = new float[Blend.WIDTH];
    Spread.@Nullable Guess guess;
    double madeAt;
    double phasesLoad;
    double load;
    double queueP95;

    // The running totals when it was made.
    double dropsBefore;
    double loadBefore;

    // What its steps have shown.
    double highest;
    boolean congested;
  }

  private final int index;
  private final double horizon;
  private final QueueingModel fitted;
  private final Retries retries;
  private final Clues clues;
  private final Severity severity;
  private final Regression level = new Regression(Clues.OF_LOAD, false, LOAD_RIDGE);
  private final Blend load = new Blend(0);
  private final Spread spread = new Spread();
  private final Corrected chance = Corrected.ofChance(CHANCE_RIDGE);
  private final Corrected congestion = Corrected.ofChance(CHANCE_RIDGE);
  private final Corrected losses = Corrected.ofAmount(LOSSES_RIDGE, 2);
  private final Corrected queue = Corrected.ofAmount(QUEUE_RIDGE, 0);
  private final Percentile95 queueP95 = new Percentile95();
  private final Outcome model = new Outcome();
  private final Deque<Pending> pending = new ArrayDeque<>();

  private double dropsSoFar;
  private double loadSoFar;
  private double peakExcess;
  private double lastFull;
  private double measuredFull;
  private double modelledFull;
  private double lastMadeAt = Double.NEGATIVE_INFINITY;
  private double lastScoredAt = Double.NEGATIVE_INFINITY;
  private double outcomes;
  private double memory;
  private double loadVariance;
  private double covered;

  NearHorizon(int index, double horizon, Clues clues, QueueingModel fitted, Retries retries) {
    this.index = index;
    this.horizon = horizon;
    this.clues = clues;
    severity = new Severity(horizon);
    this.fitted = fitted;
    this.retries = retries;
  }

  /**
   * Takes a sample, and scores the forecasts that it completes. After a gap, their outcomes are
   * unknown.
   *
   * @param step the step that it ended, if any
   */
  void observe(Sample sample, Recent.Loads loads, @Nullable Step step, boolean afterGap) {
    if (afterGap || sample.duration() > LONGEST_SAMPLE * horizon) {
      pending.clear();
    }
    clues.recent.observe(sample, loads);
    dropsSoFar += sample.dropped();
    loadSoFar += loads.bytes * sample.duration();
    if (step != null) {
      for (Pending each : pending) {
        each.congested |= step.congested;
        each.highest =
            Math.max(each.highest, step.bitsPerSecond() / 8 / fitted.link.bytesPerSecond());
      }
    }
    if (fitted.showsFull()) {
      double keep = 1 - Math.min(1, sample.duration() / (MEMORY_HORIZONS * horizon));
      measuredFull = keep * measuredFull + fitted.full() * sample.duration();
      modelledFull = keep * modelledFull + lastFull * sample.duration();
    }
    while (!pending.isEmpty()
        && sample.time() >= pending.element().madeAt + horizon - sample.duration() / 2) {
      learn(pending.remove(), sample);
    }
  }

  private void learn(Pending done, Sample sample) {
    double weight = Math.min(1, Math.abs(done.madeAt - lastScoredAt) / horizon);
    lastScoredAt = done.madeAt;
    outcomes += weight;
    Lesson lesson = Lesson.after(outcomes, weight, MEMORY_HORIZONS, FADE);
    memory = lesson.keep() * memory + weight;

    double elapsed = sample.time() - done.madeAt;
    double mean = (loadSoFar - done.loadBefore) / elapsed;
    level.learn(done.loadClues, 0, done.phasesLoad, mean, weight, lesson.keep());
    load.learn(done.loads, mean, lesson);
    loadVariance +=
        (Math.pow(Math.sqrt(mean) - Math.sqrt(done.load), 2) - loadVariance)
            * weight
            / Math.min(memory, DOUBT_MEMORY);
    peakExcess +=
        (Math.max(0, done.highest - mean) - peakExcess) * weight / Math.min(memory, DOUBT_MEMORY);
    Spread.Guess guess = requireNonNull(done.guess);
    covered += ((spread.covers(guess, mean) ? 1 : 0) - covered) * weight / memory;
    spread.learn(guess, mean, lesson);

    if (sample.dropsCounted()) {
      double lost = dropsSoFar - done.dropsBefore;
      chance.learn(done.clues, done.chance, lost > 0 ? 1 : 0, lesson);
      congestion.learn(done.clues, done.congestion, done.congested ? 1 : 0, lesson);
      // A sample longer than the horizon holds more than the horizon's drops.
      losses.learn(done.clues, done.losses, lost * Math.min(1, 1.1 * horizon / elapsed), lesson);
    }

    if (!Double.isNaN(sample.queue())) {
      queue.learn(done.clues, done.queue, sample.queue(), lesson);
      queueP95.learn(done.queueP95, sample.queue(), lesson, memory);
    }
  }

  @Override
  public Forecast forecast(double time, boolean incomplete) {
    Pending made = new Pending();
    Tables tables = fitted.tables();
    double now = fitted.queue();
    double fill = fitted.fill();
    Recent recent = clues.recent;

    made.phasesLoad = tables == null ? recent.load[Recent.LONG] : fitted.load(tables, index);
    clues.ofLoad(time, made.phasesLoad, fill, made.loadClues);
    made.load = Math.max(0, level.predict(made.loadClues, 0, made.phasesLoad));
    double share = load.predict(made.load, made.load, Double.NaN, made.loads);
    double unit = Math.max(recent.load[Recent.SLOWEST], share / 10) + 1e-9;
    Spread.Guess guess =
        spread.guess(
            share,
            recent.load[Recent.SHORT],
            unit,
            Math.abs(Math.sqrt(recent.load[Recent.SHORT] / unit) - Math.sqrt(share / unit)));
    made.guess = guess;

    fitted.forecast(tables, index, made.load, Math.sqrt(loadVariance), model);
    clues.ofHarm(model, losses.blend.usual(), fill, fitted.ceiling(), made.clues);
    double lossProbability =
        chance.predict(model.lossProbability, made.clues, Double.NaN, 1, made.chance);
    double congested =
        congestion.predict(
            fitted.congestion(model, horizon, share), made.clues, Double.NaN, 1, made.congestion);
    double expectedLosses =
        losses.predict(
            model.losses,
            made.clues,
            Double.NaN,
            Double.MAX_VALUE,
            made.losses,
            severity.scaled(time, model.losses, recent, losses.blend.usual()),
            horizon * recent.dropsPerSecond[Recent.FASTEST]);
    double mean =
        Double.isNaN(now)
            ? model.queueMean
            : queue.predict(model.queueMean, made.clues, now, fitted.buffer(), made.queue);
    made.queueP95 = queueP95.of(model, mean, fitted.ceiling(), fitted.buffer());

    if (Math.abs(time - lastMadeAt) >= 0.99 * horizon / MOST_PENDING
        && pending.size() <= MOST_PENDING) {
      lastMadeAt = time;
      made.madeAt = time;
      made.dropsBefore = dropsSoFar;
      made.loadBefore = loadSoFar;

      pending.add(made);
    }
    double low = spread.low(guess);
    double high = spread.high(guess);
    double trusted = TRUSTED_FULL * fitted.link.drainSeconds();
    double fullFactor =
        retries.factor(low, share, high) * (measuredFull + trusted) / (modelledFull + trusted);
    lastFull = model.full;
    return new Forecast(
        horizon,
        lossProbability,
        expectedLosses,
        mean,
        made.queueP95,
        mean * fitted.secondsPerPacket(),
        made.queueP95 * fitted.secondsPerPacket(),
        share,
        Retries.apply(fullFactor, model.full),
        Retries.apply(fullFactor, model.stableFull),
        Math.max(0, Math.min(1, model.lossProbability)),
        model.losses,
        model.queueMean,
        incomplete,
        low,
        high,
        share + peakExcess,
        fitted.managed() ? congested : Math.min(congested, lossProbability));
  }

  @Override
  public Score score() {
    return new Score(
        horizon,
        outcomes,
        chance.blend.skill(),
        losses.blend.skill(),
        queue.blend.skill(),
        chance.blend.modelSkill(),
        losses.blend.modelSkill(),
        queue.blend.modelSkill(),
        queueP95.coverage(),
        load.skill(),
        congestion.blend.skill(),
        covered > 0 ? covered : Double.NaN);
  }

  @Override
  public void visit(Snapshot snapshot) {
    clues.recent.visit(snapshot.part("recent"));
    level.visit(snapshot.part("level"));
    load.visit(snapshot.part("load"));
    spread.visit(snapshot.part("spread"));
    chance.visit(snapshot, "chanceCorrection", "chance");
    congestion.visit(snapshot, "congestionCorrection", "congestion");
    losses.visit(snapshot, "lossCorrection", "losses");
    queue.visit(snapshot, "queueCorrection", "queue");
    queueP95.visit(snapshot);
    outcomes = snapshot.value("outcomes", outcomes);
    memory = snapshot.value("memory", memory);
    loadVariance = snapshot.value("loadVariance", loadVariance);
    measuredFull = snapshot.value("measuredFull", measuredFull);
    modelledFull = snapshot.value("modelledFull", modelledFull);
    covered = snapshot.value("bandCovered", covered);
  }
}
