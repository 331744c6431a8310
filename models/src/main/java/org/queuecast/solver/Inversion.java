package org.queuecast.solver;

import java.util.List;

/**
 * One of the sums that invert a transform, to which a batch of nodes is added.
 *
 * @param byState the sum for each start state
 * @param weights of the transform's real parts at the nodes, and then of its imaginary parts
 * @param entries how many of the weights count: those of a value's imaginary parts are zero
 */
@SuppressWarnings("ArrayRecordComponent")
record Inversion(double[] byState, double[] weights, int entries) {
  /** Adds the transform in each phase of a level to each of several sums. */
  static void add(List<Inversion> sums, int level, double[][] x) {
    for (Inversion sum : sums) {
      for (int i = 0; i < x.length; i++) {
        sum.byState[level * x.length + i] += Lanes.dot(x[i], sum.weights, sum.entries);
      }
    }
  }

  /** Adds a share of another sum, which begins at one of this one's states. */
  void add(int from, double share, Inversion part) {
    for (int state = 0; state < part.byState.length; state++) {
      byState[from + state] += share * part.byState[state];
    }
  }
}
