package org.queuecast.forecast;

import org.queuecast.fit.DailyPattern;
import org.queuecast.fit.Regression;
import org.queuecast.fit.Rhythm;
import org.queuecast.fit.Snapshot;
import org.queuecast.sample.Sample;

/**
 * Forecasts at one horizon, and learns from each forecast once its horizon has passed.
 *
 * <p>First a regression sets the load level. The queueing model then gives its figures at that
 * level. Regressions correct those, and a {@link Blend} mixes the two with moving averages.
 */
final class HorizonForecaster {
  /** Forecasts that overlap more closely than a horizon over this many are not all scored. */
  private static final int MOST_PENDING = 10;

  private static final double MEMORY_HORIZONS = 10000;

  /** Outcomes count in proportion to this power of their number, so that the warm-up fades. */
  private static final double FADE = 0.5;

  private static final int LEVEL_FEATURES = 5 + Recent.COUNT;
  private static final int FEATURES = 14 + 2 * Recent.COUNT;

  // The layout of a pending forecast.
  private static final int LEVEL_INPUT = 0;
  private static final int INPUT = LEVEL_INPUT + LEVEL_FEATURES;
  private static final int CHANCE = INPUT + FEATURES;
  private static final int LOSSES = CHANCE + Blend.WIDTH;
  private static final int QUEUE = LOSSES + Blend.WIDTH;
  private static final int BASE_LOAD = QUEUE + Blend.WIDTH;
  private static final int LOAD = BASE_LOAD + 1;
  private static final int P95 = LOAD + 1;
  private static final int WIDTH = P95 + 1;

  private final int index;
  private final double horizon;
  private final Recent recent;
  private final DailyPattern daily;
  private final Rhythm rhythm;
  private final Regression level = new Regression(LEVEL_FEATURES, false, 40);
  private final Regression chanceCorrection = new Regression(FEATURES, true, 5);
  private final Regression lossCorrection = new Regression(FEATURES, false, 50);
  private final Regression queueCorrection = new Regression(FEATURES, false, 10);
  private final Blend chance = new Blend();
  private final Blend losses = new Blend();
  private final Blend queue = new Blend();
  private final Outcome model = new Outcome();

  // A ring of pending forecasts. The slot after the newest is the workspace.
  private static final int SLOTS = MOST_PENDING + 2;
  private final float[] pending = new float[SLOTS * WIDTH];
  private final double[] madeAt = new double[SLOTS];
  private final double[] dropsAt = new double[SLOTS];
  private final double[] loadAt = new double[SLOTS];
  private int oldest;
  private int waiting;

  private double dropsSoFar;
  private double loadSoFar;
  private double lastMadeAt = Double.NEGATIVE_INFINITY;
  private double lastScoredAt = Double.NEGATIVE_INFINITY;
  private double outcomes;
  private double memory;
  private double loadVariance;
  private double widening;
  private double covered;

  HorizonForecaster(int index, double horizon, DailyPattern daily, Rhythm rhythm) {
    this.daily = daily;
    this.rhythm = rhythm;
    this.index = index;
    this.horizon = horizon;
    recent = new Recent(horizon);
  }

  /**
   * Takes a sample, and scores the forecasts that it completes. After a gap, their outcomes are
   * unknown.
   */
  void observe(
      Sample sample,
      double load,
      double packetLoad,
      double fill,
      double usualLoad,
      boolean afterGap) {
    if (afterGap) {
      waiting = 0;
    }
    recent.observe(sample.duration(), load, packetLoad, sample.dropped(), fill, usualLoad);
    dropsSoFar += sample.dropped();
    loadSoFar += load * sample.duration();
    while (waiting > 0 && sample.time() >= madeAt[oldest] + horizon - sample.duration() / 2) {
      score(oldest, sample);
      oldest = (oldest + 1) % SLOTS;
      waiting--;
    }
  }

