package org.queuecast.queue;

import java.util.Arrays;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.queuecast.solver.Require;

/**
 * The joint distribution of packets accepted, packets lost and the final phase while nothing is
 * served.
 */
public final class NoService {
  /** Indexed [accepted][lost][phase]. */
  private final double[][][] joint;

  /** Uniformises Theorem 1's recursion, which needs no inversion. */
  NoService(Admission admission, int queue, int phase, double time) {
    double rate = admission.eventRate();
    double mean = Math.max(rate * time, Double.MIN_NORMAL);
    double events = Math.ceil(mean + 10 * Math.sqrt(mean) + 25);
    int phases = admission.phases();
    int room = (int) Math.min(events, admission.buffer() - queue);
    Require.solvable(
        "(rate × time)² × room × phases², without service,",
        events * events * (room + 1) * phases * phases,
        2e9);
    joint = new double[room + 1][(int) events + 1][phases];
    double[][][] state = new double[room + 2][(int) events + 2][phases];
    state[0][0][phase] = 1;
    PoissonDistribution poisson = new PoissonDistribution(mean);
    for (int k = 0; k < events; k++) {
      double weight = poisson.probability(k);
      // Mass only moves to higher counts, so a downward pass can update in place.
      for (int a = Math.min(k, room); a >= 0; a--) {
        for (int l = k - a; l >= 0; l--) {
          double[] before = state[a][l];
          state[a][l] = new double[phases];
          for (int i = 0; i < phases; i++) {
            joint[a][l][i] += weight * before[i];
            state[a + 1][l][i] += before[i] * admission.accepted(queue + a, i) / rate;
            state[a][l + 1][i] += before[i] * admission.lost(queue + a, i) / rate;
            state[a][l][i] += before[i] * (1 - admission.traffic().rate(i) / rate);
            for (int j = 0; j < phases; j++) {
              state[a][l][j] += before[i] * admission.traffic().switching(i, j) / rate;
            }
          }
        }
      }
    }
  }

  /** Returns the chance of exactly these counts and this final phase. */
  public double probability(int accepted, int lost, int phase) {
    boolean possible =
        accepted >= 0 && accepted < joint.length && lost >= 0 && lost < joint[0].length;
    return possible ? joint[accepted][lost][phase] : 0;
  }

  /** Returns the mean number of packets lost. */
  public double meanLosses() {
    double mean = 0;
    for (double[][] byLosses : joint) {
      for (int lost = 0; lost < byLosses.length; lost++) {
        mean += lost * Arrays.stream(byLosses[lost]).sum();
      }
    }
    return mean;
  }
}
