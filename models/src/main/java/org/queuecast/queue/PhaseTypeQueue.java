package org.queuecast.queue;

import java.util.List;
import org.queuecast.solver.LaplaceSolver;
import org.queuecast.solver.LevelChain;
import org.queuecast.solver.LevelRates;
import org.queuecast.solver.Require;
import org.queuecast.solver.Reward;
import org.queuecast.solver.SteadySolver;
import org.queuecast.solver.Transient;

/**
 * MMPP/PH/1/K as a level chain. A phase is (traffic phase, service stage); an empty queue holds the
 * next packet's first stage.
 */
final class PhaseTypeQueue implements LevelChain, QueueSolver {
  private final Admission admission;
  private final ServiceLaw.PhaseType service;
  private final int stages;

  PhaseTypeQueue(Admission admission, ServiceLaw.PhaseType service) {
    this.admission = admission;
    this.service = service;
    stages = service.initial.length;
    Require.solvable(
        "buffer × (phases × service stages)²", (double) levels() * phases() * phases(), 3e7);
  }

  @Override
  public int levels() {
    return admission.buffer() + 1;
  }

  @Override
  public int phases() {
    return admission.phases() * stages;
  }

  @Override
  public void fill(int level, LevelRates rates) {
    for (int i = 0; i < admission.phases(); i++) {
      double accepted = admission.accepted(level, i);
      double lost = admission.lost(level, i);
      for (int stage = 0; stage < stages; stage++) {
        int from = i * stages + stage;
        int row = from * phases();
        rates.up[row + from] = accepted;
        rates.losing[from] = lost;
        for (int j = 0; j < admission.phases(); j++) {
          if (j != i) {
            rates.local[row + j * stages + stage] = admission.traffic().switching(i, j);
          }
        }
        for (int next = 0; level > 0 && next < stages; next++) {
          rates.local[row + i * stages + next] = service.moves.get(stage, next);
          rates.down[row + i * stages + next] = service.finish[stage] * service.initial[next];
        }
      }
    }
  }

  @Override
  public double[][] steady() {
    double[][] states = SteadySolver.solve(this);
    double[][] shares = new double[levels()][admission.phases()];
    for (int level = 0; level < levels(); level++) {
      for (int k = 0; k < phases(); k++) {
        shares[level][k / stages] += states[level][k];
      }
    }
    return shares;
  }

  @Override
  public Transient solve(List<Reward> rewards, double time) {
    Require.solvable("buffer × (phases × service stages)³", levels() * Math.pow(phases(), 3), 3e8);
    List<Reward> staged =
        rewards.stream().<Reward>map(reward -> (level, k) -> reward.at(level, k / stages)).toList();
    Transient byStage = new LaplaceSolver(phases()).solve(this, staged, time);
    Transient fresh = new Transient(rewards.size(), levels() * admission.phases());
    startFresh(byStage.anyLoss, fresh.anyLoss);
    for (int r = 0; r < rewards.size(); r++) {
      startFresh(byStage.at[r], fresh.at[r]);
      startFresh(byStage.until[r], fresh.until[r]);
    }
    return fresh;
  }

  private void startFresh(double[] byStage, double[] fresh) {
    for (int k = 0; k < byStage.length; k++) {
      fresh[k / stages] += service.initial[k % stages] * byStage[k];
    }
  }
}
