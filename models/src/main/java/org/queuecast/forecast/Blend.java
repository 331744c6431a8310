package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;

/**
 * One quantity's forecast, mixed from the queueing model, its corrected form and moving averages.
 *
 * <p>The weights are positive, sum to 1, and minimise the discounted squared error of the mix. They
 * start on the model and move only as far as scored errors push them.
 */
final class Blend {
  static final int MODEL = 0;
  static final int CORRECTED = 1;

  /** Persistence, and moving averages with these memories, in horizons. */
  private static final double[] MEMORIES = {0, 1, 3, 10, 40, 400};

  private static final int FIRST_AVERAGE = 2;
  static final int EXPERTS = FIRST_AVERAGE + MEMORIES.length;

  /** What a pending forecast remembers: each expert's figure, then the mix. */
  static final int WIDTH = EXPERTS + 1;

  /** The starting weights are trusted like this many horizons of evidence. */
  private static final double PULL = 20;

  /** The starting weight of the model, and that of its corrected form. */
  private static final double PRIOR = 0.4;

  /** The excess of squared error over the mix at which an expert keeps half its starting weight. */
  private static final double TOLERATED_EXCESS = 0.1;

  private final double[] averages = new double[MEMORIES.length];
  private final double[] weights = new double[EXPERTS];
  private final double[] errorProducts = new double[EXPERTS * EXPERTS];
  private final double[] gradient = new double[EXPERTS];
  private double mixError;
  private double observed;
  private double seen;

  Blend() {
    weights[MODEL] = 0.5;
    weights[CORRECTED] = 0.5;
  }

  /** Returns the mix, and writes it and the experts' figures into a pending forecast. */
  double predict(double model, double corrected, double latest, float[] pending, int from) {
    pending[from + MODEL] = (float) model;
    pending[from + CORRECTED] = (float) corrected;
    for (int k = 0; k < averages.length; k++) {
      pending[from + FIRST_AVERAGE + k] =
          (float) (k == 0 && !Double.isNaN(latest) ? latest : averages[k]);
    }
    double mix = 0;
    for (int k = 0; k < EXPERTS; k++) {
      mix += weights[k] * pending[from + k];
    }
    pending[from + EXPERTS] = (float) mix;
    return mix;
  }

  /** Scores a pending forecast, which is this share of an independent one. */
  void learn(float[] pending, int from, double outcome, double weight, double keep) {
    seen += weight;
    for (int k = 0; k < averages.length; k++) {
      averages[k] += (outcome - averages[k]) * weight / Math.min(seen, weight + MEMORIES[k]);
    }
    observed = keep * observed + weight;
    mixError = keep * mixError + weight * Math.pow(pending[from + EXPERTS] - outcome, 2);
    for (int i = 0; i < EXPERTS; i++) {
      double error = weight * (pending[from + i] - outcome);
      for (int j = 0; j < EXPERTS; j++) {
        errorProducts[i * EXPERTS + j] =
            keep * errorProducts[i * EXPERTS + j] + error * (pending[from + j] - outcome);
      }
    }
    rebalance();
  }

  /** One exact line search that moves weight from the worst expert in use to the best. */
  private void rebalance() {
    double pull = PULL * mixError / observed + 1e-30;
    double priors = 0;
    for (int i = 0; i < EXPERTS; i++) {
      // An expert that is far worse than the mix loses its claim to be pulled back in.
      double excess = Math.max(0, error(i) / (mixError + 1e-30) - 1) / TOLERATED_EXCESS;
      gradient[i] =
          (i < FIRST_AVERAGE ? PRIOR : (1 - 2 * PRIOR) / MEMORIES.length) / (1 + excess * excess)
              + 1e-12;
      priors += gradient[i];
    }
    int best = 0;
    int worst = -1;
    for (int i = 0; i < EXPERTS; i++) {
      gradient[i] = pull * (weights[i] - gradient[i] / priors);
      for (int j = 0; j < EXPERTS; j++) {
        gradient[i] += errorProducts[i * EXPERTS + j] * weights[j];
      }
      if (gradient[i] < gradient[best]) {
        best = i;
      }
      if (weights[i] > 0 && (worst < 0 || gradient[i] > gradient[worst])) {
        worst = i;
      }
    }
    double curvature =
        error(best) + error(worst) - 2 * errorProducts[best * EXPERTS + worst] + 2 * pull;
    double moved = Math.min(weights[worst], (gradient[worst] - gradient[best]) / curvature);
    if (moved > 0) {
      weights[worst] -= moved;
      weights[best] += moved;
    }
  }

  private double error(int expert) {
    return errorProducts[expert * EXPERTS + expert];
  }

  /** Returns the slowest moving average. */
  double usual() {
    return averages[averages.length - 1];
  }

  double skill() {
    return skillOf(mixError);
  }

  double modelSkill() {
    return skillOf(error(MODEL));
  }

  private double skillOf(double error) {
    double rival = Double.POSITIVE_INFINITY;
    for (int k = FIRST_AVERAGE; k < EXPERTS; k++) {
      rival = Math.min(rival, error(k));
    }
    return rival > 1e-6 * observed ? 1 - error / rival : Double.NaN;
  }

  void visit(Snapshot snapshot) {
    snapshot.array("averages", averages);
    snapshot.array("weights", weights);
    snapshot.array("errors", errorProducts);
    mixError = snapshot.value("mixError", mixError);
    observed = snapshot.value("observed", observed);
    seen = snapshot.value("seen", seen);
  }
}
