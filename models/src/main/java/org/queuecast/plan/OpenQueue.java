package org.queuecast.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.queuecast.forecast.Fit;
import org.queuecast.solver.LevelChain;
import org.queuecast.solver.LevelGrid;
import org.queuecast.solver.LevelRates;

/** One fit's traffic at one setting. The traffic does not react to the queue. */
final class OpenQueue implements LevelChain {
  private final List<Fit.Phase> phases;
  private final Setting setting;
  private final LevelGrid grid;
  private final double[] earlyDrop;
  private final double heavyPacketBits;
  private final double burstiness;
  private final double persistence;

  /**
   * @param burstiness a factor on the size of bursts
   * @param persistence a factor on how long phases last
   */
  OpenQueue(Fit fit, Setting setting, LevelGrid grid, double burstiness, double persistence) {
    this.persistence = persistence;
    this.setting = setting;
    this.grid = grid;
    this.burstiness = burstiness;
    phases = fit.phases();
    earlyDrop =
        IntStream.range(0, levels())
            .mapToDouble(level -> setting.drop(grid.length(level)))
            .toArray();
    heavyPacketBits = heavyPacketBits(fit);
  }

  static double heavyPacketBits(Fit fit) {
    double bits =
        fit.phases().stream()
            .mapToDouble(phase -> phase.share() * Math.pow(phase.bitsPerSecond(), 3))
            .sum();
    double packets =
        fit.phases().stream()
            .mapToDouble(
                phase ->
                    phase.share() * Math.pow(phase.bitsPerSecond(), 2) * phase.packetsPerSecond())
            .sum();
    return bits > 1e-3 && packets > 0 ? bits / packets : 8 * fit.packetBytes();
  }

  @Override
  public int levels() {
    return grid.levels();
  }

  @Override
  public int phases() {
    return phases.size();
  }

  @Override
  public void fill(int level, LevelRates rates) {
    for (int i = 0; i < phases(); i++) {
      Fit.Phase phase = phases.get(i);
      double bits = packetBits(i);
      double burst = Math.max(0.02, burstiness * phase.burstPackets() * heavyPacketBits / bits);
      grid.fill(
          rates,
          level,
          i,
          load(i) * (1 - earlyDrop[level]),
          setting.linkBitsPerSecond() / bits,
          burst);
      for (int j = 0; j < phases(); j++) {
        rates.local[i * phases() + j] = phase.switchingPerSecond().get(j) / persistence;
      }
    }
  }

  double offeredPackets(int phase) {
    return setting.loadFactor() * phases.get(phase).packetsPerSecond();
  }

  double offeredBits(int phase) {
    return setting.loadFactor() * phases.get(phase).bitsPerSecond();
  }

  /** Returns the time that one queued packet takes to send. */
  double packetSeconds() {
    return heavyPacketBits / setting.linkBitsPerSecond();
  }

  private double load(int phase) {
    return offeredBits(phase) / setting.linkBitsPerSecond();
  }

  private double packetBits(int phase) {
    return load(phase) > 1 && offeredPackets(phase) > 0
        ? offeredBits(phase) / offeredPackets(phase)
        : heavyPacketBits;
  }
}
