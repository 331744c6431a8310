package org.queuecast.solver;

import org.jspecify.annotations.Nullable;

/**
 * Adds one batch of nodes to the sums that invert the transforms.
 *
 * @param weights those of a value and of its integral, in the full sum and then in the shorter
 * @param result the full sum
 * @param shorter the sum without its last few nodes, if that is wanted
 */
@SuppressWarnings("ArrayRecordComponent")
record Inversion(double[][] weights, Transient result, @Nullable Transient shorter) {
  /** Takes a reward's transform in each phase of a level. */
  void reward(int reward, int level, double[][] x) {
    add(result.at[reward], level, x, weights[0], Lanes.WIDTH);
    add(result.until[reward], level, x, weights[1], 2 * Lanes.WIDTH);
    if (shorter != null) {
      add(shorter.at[reward], level, x, weights[2], Lanes.WIDTH);
      add(shorter.until[reward], level, x, weights[3], 2 * Lanes.WIDTH);
    }
  }

  /** Takes that of the rate of the first loss. */
  void firstLoss(int level, double[][] x) {
    add(result.anyLoss, level, x, weights[1], 2 * Lanes.WIDTH);
    if (shorter != null) {
      add(shorter.anyLoss, level, x, weights[3], 2 * Lanes.WIDTH);
    }
  }

  private static void add(
      double[] byState, int level, double[][] x, double[] weights, int entries) {
    for (int i = 0; i < x.length; i++) {
      byState[level * x.length + i] += Lanes.dot(x[i], weights, entries);
    }
  }
}
