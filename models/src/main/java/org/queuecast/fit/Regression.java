package org.queuecast.fit;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * An online ridge regression, linear or logistic, that learns a correction to a forecast.
 *
 * <p>It keeps the discounted normal equations of iteratively reweighted least squares. Each
 * weight's penalty follows its feature's variance, so features need no scaling.
 */
public final class Regression {
  /** The least variance that a feature is penalised for, so that a constant one gets no weight. */
  private static final double FLOOR = 1e-3;

  /** The equations are kept as floats, so the ridge must also outweigh their rounding. */
  private static final double ROUNDING = 5e-5;

  /** Keeps a fading sum out of the subnormal range, where arithmetic is slow. */
  private static final float TINY = 1e-25f;

  /**
   * They are solved again once this share of them is new, and has come from so many outcomes. A
   * chance does not wait for those: a first loss must tell at once.
   */
  private static final double MOVED = 0.02;

  private static final double LEAST_OUTCOMES = 0.45;

  private final int size;
  private final boolean logistic;
  private final double ridge;

  /** The lower triangle of Σ w x xᵀ, by rows. Feature 0 must be the constant 1. */
  private final float[] gram;

  private final double[] moment;
  private final double[] weights;

  /** What has been added since the last solve: its weight in the equations, and in outcomes. */
  private float unsolved;

  private float unsolvedOutcomes;

  /** Creates a regression that pulls its weights to zero with the force of so many observations. */
  public Regression(int size, boolean logistic, double ridge) {
    this.size = size;
    this.logistic = logistic;
    this.ridge = ridge;
    gram = new float[size * (size + 1) / 2];
    moment = new double[size];
    weights = new double[size];
  }

  /** Returns the corrected forecast. For a logistic regression the offset is in log odds. */
  public double predict(float[] features, int from, double offset) {
    double score = offset + score(features, from);
    return logistic ? 1 / (1 + Math.exp(-Math.max(-12, Math.min(12, score)))) : score;
  }

  private double score(float[] features, int from) {
    double score = 0;
    for (int i = 0; i < size; i++) {
      score += weights[i] * features[from + i];
    }
    return score;
  }

  /**
   * Learns from an outcome.
   *
   * @param weight how much of an independent observation this is
   * @param keep the share of the past to keep
   */
  public void learn(
      float[] features, int from, double offset, double outcome, double weight, double keep) {
    double forecast = predict(features, from, offset);
    double slope = logistic ? forecast * (1 - forecast) + 0.01 : 1;
    double working = slope * score(features, from) + outcome - forecast;
    for (int i = 0, at = 0; i < size; i++) {
      double x = weight * features[from + i];
      moment[i] = keep * moment[i] + x * working;
      for (int j = 0; j <= i; j++, at++) {
        gram[at] = (float) (keep * gram[at] + slope * x * features[from + j]) + TINY;
      }
    }
    unsolved += (float) (weight * slope);
    unsolvedOutcomes += (float) weight;
    if (unsolved > MOVED * gram[0] && (logistic || unsolvedOutcomes >= LEAST_OUTCOMES)) {
      solve();
    }
  }

  private void solve() {
    unsolved = 0;
    unsolvedOutcomes = 0;
    DMatrixRMaj normal = new DMatrixRMaj(size, size);
    for (int i = 0, at = 0; i < size; i++) {
      double mean = (double) gram[at] / gram[0];
      for (int j = 0; j <= i; j++, at++) {
        normal.set(i, j, gram[at]);
        normal.set(j, i, gram[at]);
      }
      double square = normal.get(i, i) / gram[0];
      normal.add(
          i,
          i,
          ROUNDING * normal.get(i, i)
              + (i == 0 ? 0.2 * ridge : ridge * (square - 0.99 * mean * mean + FLOOR)));
    }
    DMatrixRMaj solution = new DMatrixRMaj(size, 1);
    if (CommonOps_DDRM.solveSPD(normal, DMatrixRMaj.wrap(size, 1, moment), solution)
        && !MatrixFeatures_DDRM.hasUncountable(solution)) {
      System.arraycopy(solution.data, 0, weights, 0, size);
    }
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    snapshot.array("gram", gram);
    snapshot.array("moment", moment);
    snapshot.array("weights", weights);
  }
}
