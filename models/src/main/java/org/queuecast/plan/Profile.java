package org.queuecast.plan;

import java.util.List;

/**
 * Traffic as a chain of load levels over the long run.
 *
 * @param levels the load levels, from light to heavy; none before enough samples
 * @param packetBytes the mean size of the packets in a long queue, which come from the heavy levels
 * @param drops the packets dropped in the time that the profile covers
 * @param lossRatio their share of all packets
 */
public record Profile(List<Level> levels, double packetBytes, double drops, double lossRatio) {
  /**
   * One level of load.
   *
   * @param packetsPerSecond its packet rate
   * @param bitsPerSecond its bit rate
   * @param burstBytes its variance as a burst size: the variance of a second's bytes over twice
   *     their mean
   * @param share the share of time at it
   * @param switchingPerSecond the rate of moving to each level
   */
  public record Level(
      double packetsPerSecond,
      double bitsPerSecond,
      double burstBytes,
      double share,
      List<Double> switchingPerSecond) {}

  /** Returns the mean offered load. */
  public double bitsPerSecond() {
    return levels.stream().mapToDouble(level -> level.share() * level.bitsPerSecond()).sum();
  }
}
