package org.queuecast.queue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.queuecast.solver.Gth;
import org.queuecast.solver.LevelWeights;
import org.queuecast.solver.Require;
import org.queuecast.solver.Reward;
import org.queuecast.solver.Transient;

/**
 * MMPP/G/1/K for service that is not phase-type, through the chain embedded at service starts.
 *
 * <p>That chain falls by at most one level, so levels can be eliminated from the top. The steady
 * state then follows from Ramaswami's recursion, which never subtracts.
 */
final class GeneralQueue implements QueueSolver {
  /** The chance of more events in one service than we follow. */
  private static final double NEGLECTED = 1e-25;

  private static final int MOST_EVENTS = 2000;

  private final Admission admission;
  private final ServiceLaw.General service;

  /** For each number of events: its chance in one service, and the mean time spent at it. */
  private final double[] ending;

  private final double[] during;

  GeneralQueue(Admission admission, ServiceLaw.General service, double mean) {
    this.admission = admission;
    this.service = service;
    double rate = admission.eventRate();
    Require.solvable(
        "the highest arrival and switching rate × the mean service time", rate * mean, 200);
    double[] all =
        Arrays.stream(service.events(Complex.ZERO, rate, MOST_EVENTS))
            .mapToDouble(Complex::getReal)
            .toArray();
    int events = all.length;
    while (events > 2 && all[events - 1] < NEGLECTED) {
      events--;
    }
    Require.that(
        events < MOST_EVENTS,
        "service has too long a tail to solve: the limit is "
            + MOST_EVENTS
            + " arrivals in one service");
    ending = Arrays.copyOf(all, events);
    during = new double[events];
    for (int k = events - 2; k >= 0; k--) {
      during[k] = during[k + 1] + ending[k + 1] / rate;
    }
    double band = Math.min(events, admission.buffer());
    Require.solvable(
        "buffer × phases³ × arrivals followed in one service",
        admission.buffer() * band * Math.pow(admission.phases(), 3),
        2e9);
    Require.solvable(
        "levels of the drop curve × phases³ × (arrivals followed in one service)²",
        distinctLevels() * band * events * Math.pow(admission.phases(), 3),
        3e10);
  }

  private long distinctLevels() {
    return IntStream.rangeClosed(1, admission.buffer())
        .filter(n -> !Filling.sameAsNext(admission, n, ending.length))
        .count();
  }

  @Override
  public Transient solve(List<Reward> rewards, double time) {
    double band = Math.min(ending.length, admission.buffer());
    double size =
        (distinctLevels() * ending.length + admission.buffer() * (double) admission.phases())
            * band
            * Math.pow(admission.phases(), 2);
    Require.solvable("the work for times with this service, buffer and drop curve", size, 1e8);
    return new GeneralTransient(admission, service, ending.length).solve(rewards, time);
  }

  @Override
  public double[][] steady() {
    int top = admission.buffer();
    int phases = admission.phases();
    DMatrixRMaj[] visits = new DMatrixRMaj[top + 1];
    DMatrixRMaj[] descent = new DMatrixRMaj[top + 1];
    DMatrixRMaj[] next = new DMatrixRMaj[0];
    for (int n = top; n >= 1; n--) {
      if (!Filling.sameAsNext(admission, n, ending.length)) {
        next = filling(n).weighted(ending);
      }
      DMatrixRMaj returns = new DMatrixRMaj(phases, phases);
      for (int a = next.length - 1; a >= 1; a--) {
        CommonOps_DDRM.addEquals(returns, next[a]);
        if (a > 1) {
          returns = CommonOps_DDRM.mult(returns, descent[n + a - 1], null);
        }
      }
      visits[n] = Gth.sojourn(returns, next[0]);
      descent[n] = CommonOps_DDRM.mult(visits[n], next[0], null);
    }

    DMatrixRMaj accept =
        CommonOps_DDRM.diag(
            IntStream.range(0, phases).mapToDouble(i -> admission.accepted(0, i)).toArray());
    DMatrixRMaj idle = Gth.sojourn(admission.generator(), accept);
    DMatrixRMaj wake = CommonOps_DDRM.mult(idle, accept, null);
    DMatrixRMaj emptied =
        DMatrixRMaj.wrap(1, phases, Gth.stationary(CommonOps_DDRM.mult(wake, descent[1], null)));

    LevelWeights entries = new LevelWeights(top + 1, phases);
    LevelWeights time = new LevelWeights(top + 1, phases);
    CommonOps_DDRM.mult(emptied, idle, time.row(0));
    CommonOps_DDRM.mult(emptied, wake, entries.row(1));
    DMatrixRMaj[] spent = new DMatrixRMaj[0];
    for (int n = 1; n <= top; n++) {
      if (n == 1 || !Filling.sameAsNext(admission, n - 1, ending.length)) {
        Filling filling = filling(n);
        next = filling.weighted(ending);
        spent = filling.weighted(during);
      }
      double factor = entries.excess(n);
      entries.scale(factor);
      time.scale(factor);
      DMatrixRMaj starts = CommonOps_DDRM.mult(entries.row(n), visits[n], null);
      DMatrixRMaj passing = new DMatrixRMaj(1, phases);
      for (int a = next.length - 1; a >= 0; a--) {
        CommonOps_DDRM.multAdd(starts, spent[a], time.row(n + a));
        if (a > 1) {
          CommonOps_DDRM.multAdd(starts, next[a], passing);
          CommonOps_DDRM.addEquals(entries.row(n + a - 1), passing);
          passing = CommonOps_DDRM.mult(passing, descent[n + a - 1], null);
        }
      }
    }
    return time.normalised();
  }

  private Filling filling(int level) {
    return new Filling(admission, level, ending.length, false);
  }
}
