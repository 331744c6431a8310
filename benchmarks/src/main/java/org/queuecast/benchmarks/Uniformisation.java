package org.queuecast.benchmarks;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;

/**
 * The baseline: the same figures from every start state, by uniformisation with EJML's sparse
 * matrices.
 */
final class Uniformisation {
  private Uniformisation() {}

  /** Returns the mean losses, the mean queue, and the chance of any loss. */
  static double[][] solve(FourPhases queue, double time) {
    int phases = queue.phases();
    int states = queue.levels() * phases;
    double rate = queue.arrivals(phases - 1) + queue.service() + 6;
    double[] lost =
        IntStream.range(0, states)
            .mapToDouble(state -> queue.lost(state / phases, state % phases) / rate)
            .toArray();
    double[] length =
        IntStream.range(0, states).map(state -> state / phases).asDoubleStream().toArray();
    return new double[][] {
      sum(matrix(queue, rate, false), lost, rate * time, true),
      sum(matrix(queue, rate, false), length, rate * time, false),
      sum(matrix(queue, rate, true), lost, rate * time, true)
    };
  }

  /** Returns the transpose of P, whose columns are then the sparse rows. */
  private static DMatrixSparseCSC matrix(FourPhases queue, double rate, boolean leaky) {
    int phases = queue.phases();
    int states = queue.levels() * phases;
    DMatrixSparseTriplet entries = new DMatrixSparseTriplet(states, states, 7 * states);
    for (int state = 0; state < states; state++) {
      int level = state / phases;
      int i = state % phases;
      Map<Integer, Double> moves = new TreeMap<>();
      for (int j = 0; j < phases; j++) {
        moves.put(level * phases + j, queue.switching(i, j));
      }
      if (level > 0) {
        moves.put(state - phases, queue.service());
      }
      if (level < queue.buffer()) {
        moves.put(state + phases, queue.arrivals(i));
      }
      moves.put(
          state,
          rate
              - moves.values().stream().mapToDouble(Double::doubleValue).sum()
              - (leaky ? queue.lost(level, i) : 0));
      for (Map.Entry<Integer, Double> move : moves.entrySet()) {
        entries.addItem(move.getKey(), state, move.getValue() / rate);
      }
    }
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }

  private static double[] sum(
      DMatrixSparseCSC transposed, double[] reward, double events, boolean accumulated) {
    PoissonDistribution poisson = new PoissonDistribution(events);
    double[] power = reward.clone();
    double[] next = new double[power.length];
    double[] sum = new double[power.length];
    double beyond = 1;
    for (int k = 0; k < events + 6 * Math.sqrt(events); k++) {
      double chance = poisson.probability(k);
      beyond -= chance;
      double weight = accumulated ? beyond : chance;
      for (int state = 0; weight > 1e-16 && state < sum.length; state++) {
        sum[state] += weight * power[state];
      }
      MatrixVectorMult_DSCC.mult(power, 0, transposed, next, 0);
      double[] old = power;
      power = next;
      next = old;
    }
    return sum;
  }
}
