package org.queuecast.forecast.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Regression;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.Baselines;
import org.queuecast.forecast.history.MovingAverages;
import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.mix.Ablation;
import org.queuecast.forecast.mix.Discount;
import org.queuecast.forecast.mix.Memory;
import org.queuecast.forecast.mix.Mixer;
import org.queuecast.forecast.mix.Scoreboard;

/**
 * Corrects one of the queue model's figures at one horizon by what was measured.
 *
 * <p>The model's figure, two corrected forms of it and moving averages of the outcome are mixed.
 * The model adds only the hazard, or the loss, of the stretch since the next shorter horizon, and
 * no part may lie below that horizon's forecast. So no forecast falls as the horizon grows.
 */
public final class Calibrator {
  /** Log odds stop this far from certainty. */
  private static final double DOUBT = 0.003;

  /**
   * Most queues never do harm. Nothing is learnt until some is seen, or the model expects this
   * much.
   */
  private static final double NEGLIGIBLE = 0.01;

  /**
   * The severity scales the model by at most this, and is softened by this share of the usual harm.
   */
  private static final double MOST_SEVERITY = 3;

  private static final double SOFTENING = 0.2;

  /** Harm is rare at a long horizon, so its regression waits for this many outcomes. */
  private static final double FAR_RIDGE = 20;

  private static final int MODEL = 0;
  private static final int REGRESSION = 1;
  private static final int SEVERITY = 2;
  private static final int AVERAGES = 3;
  private static final float[] NONE = new float[0];

  /**
   * The model and its corrections start with most of the weight. At a long horizon an average may
   * be lucky for weeks, so they keep it for long. The model knows less of how much is lost than of
   * whether anything is, so amounts move sooner.
   */
  private static final Mixer.Members NEAR_CHANCE = members(12, 24, 6, 150);

  private static final Mixer.Members NEAR_AMOUNT = members(12, 24, 6, 60);
  private static final Mixer.Members FAR_CHANCE = members(300, 750, 300, 1500);
  private static final Mixer.Members FAR_AMOUNT = members(300, 1, 750, 30);

  /** A forecast, with the parts that it was mixed from and the features that corrected it. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Prediction(float[] parts, float[] features, double model, double value) {}

  /** Moving averages of the outcome. */
  public final MovingAverages averages = new MovingAverages();

  private final Harm harm;
  private final double horizon;
  private final boolean far;
  private final Ablation ablation;
  private @Nullable Learnt learnt;

  /** What exists only once there is harm to learn from. */
  private final class Learnt {
    final Mixer mixer =
        new Mixer(
            far
                ? (harm.chance() ? FAR_CHANCE : FAR_AMOUNT)
                : harm.chance() ? NEAR_CHANCE : NEAR_AMOUNT);
    final Scoreboard scores = new Scoreboard(Baselines.count(far));
    final MovingAverages expected = new MovingAverages();
    Regression regression = new Regression(1, false, 1);
    int features;
    double lastModel;
    double modelled;
    double measured;
    double highest;

    void useFeatures(int count) {
      if (count != features && count > 0) {
        regression = new Regression(count, harm.chance(), far ? FAR_RIDGE : harm.ridge);
      }
      features = count;
    }
  }

  /** Creates the calibrator of one figure. */
  public Calibrator(Harm harm, double horizon, boolean far, Ablation ablation) {
    this.harm = harm;
    this.horizon = horizon;
    this.far = far;
    this.ablation = ablation;
  }

  private static Mixer.Members members(
      double model, double regression, double severity, double pull) {
    List<String> names = new ArrayList<>(List.of("model", "regression", "severity"));
    IntStream.range(0, MovingAverages.COUNT).forEach(k -> names.add(MovingAverages.name(k)));
    double[] priors = new double[names.size()];
    Arrays.fill(priors, 1);
    priors[MODEL] = model;
    priors[REGRESSION] = regression;
    priors[SEVERITY] = severity;
    return new Mixer.Members(List.copyOf(names), priors, pull, Double.POSITIVE_INFINITY);
  }

  static double logOdds(double chance) {
    return Math.log((chance + DOUBT) / (1 + DOUBT - chance));
  }

  /** Takes the figure as it was lately. */
  public void observe(double value, double units) {
    averages.add(value, units);
    if (learnt != null) {
      learnt.expected.add(learnt.lastModel, units);
    }
  }

  /**
   * Returns a shorter horizon's forecast, plus what the model expects of the stretch after it.
   *
   * @param before the model's figure at that horizon
   */
  public double extend(double shorter, double before, double model) {
    return harm.chance()
        ? 1 - (1 - shorter) * Math.min(1, (1 - model) / (1 - before + 1e-9))
        : shorter + Math.max(0, model - before);
  }

