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
  private static final int FIRST_OTHER = FIRST_AVERAGE + MEMORIES.length;
  private static final int MOST_OTHERS = 2;

  /** What a pending forecast remembers: each expert's figure, then the mix. */
  static final int WIDTH = FIRST_OTHER + MOST_OTHERS + 1;

  /** The starting weights are trusted like this many horizons of evidence. */
  private static final double PULL = 20;

  /** The starting weight of the model, of its corrected form, and of each other expert. */
  private static final double PRIOR = 0.4;

  /** The excess of squared error over the mix at which an expert keeps half its starting weight. */
  private static final double TOLERATED_EXCESS = 0.1;

  private final double[] averages = new double[MEMORIES.length];
  private final double[] weights;
  private final double[] errorProducts;
  private final double[] gradient;
  private final int experts;
  private double mixError;
  private double observed;
  private double seen;

  /** Creates a blend that mixes in so many other experts, which are no rivals in its score. */
  Blend(int others) {
    experts = FIRST_OTHER + others;
    weights = new double[experts];
    errorProducts = new double[experts * experts];
    gradient = new double[experts];
    weights[MODEL] = 0.5;
    weights[CORRECTED] = 0.5;
  }

  /** Returns the mix, and writes it and the experts' figures into a pending forecast. */
  double predict(double model, double corrected, double latest, float[] parts, double... others) {
    for (int k = 0; k < others.length; k++) {
      parts[FIRST_OTHER + k] = (float) others[k];
    }
    parts[MODEL] = (float) model;
    parts[CORRECTED] = (float) corrected;
    for (int k = 0; k < averages.length; k++) {
      // An average of nothing yet is given our figure, so that its warm-up is no lead of ours.
      double average = seen > 0 ? averages[k] : corrected;
      parts[FIRST_AVERAGE + k] = (float) (k == 0 && !Double.isNaN(latest) ? latest : average);
    }
    double mix = 0;
    for (int k = 0; k < experts; k++) {
      mix += weights[k] * parts[k];
    }
    parts[experts] = (float) mix;
    return mix;
  }

  /** Scores a pending forecast, which is this share of an independent one. */
  void learn(float[] parts, double outcome, Lesson lesson) {
    double weight = lesson.weight();
    double keep = lesson.keep();
    seen += weight;
    for (int k = 0; k < averages.length; k++) {
      averages[k] += (outcome - averages[k]) * weight / Math.min(seen, weight + MEMORIES[k]);
    }
    observed = keep * observed + weight;
    mixError = keep * mixError + weight * Math.pow(parts[experts] - outcome, 2);
    for (int i = 0; i < experts; i++) {
      double error = weight * (parts[i] - outcome);
      for (int j = 0; j < experts; j++) {
        errorProducts[i * experts + j] =
            keep * errorProducts[i * experts + j] + error * (parts[j] - outcome);
      }
    }
    // More experts take more searches to settle.
    for (int search = 0; search <= 3 * (experts - FIRST_OTHER); search++) {
      rebalance();
    }
  }

  /** One exact line search that moves weight from the worst expert in use to the best. */
  private void rebalance() {
    double pull = PULL * mixError / observed + 1e-30;
    double priors = 0;
    for (int i = 0; i < experts; i++) {
      // An expert that is far worse than the mix loses its claim to be pulled back in.
      double excess = Math.max(0, error(i) / (mixError + 1e-30) - 1) / TOLERATED_EXCESS;
      gradient[i] =
          (i < FIRST_AVERAGE || i >= FIRST_OTHER ? PRIOR : (1 - 2 * PRIOR) / MEMORIES.length)
                  / (1 + excess * excess)
              + 1e-12;
      priors += gradient[i];
    }
    int best = 0;
    int worst = -1;
    for (int i = 0; i < experts; i++) {
      gradient[i] = pull * (weights[i] - gradient[i] / priors);
      for (int j = 0; j < experts; j++) {
        gradient[i] += errorProducts[i * experts + j] * weights[j];
      }
      if (gradient[i] < gradient[best]) {
        best = i;
      }
      if (weights[i] > 0 && (worst < 0 || gradient[i] > gradient[worst])) {
        worst = i;
      }
    }
    double curvature =
        error(best) + error(worst) - 2 * errorProducts[best * experts + worst] + 2 * pull;
    double moved = Math.min(weights[worst], (gradient[worst] - gradient[best]) / curvature);
    if (moved > 0) {
      weights[worst] -= moved;
      weights[best] += moved;
    }
  }

  private double error(int expert) {
    return errorProducts[expert * experts + expert];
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
    for (int k = FIRST_AVERAGE; k < FIRST_OTHER; k++) {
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
