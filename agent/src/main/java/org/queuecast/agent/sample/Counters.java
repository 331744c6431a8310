package org.queuecast.agent.sample;

import org.queuecast.sample.Sample;

/** Turns the growth of a queue's counters into samples. */
public final class Counters {
  private final Sample sample = new Sample();
  private double packetBytes = 1000;
  private double queuePackets = Double.NaN;
  private double queueBytes = Double.NaN;

  /** Sets the gauges from which the next interval starts; NaN if there are none. */
  public void seed(double packets, double bytes) {
    queuePackets = packets;
    queueBytes = bytes;
  }

  /**
   * Returns the sample for one interval, which is reused. Counters do not say how large the dropped
   * packets were, so they are taken to be like those sent: without them overload would not show.
   */
  public Sample next(
      double time,
      double seconds,
      double sentPackets,
      double sentBytes,
      double dropped,
      double packets,
      double bytes) {
    if (sentPackets > 0) {
      packetBytes += (sentBytes / sentPackets - packetBytes) * Math.min(1, sentPackets / 20);
    }
    double grownPackets = Double.isNaN(packets - queuePackets) ? 0 : packets - queuePackets;
    double grownBytes =
        Double.isNaN(bytes - queueBytes) ? grownPackets * packetBytes : bytes - queueBytes;
    seed(packets, bytes);
    return sample
        .interval(time, seconds)
        .sent(sentPackets, sentBytes)
        .dropped(dropped)
        .queue(packets)
        .offered(
            Math.max(0, sentPackets + dropped + grownPackets),
            Math.max(0, sentBytes + dropped * packetBytes + grownBytes));
  }

  /** Returns the recent size of sent packets. */
  public double packetBytes() {
    return packetBytes;
  }

  /** Returns a copy of a sample's counts, for one who must keep it. */
  public static Sample copy(Sample sample) {
    return new Sample()
        .interval(sample.time(), sample.duration())
        .offered(sample.offeredPackets(), sample.offeredBytes())
        .sent(sample.sentPackets(), sample.sentBytes())
        .dropped(sample.dropped())
        .queue(sample.queue())
        .dropsCounted(sample.dropsCounted());
  }
}