  /**
   * Returns the forecast.
   *
   * @param given the features of a transient solve, if there is one
   * @param least the forecast of the next shorter horizon
   * @param limit the figure's upper limit
   */
  public Prediction predict(double model, float @Nullable [] given, double least, double limit) {
    Learnt known = learnt;
    if (known == null) {
      return new Prediction(NONE, NONE, model, Math.max(least, Math.min(limit, model)));
    }
    float[] features =
        given != null ? given : harm.chance() ? new float[] {1, (float) logOdds(model)} : NONE;
    float[] parts = new float[AVERAGES + MovingAverages.COUNT];
    parts[MODEL] = (float) model;
    parts[REGRESSION] =
        (float)
            (ablation.keeps("regression")
                ? regressed(known, model, features, given != null)
                : Double.NaN);
    parts[SEVERITY] = (float) (ablation.keeps("severity") ? model * severity(known) : Double.NaN);
    boolean averaged = ablation.keeps("outcome-averages");
    for (int k = 0; k < MovingAverages.COUNT; k++) {
      parts[AVERAGES + k] = averaged ? (float) averages.get(k) : Float.NaN;
    }
    // Near full load the model's losses leap by orders of magnitude, on a load that is known to a
    // few percent. More than was ever lost is believed only when it begins.
    boolean capped = harm == Harm.LOSSES && known.highest > 0 && ablation.keeps("loss-cap");
    double most = capped ? Math.max(known.highest, averages.get(MovingAverages.NEWEST)) : limit;
    for (int k = 0; k < parts.length; k++) {
      parts[k] = (float) Math.max(least, Math.min(most, parts[k]));
    }
    return new Prediction(
        parts, features, model, Math.max(least, Math.min(most, known.mixer.mix(parts))));
  }

  private double regressed(Learnt known, double model, float[] features, boolean solved) {
    if (features.length == 0) {
      return Double.NaN;
    }
    double corrected =
        known.features == features.length
            ? known.regression.predict(features, 0, offset(model))
            : model;
    // A logistic regression never reaches 0, but a link far from its knee is safe.
    return solved
        ? corrected
        : corrected * Math.min(1, (model + averages.get(MovingAverages.USUAL)) / DOUBT);
  }

  private double offset(double model) {
    return harm.chance() ? logOdds(model) : model;
  }

  /**
   * Returns how the harm compares with what the model expected: over months at a long horizon, and
   * else over the last moments. The phases remember thousands of samples, so they expect too little
   * during a severe episode and too much after it.
   */
  private double severity(Learnt known) {
    if (far) {
      // A first loss that the model did not expect would otherwise multiply all later ones.
      return Math.min(
          harm.chance() ? Double.MAX_VALUE : MOST_SEVERITY,
          (known.measured + 1) / (known.modelled + 1));
    }
    double soft = SOFTENING * averages.get(MovingAverages.LIFETIME) + 1e-9;
    return Math.min(
        MOST_SEVERITY,
        (averages.get(MovingAverages.FAST) + soft)
            / (known.expected.get(MovingAverages.FAST) + soft));
  }

  /**
   * Notes a forecast that will be learnt from, and returns what the baselines say beside it if it
   * counts towards the scores.
   */
  public float[] await(Prediction made, QueueHistory history, boolean scored) {
    if (learnt == null && (made.model > NEGLIGIBLE || averages.get(MovingAverages.USUAL) > 1e-9)) {
      learnt = new Learnt();
    }
    if (learnt == null || made.parts.length == 0) {
      return NONE;
    }
    learnt.lastModel = made.model;
    return scored ? harm.baselines(horizon).forecast(averages, history, horizon, far) : NONE;
  }

  /** Learns from an outcome. */
  public void learn(Prediction made, float[] baselines, double outcome, Memory memory) {
    Learnt known = learnt;
    if (known == null || made.parts.length == 0) {
      return;
    }
    Discount lasting = memory.lasting();
    known.useFeatures(made.features.length);
    if (known.features > 0) {
      known.regression.learn(
          made.features, 0, offset(made.model), outcome, lasting.weight(), lasting.keep());
    }
    known.modelled = lasting.keep() * known.modelled + lasting.weight() * made.model;
    known.measured = lasting.keep() * known.measured + lasting.weight() * outcome;
    known.highest = Math.max(lasting.keep() * known.highest, outcome);
    // Errors in losses are taken as shares, or one severe episode would set the weights for good.
    double unit =
        harm == Harm.LOSSES && !far ? 1 + made.value + averages.get(MovingAverages.LIFETIME) : 1;
    known.mixer.learn(made.parts, outcome, unit, memory.quick());
    known.scores.learn(made.value, made.model, baselines, outcome, memory.quick());
  }

  /** Returns the skill of its forecasts, or NaN. */
  public double skill() {
    return learnt == null ? Double.NaN : learnt.scores.skill();
  }

  /** Returns that of the model alone. */
  public double modelSkill() {
    return learnt == null ? Double.NaN : learnt.scores.modelSkill();
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    averages.visit(snapshot.part("averages"));
    if (snapshot.value("learnt", learnt == null ? 0 : 1) == 0) {
      return;
    }
    Learnt known = learnt == null ? new Learnt() : learnt;
    learnt = known;
    known.useFeatures((int) snapshot.value("features", known.features));
    known.regression.visit(snapshot.part("regression"));
    known.mixer.visit(snapshot.part("mixer"));
    known.scores.visit(snapshot.part("scoreboard"));
    known.expected.visit(snapshot.part("expected"));
    known.modelled = snapshot.value("modelled", known.modelled);
    known.measured = snapshot.value("measured", known.measured);
    known.highest = snapshot.value("highest", known.highest);
  }
}
