package org.queuecast.queue;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.special.Gamma;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.queuecast.solver.Gth;
import org.queuecast.solver.Require;

/** A service distribution in the form that its solver needs. */
sealed interface ServiceLaw {
  /** A distribution known through the Poisson events that fall within one service. */
  sealed interface General extends ServiceLaw {
    /** Returns, for each j below count, E[exp(−sV) × P(j events at this rate within V)]. */
    Complex[] events(Complex s, double rate, int count);
  }

  /** Stages that extend the queue's phase, which keeps its generator block tridiagonal. */
  final class PhaseType implements ServiceLaw {
    final double[] initial;
    final DMatrixRMaj moves;
    final double[] finish;

    PhaseType(double[] initial, double[][] generator) {
      int stages = Require.between("initial: the number of stages", initial.length, 1, 64);
      this.initial = Require.distribution("probabilities", initial);
      moves = new DMatrixRMaj(stages, stages);
      finish = new double[stages];
      for (int i = 0; i < stages; i++) {
        Require.that(
            generator.length == stages && generator[i].length == stages,
            "generator must be " + stages + " by " + stages);
        for (int j = 0; j < stages; j++) {
          if (j != i) {
            moves.set(i, j, Require.nonNegative("generator row " + (i + 1), generator[i][j]));
          }
        }
        double sum = Arrays.stream(generator[i]).sum();
        Require.that(
            sum <= -1e-12 * generator[i][i],
            "generator row " + (i + 1) + " must sum to zero or less");
        finish[i] = Math.max(0, -sum);
      }
    }

    double moment(int order) {
      DMatrixRMaj sojourn = Gth.sojourn(moves, DMatrixRMaj.wrap(finish.length, 1, finish));
      DMatrixRMaj row = DMatrixRMaj.wrap(1, initial.length, initial);
      for (int k = 1; k <= order; k++) {
        row = CommonOps_DDRM.mult(k, row, sojourn, null);
      }
      return CommonOps_DDRM.elementSum(row);
    }
  }

  /** Fixed times with their probabilities. */
  final class Discrete implements General {
    private final double[] times;
    private final double[] shares;

    Discrete(double[] times, double[] shares) {
      this.times = times.clone();
      this.shares = shares;
    }

    @Override
    public Complex[] events(Complex s, double rate, int count) {
      Complex[] events = new Complex[count];
      Arrays.fill(events, Complex.ZERO);
      for (int i = 0; i < times.length; i++) {
        for (int j = 0; j < count; j++) {
          events[j] = events[j].add(poisson(s, rate, times[i], j).multiply(shares[i]));
        }
      }
      return events;
    }
  }

  /** Times spread evenly over an interval. */
  record Uniform(double min, double max) implements General {
    @Override
    public Complex[] events(Complex s, double rate, int count) {
      Complex[] events = new Complex[count];
      Complex previous = Complex.ZERO;
      for (int j = 0; j < count; j++) {
        if (s.abs() == 0) {
          // The recursion below subtracts, and the steady state needs tiny terms exactly.
          double mass =
              Gamma.regularizedGammaP(j + 1, rate * max)
                  - Gamma.regularizedGammaP(j + 1, rate * min);
          events[j] = new Complex(Math.max(0, mass) / (rate * (max - min)));
        } else {
          Complex ends =
              poisson(s, rate, min, j).subtract(poisson(s, rate, max, j)).divide(max - min);
          events[j] = previous.multiply(rate).add(ends).divide(s.add(rate));
        }
        previous = events[j];
      }
      return events;
    }
  }

  /** Gamma times, within which the events are negative binomial. */
  record GammaLaw(double shape, double stageRate) implements General {
    @Override
    public Complex[] events(Complex s, double rate, int count) {
      Complex[] events = new Complex[count];
      Complex total = s.add(rate + stageRate);
      Complex term = total.divide(stageRate).log().multiply(-shape).exp();
      for (int j = 0; j < count; j++) {
        events[j] = term;
        term = term.multiply(rate * (shape + j) / (j + 1)).divide(total);
      }
      return events;
    }
  }

  private static Complex poisson(Complex s, double rate, double time, int j) {
    if (time == 0) {
      return j == 0 ? Complex.ONE : Complex.ZERO;
    }
    return s.add(rate).multiply(-time).add(j * Math.log(rate * time) - Gamma.logGamma(j + 1)).exp();
  }
}