  private void score(int slot, Sample sample) {
    int at = slot * WIDTH;
    double weight = Math.min(1, (madeAt[slot] - lastScoredAt) / horizon);
    lastScoredAt = madeAt[slot];
    outcomes += weight;
    double keep = 1 - weight * (1 / MEMORY_HORIZONS + FADE / (outcomes + 5));
    memory = keep * memory + weight;

    double elapsed = sample.time() - madeAt[slot];
    double load = (loadSoFar - loadAt[slot]) / elapsed;
    level.learn(pending, at + LEVEL_INPUT, pending[at + BASE_LOAD], load, weight, keep);
    loadVariance +=
        (Math.pow(Math.sqrt(load) - Math.sqrt(pending[at + LOAD]), 2) - loadVariance)
            * weight
            / Math.min(memory, 200);

    double lost = dropsSoFar - dropsAt[slot];
    double any = lost > 0 ? 1 : 0;
    chanceCorrection.learn(pending, at + INPUT, logOdds(pending[at + CHANCE]), any, weight, keep);
    chance.learn(pending, at + CHANCE, any, weight, keep);
    // A sample longer than the horizon holds more than the horizon's drops.
    lost *= Math.min(1, 1.1 * horizon / elapsed);
    lossCorrection.learn(pending, at + INPUT, pending[at + LOSSES], lost, weight, keep);
    losses.learn(pending, at + LOSSES, lost, weight, keep);
    if (!Double.isNaN(sample.queue())) {
      queueCorrection.learn(pending, at + INPUT, pending[at + QUEUE], sample.queue(), weight, keep);
      queue.learn(pending, at + QUEUE, sample.queue(), weight, keep);
      boolean missed = sample.queue() > pending[at + P95];
      covered += ((missed ? 0 : 1) - covered) * weight / memory;
      // Widen on a miss and narrow on a hit, so that misses settle just under 5%.
      widening =
          Math.max(
              -0.3, Math.min(1, widening + 0.05 * Math.sqrt(weight) * ((missed ? 1 : 0) - 0.045)));
    }
  }

  Forecast forecast(double time, QueueingModel fitted, Congestion congestion, boolean incomplete) {
    int slot = (oldest + waiting) % SLOTS;
    int at = slot * WIDTH;
    Tables tables = fitted.tables();
    double ceiling = fitted.ceiling();
    double now = fitted.queue();
    double fill = Double.isNaN(now) ? 0 : Math.min(2, now / ceiling);
    double echo = rhythm.loadUntil(horizon);
    double load =
        forecastLoad(
            at, tables == null ? recent.load[3] : fitted.load(tables, index), fill, echo, time);
    fitted.forecast(tables, index, load, Math.sqrt(loadVariance), model);
    describe(at + INPUT, fill, echo, ceiling);

    double buffer =
        Double.isNaN(now)
            ? fitted.link.bufferPackets()
            : Math.max(now, fitted.link.bufferPackets());
    double lossProbability =
        chance.predict(
            model.lossProbability,
            chanceCorrection.predict(pending, at + INPUT, logOdds(model.lossProbability)),
            Double.NaN,
            pending,
            at + CHANCE);
    double expectedLosses =
        losses.predict(
            model.losses,
            Math.max(0, lossCorrection.predict(pending, at + INPUT, model.losses)),
            Double.NaN,
            pending,
            at + LOSSES);
    double mean =
        Double.isNaN(now)
            ? model.queueMean
            : queue.predict(
                model.queueMean,
                clamp(queueCorrection.predict(pending, at + INPUT, model.queueMean), buffer),
                now,
                pending,
                at + QUEUE);
    double root =
        Math.sqrt(clamp(model.queueP95 + mean - model.queueMean, buffer))
            + widening * Math.sqrt(ceiling);
    double p95 = Math.ceil(clamp(Math.max(0, root) * root - 0.05, buffer));
    pending[at + P95] = (float) p95;

    if (time - lastMadeAt >= 0.99 * horizon / MOST_PENDING && waiting < SLOTS - 1) {
      lastMadeAt = time;
      madeAt[slot] = time;
      dropsAt[slot] = dropsSoFar;
      loadAt[slot] = loadSoFar;
      waiting++;
    }
    double perPacket = fitted.link.packetBytes() / fitted.link.bytesPerSecond();
    return new Forecast(
        horizon,
        clamp(lossProbability, 1),
        expectedLosses,
        mean,
        p95,
        mean * perPacket,
        p95 * perPacket,
        load,
        congestion.at(horizon, load, now),
        congestion.stable(load),
        clamp(model.lossProbability, 1),
        model.losses,
        model.queueMean,
        incomplete);
  }

