package org.queuecast.forecast;

import org.queuecast.fit.Regression;
import org.queuecast.fit.Snapshot;

/**
 * One quantity at a near horizon: the queueing model's figure, corrected by a regression on recent
 * traffic, and blended with moving averages.
 */
final class Corrected {
  /** Log odds stop this far from certainty. */
  private static final double DOUBT = 0.002;

  final Blend blend;
  private final Regression correction;
  private final boolean chance;

  private Corrected(boolean chance, double ridge, int others) {
    blend = new Blend(others);
    this.chance = chance;
    correction = new Regression(Clues.COUNT, chance, ridge);
  }

  /** Returns a forecaster of a chance, whose correction needs so many outcomes to be trusted. */
  static Corrected ofChance(double ridge) {
    return new Corrected(true, ridge, 0);
  }

  /** Returns a forecaster of an amount. */
  static Corrected ofAmount(double ridge, int others) {
    return new Corrected(false, ridge, others);
  }

  static double logOdds(double chance) {
    return Math.log((chance + DOUBT) / (1 + DOUBT - chance));
  }

  /**
   * Returns the forecast, and notes its parts for {@link #learn}.
   *
   * @param latest the quantity now, or NaN if it is known only over whole horizons
   * @param most its upper limit
   */
  double predict(
      double model, float[] clues, double latest, double most, float[] parts, double... others) {
    double corrected = correction.predict(clues, 0, chance ? logOdds(model) : model);
    return Math.min(
        most, blend.predict(model, Math.max(0, Math.min(most, corrected)), latest, parts, others));
  }

  void learn(float[] clues, float[] parts, double outcome, Lesson lesson) {
    double model = parts[Blend.MODEL];
    correction.learn(
        clues, 0, chance ? logOdds(model) : model, outcome, lesson.weight(), lesson.keep());
    blend.learn(parts, outcome, lesson);
  }

  void visit(Snapshot snapshot, String correctionName, String blendName) {
    correction.visit(snapshot.part(correctionName));
    blend.visit(snapshot.part(blendName));
  }
}
