package org.queuecast.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Unnormalised weights of (level, phase), built from level 0 upwards without overflow. */
public final class LevelWeights {
  private static final double LARGE = 1e100;

  private final double[][] weights;
  private int lowest;
  private int highest;

  /** Creates weights of zero. */
  public LevelWeights(int levels, int phases) {
    weights = new double[levels][phases];
  }

  /** Returns one level's weights as a row vector that shares their storage. */
  public DMatrixRMaj row(int level) {
    highest = Math.max(highest, level);
    return DMatrixRMaj.wrap(1, weights[level].length, weights[level]);
  }

  /** Returns the factor by which to scale everything if this level has grown too large, else 1. */
  public double excess(int level) {
    double sum = CommonOps_DDRM.elementSum(row(level));
    return sum > LARGE ? 1 / sum : 1;
  }

  /** Scales all weights. Levels that have underflowed to zero are not visited again. */
  public void scale(double factor) {
    if (factor == 1) {
      return;
    }
    for (int level = lowest; level <= highest; level++) {
      CommonOps_DDRM.scale(factor, row(level));
    }
    while (lowest < highest && CommonOps_DDRM.elementSum(row(lowest)) == 0) {
      lowest++;
    }
  }

  /** Returns the weights as probabilities. */
  public double[][] normalised() {
    scale(1 / Arrays.stream(weights).flatMapToDouble(Arrays::stream).sum());
    return weights;
  }
}