  /** Corrects the phases' own idea of the load for slower levels, trend and the time of day. */
  private double forecastLoad(int at, double base, double fill, double echo, double time) {
    int k = at + LEVEL_INPUT;
    pending[k++] = 1;
    pending[k++] = (float) base;
    pending[k++] = (float) fill;
    pending[k++] = (float) echo;
    for (double average : recent.load) {
      pending[k++] = (float) (average - base);
    }
    double ahead = (daily.usual(time + horizon / 4) + daily.usual(time + 3 * horizon / 4)) / 2;
    pending[k] = (float) (Double.isNaN(ahead) ? 0 : ahead - recent.usualLoad[2]);
    double load = Math.max(0, level.predict(pending, at + LEVEL_INPUT, base));
    pending[at + BASE_LOAD] = (float) base;
    pending[at + LOAD] = (float) load;
    return load;
  }

  /** Writes the features that the corrections see. */
  private void describe(int from, double fill, double echo, double ceiling) {
    int k = from;
    pending[k++] = 1;
    pending[k++] = (float) logOdds(model.lossProbability);
    pending[k++] = (float) model.lossProbability;
    pending[k++] = (float) (model.losses / (losses.usual() + model.losses / 20 + 0.1));
    pending[k++] = (float) (model.queueMean / ceiling);
    pending[k++] = (float) fill;
    pending[k++] = (float) Math.sqrt(fill);
    double fillEcho = rhythm.fillAfter(horizon);
    pending[k++] = (float) echo;
    pending[k++] = (float) fillEcho;
    pending[k++] = (float) (fillEcho * Math.sqrt(recent.fill[3]));

    // Many small packets, or few large ones, are more likely chance than a change of phase.
    double doubt = model.queueMean / ceiling * (1 - model.queueMean / ceiling);
    pending[k++] = (float) (doubt * (recent.packetLoad[1] - recent.load[1]));
    pending[k++] = (float) (recent.packetLoad[2] - recent.load[2]);
    pending[k++] = (float) recent.fill[1];
    pending[k++] = (float) recent.fill[3];
    for (int scale = 0; scale < Recent.COUNT; scale++) {
      pending[k++] = (float) Math.min(4, recent.load[scale]);
      pending[k++] = (float) Math.log1p(recent.dropsPerSecond[scale] * horizon);
    }
  }

  private static double logOdds(double chance) {
    return Math.log((chance + 0.002) / (1.002 - chance));
  }

  private static double clamp(double value, double most) {
    return Math.max(0, Math.min(most, value));
  }

  Score score() {
    return new Score(
        horizon,
        outcomes,
        chance.skill(),
        losses.skill(),
        queue.skill(),
        chance.modelSkill(),
        losses.modelSkill(),
        queue.modelSkill(),
        covered > 0 ? covered : Double.NaN);
  }

  void visit(Snapshot snapshot) {
    recent.visit(snapshot.part("recent"));
    level.visit(snapshot.part("level"));
    chanceCorrection.visit(snapshot.part("chanceCorrection"));
    lossCorrection.visit(snapshot.part("lossCorrection"));
    queueCorrection.visit(snapshot.part("queueCorrection"));
    chance.visit(snapshot.part("chance"));
    losses.visit(snapshot.part("losses"));
    queue.visit(snapshot.part("queue"));
    outcomes = snapshot.value("outcomes", outcomes);
    memory = snapshot.value("memory", memory);
    loadVariance = snapshot.value("loadVariance", loadVariance);
    widening = snapshot.value("widening", widening);
    covered = snapshot.value("covered", covered);
  }
}
