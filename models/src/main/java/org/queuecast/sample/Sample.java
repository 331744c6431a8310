package org.queuecast.sample;

/**
 * What one queue was offered, sent and dropped in one interval.
 *
 * <p>A sample is mutable so that a source can fill the same one again and again. Whoever receives
 * it must copy what it keeps.
 */
public final class Sample {
  private double time;
  private double duration;
  private double offeredPackets;
  private double offeredBytes;
  private double sentPackets;
  private double sentBytes;
  private double dropped;
  private double queuePackets = Double.NaN;
  private boolean incomplete;
  private boolean dropsCounted = true;
  private double delaySeconds = Double.NaN;

  /** Sets the interval: its end in seconds from any origin, and its length in seconds. */
  public Sample interval(double end, double seconds) {
    time = end;
    duration = seconds;
    return this;
  }

  /** Sets all that arrived, whether it was dropped or not. */
  public Sample offered(double packets, double bytes) {
    offeredPackets = packets;
    offeredBytes = bytes;
    return this;
  }

  /** Sets what left on the link. */
  public Sample sent(double packets, double bytes) {
    sentPackets = packets;
    sentBytes = bytes;
    return this;
  }

  /** Sets the packets dropped. */
  public Sample dropped(double packets) {
    dropped = packets;
    return this;
  }

  /** Returns the packets dropped. */
  public double dropped() {
    return dropped;
  }

  /** Sets whether the source counts drops. If it does not, no drops are no evidence. */
  public Sample dropsCounted(boolean counted) {
    dropsCounted = counted;
    return this;
  }

  /** Returns whether the source counts drops. */
  public boolean dropsCounted() {
    return dropsCounted;
  }

  /** Sets the queueing delay that the queue itself measures; NaN if it follows from its length. */
  public Sample delay(double seconds) {
    delaySeconds = seconds;
    return this;
  }

  /** Returns the queueing delay that the queue itself measures, or NaN. */
  public double delay() {
    return delaySeconds;
  }

  /** Sets the queue at the end of the interval, counting the packet in service; NaN if unknown. */
  public Sample queue(double packets) {
    queuePackets = packets;
    return this;
  }

  /** Returns the queue at the end of the interval, in packets, or NaN. */
  public double queue() {
    return queuePackets;
  }

  /** Sets whether the source missed some of the traffic. */
  public Sample incomplete(boolean missed) {
    incomplete = missed;
    return this;
  }

  /** Returns whether the source missed some of the traffic. */
  public boolean incomplete() {
    return incomplete;
  }

  /** Returns the end of the interval, in seconds. */
  public double time() {
    return time;
  }

  /** Returns the length of the interval, in seconds. */
  public double duration() {
    return duration;
  }

  /** Returns the packets that arrived. */
  public double offeredPackets() {
    return offeredPackets;
  }

  /** Returns the bytes that arrived. */
  public double offeredBytes() {
    return offeredBytes;
  }

  /** Returns the packets that left. */
  public double sentPackets() {
    return sentPackets;
  }

  /** Returns the bytes that left. */
  public double sentBytes() {
    return sentBytes;
  }
}
