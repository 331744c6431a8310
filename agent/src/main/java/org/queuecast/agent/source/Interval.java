package org.queuecast.agent.source;

/** What a queue's counters grew by, from one time to another. It may gather several readings. */
final class Interval {
  double from;
  double to;
  double bytes;
  double packets;
  double dropped;
  double droppedBytes;
  double queuePackets;
  double queueBytes;
  double peakPackets;
  double peakBytes;

  /** Whether the bytes, and the packets, are those that were offered and not those sent. */
  boolean bytesOffered;

  boolean packetsOffered;

  Interval(double from) {
    begin(from);
  }

  /** Starts anew at a time. */
  void begin(double time) {
    from = time;
    to = time;
    bytes = 0;
    packets = 0;
    dropped = 0;
    droppedBytes = 0;
    queuePackets = Double.NaN;
    queueBytes = Double.NaN;
    peakPackets = Double.NaN;
    peakBytes = Double.NaN;
  }

  /** Adds a reading. What it lacks makes the sum unknown. */
  void add(CounterDelta growth) {
    bytesOffered = !growth.has(Role.SENT_BYTES);
    packetsOffered = !growth.has(Role.SENT_PACKETS);
    bytes += growth.bytes();
    packets += growth.of(packetsOffered ? Role.OFFERED_PACKETS : Role.SENT_PACKETS);
    dropped += growth.of(Role.DROPPED_PACKETS);
    droppedBytes += growth.of(Role.DROPPED_BYTES);
    queuePackets = growth.of(Role.QUEUE_PACKETS);
    queueBytes = growth.of(Role.QUEUE_BYTES);
    peakPackets =
        growth.of(Role.PEAK_PACKETS) < peakPackets ? peakPackets : growth.of(Role.PEAK_PACKETS);
    peakBytes = growth.of(Role.PEAK_BYTES) < peakBytes ? peakBytes : growth.of(Role.PEAK_BYTES);
  }

  /** Adds the counts of the interval before it. */
  void absorb(Interval earlier) {
    from = earlier.from;
    bytes += earlier.bytes;
    packets += earlier.packets;
    dropped += earlier.dropped;
    droppedBytes += earlier.droppedBytes;
  }

  double seconds() {
    return to - from;
  }

  /**
   * Returns the bytes that were sent. Dropped packets are taken to be like the rest, unless their
   * bytes are counted.
   */
  double sentBytes() {
    if (!bytesOffered || !(dropped > 0)) {
      return bytes;
    }
    double all =
        Double.isNaN(packets) ? bytes / 1000 : packetsOffered ? packets : packets + dropped;
    return Math.max(
        0,
        bytes - (Double.isNaN(droppedBytes) ? bytes * dropped / Math.max(1, all) : droppedBytes));
  }

  double bitsPerSecond() {
    return 8 * sentBytes() / seconds();
  }
}
