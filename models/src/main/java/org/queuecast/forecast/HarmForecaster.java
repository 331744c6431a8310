package org.queuecast.forecast;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.queuecast.fit.Regression;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.Almanac.Figure;

/**
 * Forecasts congestion, loss or the queue at a long horizon, from the queue model's figure.
 *
 * <p>A regression corrects that figure by what was measured. The {@link Queries} are mixed in too,
 * but take over only if they do clearly better, as on a port whose drops do not follow its load.
 */
final class HarmForecaster {
  private static final int MODEL = 0;
  private static final int CORRECTED = 1;
  private static final int RIVALS = 2;

  /** The starting weights of the model and of its corrected form, where each rival has 1. */
  private static final float MODEL_FAVOUR = 600;

  private static final float CORRECTED_FAVOUR = 1500;
  private static final float[] FAVOUR = favour();

  /** Harm is rare, so a lucky rival is likely, and the starting weights are trusted for long. */
  private static final double PULL = 1500;

  /** The model knows less of how much is lost than of whether anything is. */
  private static final double AMOUNT_PULL = 30;

  private static final double RIDGE = 20;

  /** Log odds stop this far from certainty. */
  private static final double DOUBT = 0.005;

  /** A forecast, with the parts that it was mixed from. */
  @SuppressWarnings("ArrayRecordComponent")
  record Made(float[] parts, float[] rivals, double value) {}

  final Queries queries;
  final Scoreboard scores = new Scoreboard();
  private final Figure figure;
  private final double horizon;
  private final boolean chance;
  private final Regression odds = new Regression(2, true, RIDGE);
  private final Mix mix;
  private double modelled;
  private double measured;

  private HarmForecaster(
      Figure figure, double horizon, boolean chance, DoubleUnaryOperator quantity) {
    this.figure = figure;
    this.horizon = horizon;
    this.chance = chance;
    mix = new Mix(FAVOUR, chance ? PULL : AMOUNT_PULL, Double.MAX_VALUE);
    queries = new Queries(figure, horizon, quantity);
  }

  /** Returns a forecaster of the chance that a figure is above zero at some time. */
  static HarmForecaster ofChance(Figure figure, double horizon) {
    return new HarmForecaster(figure, horizon, true, Math::signum);
  }

  /** Returns a forecaster of a multiple of a figure's mean. */
  static HarmForecaster ofAmount(Figure figure, double horizon, double multiple) {
    return new HarmForecaster(figure, horizon, false, value -> multiple * value);
  }

  private static float[] favour() {
    float[] favour = new float[RIVALS + Queries.COUNT];
    Arrays.fill(favour, 1);
    favour[MODEL] = MODEL_FAVOUR;
    favour[CORRECTED] = CORRECTED_FAVOUR;
    return favour;
  }

  Made forecast(LongTerm past, double model) {
    float[] parts = new float[FAVOUR.length];
    parts[MODEL] = (float) model;
    parts[CORRECTED] =
        (float)
            (chance
                // The regression never reaches 0, but a link far from its knee is safe.
                ? odds.predict(features(model), 0, logOdds(model))
                    * Math.min(1, model / DOUBT + queries.steps.get(Averages.USUAL) / DOUBT)
                : model * (measured + 1) / (modelled + 1));
    double end = past.time() + horizon;
    // A queue is forecast for the horizon's end, and all else for the whole of it.
    double[] byDay =
        past.days.all(
            figure,
            figure == Figure.QUEUE ? end - past.stepSeconds() : past.time(),
            end,
            past.time());
    float[] rivals = new float[Queries.COUNT];
    queries.forecast(past, byDay, chance ? 1 : Double.MAX_VALUE, rivals);
    for (int k = 0; k < rivals.length; k++) {
      parts[RIVALS + k] = Float.isNaN(rivals[k]) ? parts[CORRECTED] : rivals[k];
    }
    return new Made(parts, rivals, chance ? Math.min(1, mix.of(parts)) : mix.of(parts));
  }

  void learn(Made made, double outcome, Lesson lesson) {
    double model = made.parts()[MODEL];
    if (chance) {
      odds.learn(features(model), 0, logOdds(model), outcome, lesson.weight(), lesson.keep());
    }
    modelled = lesson.keep() * modelled + lesson.weight() * model;
    measured = lesson.keep() * measured + lesson.weight() * outcome;
    mix.learn(made.parts(), outcome, 1, lesson);
    scores.learn(made.value(), model, made.rivals(), outcome, lesson);
  }

  private static float[] features(double model) {
    return new float[] {1, (float) logOdds(model)};
  }

  private static double logOdds(double chance) {
    return Math.log((chance + DOUBT) / (1 + DOUBT - chance));
  }

  void visit(Snapshot snapshot) {
    queries.visit(snapshot.part("queries"));
    scores.visit(snapshot.part("scores"));
    odds.visit(snapshot.part("odds"));
    mix.visit(snapshot.part("mix"));
    modelled = snapshot.value("modelled", modelled);
    measured = snapshot.value("measured", measured);
  }
}
