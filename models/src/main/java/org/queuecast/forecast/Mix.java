package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;

/**
 * Mixes many forecasts of one quantity, with weights that are positive, sum to 1, and would have
 * given the least squared error.
 *
 * <p>A day ahead there are only a few dozen independent outcomes to learn from, too few for free
 * weights. So they are pulled towards an average in which each forecast counts by its own record.
 */
final class Mix {
  /** In that average, a forecast counts by the inverse of its squared error, to this power. */
  private static final double MERIT = 8;

  /**
   * The line searches for each outcome, once there are this many outcomes and weights move slowly.
   */
  private static final int LINE_SEARCHES = 4;

  private static final double SETTLED = 50;

  private final int size;
  private final double pull;
  private final double outlier;
  private final float[] favour;
  private final float[] weights;

  /** The lower triangle of the discounted products of the forecasts' errors, by rows. */
  private final float[] products;

  private double mixError;
  private double evidence;

  /**
   * Creates a mix.
   *
   * @param favour the proportions of the starting weights
   * @param pull the outcomes' worth of trust in the average by merit
   * @param outlier an outcome counts for less once its squared error is this many times the usual
   */
  Mix(float[] favour, double pull, double outlier) {
    this.pull = pull;
    this.outlier = outlier;
    this.favour = favour;
    size = favour.length;
    products = new float[size * (size + 1) / 2];
    weights = merits();
  }

  /** Returns the mix of the first forecasts in an array. */
  double of(float[] forecasts) {
    double mix = 0;
    for (int k = 0; k < size; k++) {
      mix += weights[k] * forecasts[k];
    }
    return mix;
  }

  /**
   * Learns from an outcome.
   *
   * @param unit what errors are measured in, so that they stay comparable as the load grows
   */
  void learn(float[] forecasts, double outcome, double unit, Lesson lesson) {
    double square = Math.pow((of(forecasts) - outcome) / unit, 2);
    double usual = evidence > 3 ? mixError / evidence : square;
    double weight =
        lesson.weight() * Math.min(1, Math.sqrt(outlier * (usual + 1e-12) / (square + 1e-12)));
    float keep = (float) lesson.keep();
    evidence = keep * evidence + lesson.weight();
    mixError = keep * mixError + weight * square;
    float[] errors = new float[size];
    for (int i = 0, at = 0; i < size; i++) {
      errors[i] =
          (float)
              (Math.sqrt(weight)
                  * Math.max(-1e15, Math.min(1e15, (forecasts[i] - outcome) / unit)));
      for (int j = 0; j <= i; j++, at++) {
        products[at] = keep * products[at] + errors[i] * errors[j] + 1e-25f;
      }
    }
    rebalance();
  }

  private float[] merits() {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      least = Math.min(least, product(k, k));
    }
    // A few outcomes cannot tell a good forecast from a lucky one.
    double power = MERIT * evidence / (evidence + 1);
    float[] merits = new float[size];
    float total = 0;
    for (int k = 0; k < size; k++) {
      merits[k] =
          (float) (favour[k] * Math.pow((least + 1e-12) / (product(k, k) + 1e-12), power)) + 1e-20f;
      total += merits[k];
    }
    for (int k = 0; k < size; k++) {
      merits[k] /= total;
    }
    return merits;
  }

  /** Exact line searches, each of which moves weight from the worst forecast in use to the best. */
  private void rebalance() {
    double force = pull * mixError / evidence + 1e-12;
    float[] merits = merits();
    double[] gradient = new double[size];
    for (int i = 0; i < size; i++) {
      gradient[i] = force * (weights[i] - merits[i]);
      for (int j = 0; j < size; j++) {
        gradient[i] += product(i, j) * weights[j];
      }
    }
    for (int search = 0; search < (evidence < SETTLED ? size : LINE_SEARCHES); search++) {
      int best = 0;
      int worst = -1;
      for (int i = 0; i < size; i++) {
        best = gradient[i] < gradient[best] ? i : best;
        worst = weights[i] > 0 && (worst < 0 || gradient[i] > gradient[worst]) ? i : worst;
      }
      double curvature =
          product(best, best) + product(worst, worst) - 2 * product(best, worst) + 2 * force;
      float moved =
          (float) Math.min(weights[worst], (gradient[worst] - gradient[best]) / curvature);
      if (!(moved > 0)) {
        return;
      }
      weights[worst] -= moved;
      weights[best] += moved;
      gradient[worst] -= force * moved;
      gradient[best] += force * moved;
      for (int i = 0; i < size; i++) {
        gradient[i] += moved * (product(i, best) - product(i, worst));
      }
    }
  }

  private double product(int i, int j) {
    return i >= j ? products[i * (i + 1) / 2 + j] : products[j * (j + 1) / 2 + i];
  }

  /** Returns how far the forecasts' square roots lie from that of their mix. */
  double disagreement(float[] forecasts, double unit) {
    double centre = Math.sqrt(of(forecasts) / unit);
    double mean = 0;
    for (int k = 0; k < size; k++) {
      mean += weights[k] * Math.abs(Math.sqrt(forecasts[k] / unit) - centre);
    }
    return mean;
  }

  void visit(Snapshot snapshot) {
    snapshot.array("weights", weights);
    snapshot.array("products", products);
    mixError = snapshot.value("mixError", mixError);
    evidence = snapshot.value("evidence", evidence);
  }
}
