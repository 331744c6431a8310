package org.queuecast.forecast.mix;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.queuecast.fit.Snapshot;

/**
 * Mixes named forecasts of one quantity, with weights that are positive, sum to 1, and would have
 * given the least squared error.
 *
 * <p>There are often too few independent outcomes for free weights, so they are pulled towards an
 * average in which each forecast counts by its own record. A forecast that is NaN abstains, and is
 * taken to agree with the others.
 */
public final class Mixer {
  /**
   * Who is mixed, and how boldly.
   *
   * @param names the names under which the weights are stored
   * @param priors the proportions of the starting weights
   * @param pull the outcomes' worth of trust in the average by record
   * @param outlier an outcome counts for less once its squared error is this many times the usual
   * @param start the starting weights
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Members(
      List<String> names, double[] priors, double pull, double outlier, float[] start) {
    /** Creates members that start with weights in the proportions of their priors. */
    public Members(List<String> names, double[] priors, double pull, double outlier) {
      this(names, priors, pull, outlier, shares(priors));
    }

    private static float[] shares(double[] priors) {
      double total = Arrays.stream(priors).sum();
      float[] shares = new float[priors.length];
      for (int k = 0; k < shares.length; k++) {
        shares[k] = (float) (priors[k] / total);
      }
      return shares;
    }
  }

  /**
   * The line searches for each outcome, once there are so many outcomes that weights move slowly.
   * Before, there is one for each member and whole outcome.
   */
  private static final int LINE_SEARCHES = 4;

  private static final double SETTLED = 50;

  /**
   * In the average by record, a forecast counts by the inverse of its squared error, to this power.
   */
  private static final double RECORD_POWER = 8;

  /**
   * An error counts as at most this many times the usual one, or the best forecast's if that is
   * larger. So one wild forecast is soon forgotten, while a wild outcome counts in full.
   */
  private static final double WILDEST = 30;

  /** Keeps a fading sum out of the subnormal range, where arithmetic is slow. */
  private static final float TINY = 1e-25f;

  private static final float[] UNLEARNT = {};

  private final Members members;
  private final int size;

  /** Until the first outcome these are the members' own, which all their mixers share. */
  private float[] weights;

  /** The lower triangle of the discounted products of the forecasts' errors, by rows. */
  private float[] products = UNLEARNT;

  private double mixError;
  private double evidence;

  /** Creates a mixer at its starting weights. */
  public Mixer(Members members) {
    this.members = members;
    size = members.priors.length;
    weights = members.start;
  }

  private void makeRoom() {
    if (products.length == 0) {
      products = new float[size * (size + 1) / 2];
      weights = weights.clone();
    }
  }

  /** Returns the mix, and puts it in the place of each forecast that abstains. */
  public double mix(float[] forecasts) {
    double sum = 0;
    double total = 0;
    for (int k = 0; k < size; k++) {
      double weight = Float.isNaN(forecasts[k]) ? 0 : weights[k] + 1e-12;
      sum += weight > 0 ? weight * forecasts[k] : 0;
      total += weight;
    }
    for (int k = 0; k < size; k++) {
      forecasts[k] = Float.isNaN(forecasts[k]) ? (float) (sum / total) : forecasts[k];
    }
    return sum / total;
  }

  /** Returns the weighted mean of a function of the forecasts. */
  public double mean(float[] forecasts, DoubleUnaryOperator function) {
    double mean = 0;
    for (int k = 0; k < size; k++) {
      mean += weights[k] > 1e-3 ? weights[k] * function.applyAsDouble(forecasts[k]) : 0;
    }
    return mean;
  }

  /**
   * Learns from an outcome.
   *
   * @param unit what errors are measured in, so that they stay comparable as the load grows
   */
  public void learn(float[] forecasts, double outcome, double unit, Discount discount) {
    makeRoom();
    double square = Math.pow((mix(forecasts) - outcome) / unit, 2);
    double usual = evidence > 3 ? mixError / evidence : square;
    double weight =
        discount.weight()
            * Math.min(1, Math.sqrt(members.outlier * (usual + 1e-12) / (square + 1e-12)));
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      least = Math.min(least, Math.abs(forecasts[k] - outcome) / unit);
    }
    double cap = Math.min(1e15, WILDEST * Math.max(least, Math.sqrt(usual)));
    float keep = (float) discount.keep();
    evidence = keep * evidence + discount.weight();
    mixError = keep * mixError + weight * Math.min(square, cap * cap);
    float[] errors = new float[size];
    for (int i = 0, at = 0; i < size; i++) {
      errors[i] =
          (float)
              (Math.sqrt(weight) * Math.max(-cap, Math.min(cap, (forecasts[i] - outcome) / unit)));
      for (int j = 0; j <= i; j++, at++) {
        products[at] = keep * products[at] + errors[i] * errors[j] + TINY;
      }
    }
    rebalance(
        evidence < SETTLED ? Math.max(LINE_SEARCHES, size * discount.weight()) : LINE_SEARCHES);
  }

  /** Returns the weights by prior and record alone. */
  private float[] byRecord() {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      least = Math.min(least, product(k, k));
    }
    // A few outcomes cannot tell a good forecast from a lucky one.
    double power = RECORD_POWER * evidence / (evidence + 1);
    float[] shares = new float[size];
    float total = 0;
    double record = 0;
    for (int k = 0; k < size; k++) {
      // Those that abstain have the same record, and stand together.
      boolean same = k > 0 && product(k, k) == product(k - 1, k - 1);
      record =
          same ? record : Math.exp(power * Math.log((least + 1e-12) / (product(k, k) + 1e-12)));
      shares[k] = (float) (members.priors[k] * record) + 1e-20f;
      total += shares[k];
    }
    for (int k = 0; k < size; k++) {
      shares[k] /= total;
    }
    return shares;
  }

  /** Exact line searches, each of which moves weight from the worst forecast in use to the best. */
  private void rebalance(double searches) {
    double force = members.pull * mixError / evidence + 1e-12;
    float[] target = byRecord();
    double[] gradient = new double[size];
    for (int i = 0, at = 0; i < size; i++, at++) {
      double sum = force * (weights[i] - target[i]);
      for (int j = 0; j < i; j++, at++) {
        sum += (double) products[at] * weights[j];
        gradient[j] += (double) products[at] * weights[i];
      }
      gradient[i] = sum + (double) products[at] * weights[i];
    }
    for (int search = 0; search < searches; search++) {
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
      addRow(gradient, best, moved);
      addRow(gradient, worst, -moved);
    }
  }

  /** Adds a multiple of one row of the symmetric products. */
  private void addRow(double[] sums, int row, double factor) {
    int at = place(row, 0);
    for (int i = 0; i < row; i++) {
      sums[i] += factor * products[at++];
    }
    for (int i = row; i < size; at += ++i) {
      sums[i] += factor * products[at];
    }
  }

  private double product(int i, int j) {
    return products[place(i, j)];
  }

  private static int place(int i, int j) {
    return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
  }

  /**
   * Saves or restores the weights and records, by name. A newcomer starts with no weight, and with
   * the record of the member that has most.
   */
  public void visit(Snapshot snapshot) {
    if (products.length == 0 && !snapshot.holds("named.evidence")) {
      return;
    }
    makeRoom();
    double[] own = new double[size];
    Arrays.setAll(own, k -> members.names.get(k).hashCode());
    double[] names = snapshot.list("names", own);
    float[] saved = snapshot.list("named.weights", weights);
    float[] records = snapshot.list("named.products", products.clone());
    mixError = snapshot.value("named.error", mixError);
    evidence = snapshot.value("named.evidence", evidence);
    if (!snapshot.restoring()) {
      return;
    }
    List<Double> known = Arrays.stream(names).boxed().toList();
    int[] places = Arrays.stream(own).mapToInt(known::indexOf).toArray();
    double total = Arrays.stream(places).filter(at -> at >= 0).mapToDouble(at -> saved[at]).sum();
    if (!(total > 0)) {
      return;
    }
    int heaviest =
        IntStream.range(0, saved.length)
            .reduce((a, b) -> saved[b] > saved[a] ? b : a)
            .orElseThrow();
    for (int i = 0; i < size; i++) {
      weights[i] =
          places[i] < 0 ? 0 : (float) (saved[places[i]] / (Arrays.equals(own, names) ? 1 : total));
      for (int j = 0; j <= i; j++) {
        products[place(i, j)] =
            records[
                place(places[i] < 0 ? heaviest : places[i], places[j] < 0 ? heaviest : places[j])];
      }
    }
  }
}
