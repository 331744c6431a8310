package org.queuecast.forecast;

import java.util.List;

/**
 * What has been learnt of a queue and its traffic.
 *
 * @param phases the phases of the traffic, from light to heavy
 * @param linkBitsPerSecond the rate at which a busy link sends
 * @param linkRateKnown false while that rate is a guess
 * @param bufferPackets the buffer, in packets of the mean size
 * @param bufferKnown false while that size is a guess
 * @param packetBytes the mean packet size
 * @param dropsEarly whether the queue mostly drops before it is full
 * @param burstsInferred whether samples are too slow to show the queue, so that bursts are inferred
 *     from discards
 */
public record Fit(
    List<Phase> phases,
    double linkBitsPerSecond,
    boolean linkRateKnown,
    double bufferPackets,
    boolean bufferKnown,
    double packetBytes,
    boolean dropsEarly,
    boolean burstsInferred) {
  /**
   * One phase of the traffic.
   *
   * @param packetsPerSecond its packet rate
   * @param bitsPerSecond its bit rate
   * @param burstPackets its variance as a burst size: 1 for M/M/1, ½ for Poisson packets of one
   *     size
   * @param share the long-run share of time in it
   * @param belief the chance that the traffic is in it now
   * @param switchingPerSecond the rate of switching to each phase
   */
  public record Phase(
      double packetsPerSecond,
      double bitsPerSecond,
      double burstPackets,
      double share,
      double belief,
      List<Double> switchingPerSecond) {
    /** Returns how long the phase lasts on average, which is infinite if it is the only one. */
    public double meanSeconds() {
      return 1 / switchingPerSecond.stream().mapToDouble(Double::doubleValue).sum();
    }
  }

  /** Returns whether one phase of Poisson packets explains the traffic: the plain M/M/1 case. */
  public boolean poisson() {
    return phases.size() == 1
        && phases.get(0).burstPackets() > 0.4
        && phases.get(0).burstPackets() < 1.25;
  }

  /** Returns the packets of the mean size that the link sends in a second. */
  public double servicePerSecond() {
    return linkBitsPerSecond / 8 / packetBytes;
  }
}
