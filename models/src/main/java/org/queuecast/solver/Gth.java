package org.queuecast.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Grassmann, Taksar and Heyman's elimination. It never subtracts, so the smallest probability keeps
 * its relative accuracy; a general LU factorisation does not promise that.
 */
public final class Gth {
  private Gth() {}

  /** Returns the stationary distribution of rates or probabilities. The diagonal is ignored. */
  public static double[] stationary(DMatrixRMaj transitions) {
    int size = transitions.numRows;
    double[] a = transitions.data.clone();
    for (int p = size - 1; p > 0; p--) {
      double leaving = Double.MIN_NORMAL * 1e150;
      for (int j = 0; j < p; j++) {
        leaving += a[p * size + j];
      }
      for (int i = 0; i < p; i++) {
        a[i * size + p] /= leaving;
        for (int j = 0; j < p; j++) {
          a[i * size + j] += a[i * size + p] * a[p * size + j];
        }
      }
    }
    double[] weights = new double[size];
    weights[0] = 1;
    for (int p = 1; p < size; p++) {
      for (int i = 0; i < p; i++) {
        weights[p] += weights[i] * a[i * size + p];
      }
    }
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /**
   * Returns the mean time, or number of visits, in each state before the chain leaves.
   *
   * @param transitions rates or probabilities between the states; the diagonal is ignored
   * @param exits a matrix whose row sums are the rates or probabilities of leaving
   */
  public static DMatrixRMaj sojourn(DMatrixRMaj transitions, DMatrixRMaj exits) {
    int size = transitions.numRows;
    double[] a = transitions.data.clone();
    double[] exit = CommonOps_DDRM.sumRows(exits, null).data;
    DMatrixRMaj result = CommonOps_DDRM.identity(size);
    double[] x = result.data;
    for (int p = 0; p < size; p++) {
      double leaving = exit[p];
      for (int j = p + 1; j < size; j++) {
        leaving += a[p * size + j];
      }
      exit[p] /= leaving;
      for (int j = 0; j < size; j++) {
        a[p * size + j] /= leaving;
        x[p * size + j] /= leaving;
      }
      for (int i = 0; i < size; i++) {
        double share = a[i * size + p];
        if (i == p || share == 0) {
          continue;
        }
        exit[i] += share * exit[p];
        for (int j = p + 1; j < size; j++) {
          a[i * size + j] += share * a[p * size + j];
        }
        for (int j = 0; j < size; j++) {
          x[i * size + j] += share * x[p * size + j];
        }
      }
    }
    return result;
  }
}
