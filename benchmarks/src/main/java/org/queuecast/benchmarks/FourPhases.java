package org.queuecast.benchmarks;

import java.util.List;
import org.queuecast.solver.LevelChain;
import org.queuecast.solver.LevelRates;
import org.queuecast.solver.Reward;

/** The queue that the solvers are timed on: four phases at a mean load of 0.9. */
record FourPhases(int buffer, double packetsPerSecond) implements LevelChain {
  private static final double[] LOADS = {0.3, 0.7, 1.1, 1.5};

  @Override
  public int levels() {
    return buffer + 1;
  }

  @Override
  public int phases() {
    return LOADS.length;
  }

  double arrivals(int phase) {
    return LOADS[phase] * service();
  }

  double service() {
    return packetsPerSecond / 0.9;
  }

  double switching(int from, int to) {
    return from == to ? 0 : 2.0 / Math.abs(from - to);
  }

  double lost(int level, int phase) {
    return level == buffer ? arrivals(phase) : 0;
  }

  @Override
  public void fill(int level, LevelRates rates) {
    for (int i = 0; i < phases(); i++) {
      rates.up[i * phases() + i] = arrivals(i) - lost(level, i);
      rates.down[i * phases() + i] = level > 0 ? service() : 0;
      rates.losing[i] = lost(level, i);
      for (int j = 0; j < phases(); j++) {
        rates.local[i * phases() + j] = switching(i, j);
      }
    }
  }

  List<Reward> rewards() {
    return List.of(this::lost, (level, phase) -> level);
  }
}
