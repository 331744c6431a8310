package org.queuecast.plan;

import org.queuecast.solver.LevelChain;
import org.queuecast.solver.LevelGrid;
import org.queuecast.solver.LevelRates;

/** Profiled traffic at one setting. The traffic does not react to the queue. */
final class OpenQueue implements LevelChain {
  private final Profile traffic;
  private final Setting setting;
  private final LevelGrid grid;
  private final double burstiness;

  /**
   * Creates the chain. Burstiness is a factor on the size of bursts, and on how long levels last.
   */
  OpenQueue(Profile traffic, Setting setting, LevelGrid grid, double burstiness) {
    this.traffic = traffic;
    this.setting = setting;
    this.grid = grid;
    this.burstiness = burstiness;
  }

  @Override
  public int levels() {
    return grid.levels();
  }

  @Override
  public int phases() {
    return traffic.levels().size();
  }

  @Override
  public void fill(int level, LevelRates rates) {
    double kept = 1 - setting.drop(grid.length(level));
    for (int i = 0; i < phases(); i++) {
      Profile.Level phase = traffic.levels().get(i);
      double load = offeredBits(i) / setting.linkBitsPerSecond();
      // A growing queue fills with the level's own packets; a shrinking one sends those that it
      // holds.
      double bytes =
          load > 1 && offeredPackets(i) > 0
              ? offeredBits(i) / 8 / offeredPackets(i)
              : traffic.packetBytes();
      grid.fill(
          rates,
          level,
          i,
          load * kept,
          setting.linkBitsPerSecond() / 8 / bytes,
          burstiness * phase.burstBytes() / bytes);
      for (int j = 0; j < phases(); j++) {
        rates.local[i * phases() + j] = phase.switchingPerSecond().get(j) / burstiness;
      }
    }
  }

  double offeredPackets(int phase) {
    return setting.loadFactor() * traffic.levels().get(phase).packetsPerSecond();
  }

  double offeredBits(int phase) {
    return setting.loadFactor() * traffic.levels().get(phase).bitsPerSecond();
  }
}
