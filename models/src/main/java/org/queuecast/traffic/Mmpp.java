package org.queuecast.traffic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.queuecast.solver.Gth;
import org.queuecast.solver.Require;

/**
 * A Markov-modulated Poisson process: Poisson arrivals whose rate follows a hidden Markov chain.
 * Immutable.
 */
public final class Mmpp {
  private static final int MOST_PHASES = 64;

  private final DMatrixRMaj generator;
  private final double[] rates;
  private final double[] stationary;

  /**
   * Creates a process.
   *
   * @param generator switching rates between phases; rows sum to zero, and every phase can reach
   *     every other
   * @param rates arrivals per unit of time in each phase
   */
  public Mmpp(double[][] generator, double... rates) {
    int phases = Require.between("rates: the number of phases", rates.length, 1, MOST_PHASES);
    Require.that(
        generator.length == phases,
        "generator needs one row for each of the "
            + phases
            + " rates, and has "
            + generator.length);
    this.rates = Arrays.stream(rates).map(rate -> Require.nonNegative("rates", rate)).toArray();
    Require.that(Arrays.stream(rates).sum() > 0, "rates must include one above 0");
    this.generator = new DMatrixRMaj(phases, phases);
    for (int i = 0; i < phases; i++) {
      setRow(i, generator[i]);
    }
    requireConnected();
    stationary = Gth.stationary(this.generator);
  }

  /** Returns a Poisson process. */
  public static Mmpp poisson(double rate) {
    return new Mmpp(new double[][] {{0}}, rate);
  }

  private void setRow(int i, double[] row) {
    String name = "generator row " + (i + 1);
    Require.that(
        row.length == phases(), name + " needs " + phases() + " entries, and has " + row.length);
    double leaving = 0;
    for (int j = 0; j < row.length; j++) {
      if (j != i) {
        leaving += Require.nonNegative(name + ", entry " + (j + 1), row[j]);
        generator.set(i, j, row[j]);
      }
    }
    Require.that(
        Math.abs(row[i] + leaving) <= 1e-6 * leaving,
        name + " must sum to zero: set entry " + (i + 1) + " to " + (float) (0 - leaving));
    generator.set(i, i, -leaving);
  }

  private void requireConnected() {
    BitSet[] reach = new BitSet[phases()];
    for (int i = 0; i < phases(); i++) {
      reach[i] = new BitSet();
      for (int j = 0; j < phases(); j++) {
        reach[i].set(j, i == j || generator.get(i, j) > 0);
      }
    }
    for (int via = 0; via < phases(); via++) {
      for (BitSet from : reach) {
        if (from.get(via)) {
          from.or(reach[via]);
        }
      }
    }
    for (int i = 0; i < phases(); i++) {
      int missed = reach[i].nextClearBit(0);
      Require.that(
          missed == phases(),
          "generator has no way from phase "
              + (i + 1)
              + " to phase "
              + (missed + 1)
              + ": add a rate that leads there");
    }
  }

  /** Returns the number of phases. */
  public int phases() {
    return rates.length;
  }

  /** Returns the arrival rate in a phase, counted from 0. */
  public double rate(int phase) {
    return rates[phase];
  }

  /** Returns an entry of the generator. */
  public double switching(int from, int to) {
    return generator.get(from, to);
  }

  /** Returns the share of time spent in a phase. */
  public double share(int phase) {
    return stationary[phase];
  }

  /** Returns the long-run arrival rate. */
  public double meanRate() {
    return IntStream.range(0, phases()).mapToDouble(i -> stationary[i] * rates[i]).sum();
  }

  /** Returns the variance of the time between arrivals. */
  public double interarrivalVariance() {
    return 2 * productMoment(0) - 1 / (meanRate() * meanRate());
  }

  /** Returns the squared coefficient of variation of the time between arrivals: 1 for Poisson. */
  public double interarrivalScv() {
    return interarrivalVariance() * meanRate() * meanRate();
  }

  /** Returns the correlation between interarrival times that lie {@code lag} arrivals apart. */
  public double interarrivalAutocorrelation(int lag) {
    Require.between("lag", lag, 1, 10_000);
    return (productMoment(lag) - 1 / (meanRate() * meanRate())) / interarrivalVariance();
  }

  /** Returns p M (M Λ)^lag M 1, where M = (Λ − Q)⁻¹ and p is the phase just after an arrival. */
  private double productMoment(int lag) {
    DMatrixRMaj lambda = CommonOps_DDRM.diag(rates);
    DMatrixRMaj untilArrival = Gth.sojourn(generator, lambda);
    DMatrixRMaj nextPhase = CommonOps_DDRM.mult(untilArrival, lambda, null);
    DMatrixRMaj row = CommonOps_DDRM.mult(DMatrixRMaj.wrap(1, phases(), stationary), lambda, null);
    row = CommonOps_DDRM.mult(row, untilArrival, null);
    for (int k = 0; k < lag; k++) {
      row = CommonOps_DDRM.mult(row, nextPhase, null);
    }
    return CommonOps_DDRM.elementSum(CommonOps_DDRM.mult(row, untilArrival, null)) / meanRate();
  }
}
