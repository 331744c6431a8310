package org.queuecast.agent.command.replay;

/** What a whole trace offered and lost. */
public final class Totals {
  double packets;
  double bytes;

  /** The packets that splitting joined ones has added. */
  double split;

  double dropped;
  double seconds;
  double peakBitsPerSecond;
  boolean dropsCounted = true;

  /** Returns the time from the first record to the last. */
  public double seconds() {
    return seconds;
  }

  /** Returns the mean offered load. */
  public double bitsPerSecond() {
    return seconds > 0 ? 8 * bytes / seconds : 0;
  }

  /** Returns the share of packets dropped. */
  public double lossRatio() {
    return packets > 0 ? dropped / (packets + split) : 0;
  }
}
