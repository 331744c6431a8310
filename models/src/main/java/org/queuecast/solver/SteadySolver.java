package org.queuecast.solver;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The stationary distribution of a {@link LevelChain}, in time and memory linear in its levels. */
public final class SteadySolver {
  private SteadySolver() {}

  /** Returns the probability of each [level][phase]. Every state must be able to reach level 0. */
  public static double[][] solve(LevelChain chain) {
    int phases = chain.phases();
    LevelRates rates = new LevelRates(phases);
    DMatrixRMaj local = DMatrixRMaj.wrap(phases, phases, rates.local);
    DMatrixRMaj up = DMatrixRMaj.wrap(phases, phases, rates.up);
    DMatrixRMaj down = DMatrixRMaj.wrap(phases, phases, rates.down);

    // Censor the levels from the top: p(n + 1) = p(n) ratio(n).
    DMatrixRMaj[] ratio = new DMatrixRMaj[chain.levels()];
    DMatrixRMaj sojournAbove = new DMatrixRMaj(phases, phases);
    DMatrixRMaj downAbove = new DMatrixRMaj(phases, phases);
    for (int level = chain.levels() - 1; level >= 0; level--) {
      rates.load(chain, level);
      ratio[level] = CommonOps_DDRM.mult(up, sojournAbove, null);
      CommonOps_DDRM.multAdd(ratio[level], downAbove, local);
      if (level > 0) {
        sojournAbove = Gth.sojourn(local, down);
        downAbove.setTo(down);
      }
    }

    LevelWeights weights = new LevelWeights(chain.levels(), phases);
    System.arraycopy(Gth.stationary(local), 0, weights.row(0).data, 0, phases);
    for (int level = 1; level < chain.levels(); level++) {
      CommonOps_DDRM.mult(weights.row(level - 1), ratio[level - 1], weights.row(level));
      weights.scale(weights.excess(level));
    }
    return weights.normalised();
  }
}
