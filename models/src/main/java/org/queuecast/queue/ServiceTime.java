package org.queuecast.queue;

import org.queuecast.solver.Require;

/** The distribution of the time to send one packet. Immutable. */
public final class ServiceTime {
  /** An Erlang distribution with more stages is cheaper to solve as a gamma distribution. */
  private static final int MOST_STAGES = 8;

  private final double mean;
  private final double variance;
  private final ServiceLaw law;

  private ServiceTime(double mean, double variance, ServiceLaw law) {
    this.mean = mean;
    this.variance = variance;
    this.law = law;
  }

  /** Returns exponential service at so many packets per unit of time. */
  public static ServiceTime exponential(double rate) {
    Require.positive("rate", rate);
    return phaseType(new double[] {1}, new double[][] {{-rate}});
  }

  /** Returns exponential service at one of several rates, chosen anew for each packet. */
  public static ServiceTime hyperexponential(double[] probabilities, double[] rates) {
    Require.that(
        probabilities.length == rates.length, "probabilities and rates must be equally long");
    double[][] generator = new double[rates.length][rates.length];
    for (int i = 0; i < rates.length; i++) {
      generator[i][i] = -Require.positive("rates", rates[i]);
    }
    return phaseType(probabilities, generator);
  }

  /** Returns a sum of equal exponential stages. */
  public static ServiceTime erlang(int stages, double mean) {
    Require.between("stages", stages, 1, Integer.MAX_VALUE);
    if (stages > MOST_STAGES) {
      return gamma(stages, mean);
    }
    double rate = stages / Require.positive("mean", mean);
    double[] initial = new double[stages];
    initial[0] = 1;
    double[][] generator = new double[stages][stages];
    for (int i = 0; i < stages; i++) {
      generator[i][i] = -rate;
      if (i + 1 < stages) {
        generator[i][i + 1] = rate;
      }
    }
    return phaseType(initial, generator);
  }

  /** Returns the time that a Markov chain with this sub-generator takes to leave. */
  public static ServiceTime phaseType(double[] initial, double[][] generator) {
    ServiceLaw.PhaseType law = new ServiceLaw.PhaseType(initial, generator);
    double mean = law.moment(1);
    Require.that(
        Double.isFinite(mean), "generator must let every stage finish: give a row a negative sum");
    return new ServiceTime(mean, law.moment(2) - mean * mean, law);
  }

  /** Returns service that always takes the same time. */
  public static ServiceTime deterministic(double mean) {
    return empirical(new double[] {Require.positive("mean", mean)}, new double[] {1});
  }

  /**
   * Returns one of several fixed times, such as those of a mix of packet sizes on a constant link.
   */
  public static ServiceTime empirical(double[] times, double[] probabilities) {
    Require.that(
        times.length == probabilities.length,
        "probabilities needs one entry for each of the " + times.length + " values");
    double[] shares = Require.distribution("probabilities", probabilities);
    double mean = 0;
    double square = 0;
    for (int i = 0; i < times.length; i++) {
      mean += shares[i] * Require.positive("times", times[i]);
      square += shares[i] * times[i] * times[i];
    }
    return new ServiceTime(
        mean, Math.max(0, square - mean * mean), new ServiceLaw.Discrete(times, shares));
  }

  /** Returns service spread evenly between two times. */
  public static ServiceTime uniform(double min, double max) {
    Require.that(
        Require.nonNegative("min", min) < Require.positive("max", max), "max must be above min");
    return new ServiceTime(
        (min + max) / 2, (max - min) * (max - min) / 12, new ServiceLaw.Uniform(min, max));
  }

  /** Returns gamma-distributed service. */
  public static ServiceTime gamma(double shape, double mean) {
    double rate = Require.positive("shape", shape) / Require.positive("mean", mean);
    return new ServiceTime(mean, mean / rate, new ServiceLaw.GammaLaw(shape, rate));
  }

  /** Returns the mean time. */
  public double mean() {
    return mean;
  }

  /** Returns the variance of the time. */
  public double variance() {
    return variance;
  }

  ServiceLaw law() {
    return law;
  }
}
