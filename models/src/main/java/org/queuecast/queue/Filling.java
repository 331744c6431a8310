package org.queuecast.queue;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How the buffer fills during one service, from one start level.
 *
 * <p>Without service the queue only grows. Uniformised, that is a matrix P, and Chydzinski's G and
 * H (eq. 26 and 27), summed over the number of losses, are weighted sums of its powers.
 */
final class Filling {
  private final int phases;

  /** Indexed [events][packets accepted][from * phases + to]. */
  private final double[][][] powers;

  /**
   * @param leaky whether a loss ends the process
   */
  Filling(Admission admission, int start, int events, boolean leaky) {
    phases = admission.phases();
    double rate = admission.eventRate();
    powers = new double[events][][];
    powers[0] = new double[][] {CommonOps_DDRM.identity(phases).data};
    for (int k = 1; k < events; k++) {
      powers[k] = new double[Math.min(k, admission.buffer() - start) + 1][phases * phases];
      for (int a = 0; a < powers[k - 1].length; a++) {
        for (int via = 0; via < phases; via++) {
          double up = admission.accepted(start + a, via) / rate;
          double gone = leaky ? admission.traffic().rate(via) / rate : up;
          for (int from = 0; from < phases; from++) {
            double mass = powers[k - 1][a][from * phases + via];
            if (up > 0) {
              powers[k][a + 1][from * phases + via] += mass * up;
            }
            for (int to = 0; to < phases; to++) {
              double move = admission.traffic().switching(via, to) / rate;
              powers[k][a][from * phases + to] +=
                  mass * (to == via ? Math.max(0, 1 + move - gone) : move);
            }
          }
        }
      }
    }
  }

  /** Returns whether starts at this level and the next see the same drop curve ahead. */
  static boolean sameAsNext(Admission admission, int level, int events) {
    if (level + events >= admission.buffer()) {
      return false;
    }
    for (int n = level; n < level + events; n++) {
      for (int i = 0; i < admission.phases(); i++) {
        if (admission.drop(n, i) != admission.drop(n + 1, i)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the sum of weights(k) P^k, as one block for each number of packets accepted. */
  DMatrixRMaj[] weighted(double[] weights) {
    DMatrixRMaj[] blocks = new DMatrixRMaj[powers[powers.length - 1].length];
    Arrays.setAll(blocks, a -> new DMatrixRMaj(phases, phases));
    for (int k = 0; k < powers.length; k++) {
      for (int a = 0; a < powers[k].length; a++) {
        CommonOps_DDRM.addEquals(
            blocks[a], weights[k], DMatrixRMaj.wrap(phases, phases, powers[k][a]));
      }
    }
    return blocks;
  }

  ZMatrixRMaj[] weighted(Complex[] weights) {
    DMatrixRMaj[] real = weighted(Arrays.stream(weights).mapToDouble(Complex::getReal).toArray());
    DMatrixRMaj[] imaginary =
        weighted(Arrays.stream(weights).mapToDouble(Complex::getImaginary).toArray());
    ZMatrixRMaj[] blocks = new ZMatrixRMaj[real.length];
    for (int a = 0; a < blocks.length; a++) {
      blocks[a] = new ZMatrixRMaj(phases, phases);
      for (int k = 0; k < phases * phases; k++) {
        blocks[a].set(k / phases, k % phases, real[a].data[k], imaginary[a].data[k]);
      }
    }
    return blocks;
  }
}
