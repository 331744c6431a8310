package org.queuecast.fit;

import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/**
 * The link's rate, its buffer and the packet size: as declared, corrected by what the samples show.
 */
public final class LinkFit {
  /** Taken for a buffer that is neither declared nor seen to fill: Linux's default txqueuelen. */
  private static final double USUAL_BUFFER = 1000;

  private static final double LARGEST_BUFFER = 1e6;
  private static final double BUSY_MEMORY_SAMPLES = 200;
  private static final double SIZE_MEMORY_SAMPLES = 2000;

  /** A measured rate within this share of the declared one confirms it. */
  private static final double AGREEMENT = 0.02;

  private Link declared;
  private double packets = 1e-6;
  private double bytes = 1e-3;
  private double busyBytes;
  private double busySeconds;
  private double busySamples;
  private double peakBytesPerSecond;
  private double longestQueue;
  private double longestAtDrop;

  /** Starts from what is declared. */
  public LinkFit(Link declared) {
    this.declared = declared;
  }

  /** Takes a new declaration. A changed rate voids the measured one. */
  public void declare(Link link) {
    if (Double.compare(link.bitsPerSecond(), declared.bitsPerSecond()) != 0) {
      busyBytes = 0;
      busySeconds = 0;
      busySamples = 0;
    }
    declared = link;
  }

  /** Learns from a sample, given the queue at its start. */
  public void observe(Sample sample, double queueBefore) {
    if (sample.offeredPackets() > 0 && sample.offeredBytes() > 0) {
      packets += sample.offeredPackets() - packets / SIZE_MEMORY_SAMPLES;
      bytes += sample.offeredBytes() - bytes / SIZE_MEMORY_SAMPLES;
    }
    peakBytesPerSecond = Math.max(peakBytesPerSecond, sample.sentBytes() / sample.duration());
    if (Double.isNaN(sample.queue() + queueBefore)) {
      return;
    }
    longestQueue = Math.max(longestQueue, sample.queue());
    if (sample.dropped() > 0) {
      longestAtDrop = Math.max(longestAtDrop, Math.max(queueBefore, sample.queue()));
    }
    // The link never idled if the queue stood at both ends, and was too long to drain in between or
    // overflowed.
    boolean stood = Math.min(queueBefore, sample.queue()) >= 2;
    boolean overflowed =
        sample.dropped() > 0
            && sample.duration() < 0.05
            && Math.min(queueBefore, sample.queue()) > 0.5 * longestAtDrop;
    if (stood
        && (queueBefore >= sample.sentPackets() / 2 || overflowed)
        && sample.sentBytes() > 0) {
      double keep = 1 - 1 / BUSY_MEMORY_SAMPLES;
      busyBytes = keep * busyBytes + sample.sentBytes();
      busySeconds = keep * busySeconds + sample.duration();
      busySamples++;
    }
  }

  /** Returns the mean packet size. */
  public double packetBytes() {
    return bytes / packets;
  }

  /** Returns whether the rate was declared or measured, and is no mere guess. */
  public boolean rateKnown() {
    return !Double.isNaN(declared.bitsPerSecond()) || busySamples >= 5;
  }

  /** Returns whether the buffer was declared or seen to overflow. */
  public boolean bufferKnown() {
    return declared.buffer().known() || longestAtDrop > 0;
  }

  /** Returns whether the buffer is known to hold a number of packets, whatever their size. */
  public boolean limitsPackets() {
    return bufferKnown() && declared.buffer().unit() == Buffer.Unit.PACKETS;
  }

  /** Returns the rate at which a busy link sends. */
  public double bytesPerSecond() {
    double stated = declared.bitsPerSecond() / 8;
    if (Double.isNaN(stated)) {
      return rateKnown() ? busyBytes / busySeconds : Math.max(125_000, 2 * peakBytesPerSecond);
    }
    // A link that sends a packet or two a sample is seen only in the samples in which it sent.
    boolean measured =
        busySamples >= 50
            && busyBytes > 4 * packetBytes() * Math.min(busySamples, BUSY_MEMORY_SAMPLES);
    return measured && Math.abs(busyBytes / busySeconds / stated - 1) > AGREEMENT
        ? busyBytes / busySeconds
        : stated;
  }

  /** Returns the buffer in packets of the mean size. */
  public double bufferPackets() {
    double size =
        declared.buffer().known()
            ? declared.buffer().inPackets(8 * bytesPerSecond(), packetBytes())
            : longestAtDrop > 0 ? longestQueue : Math.max(USUAL_BUFFER, longestQueue);
    return Math.max(1, Math.min(LARGEST_BUFFER, size));
  }

  /** Returns the time that the link takes to empty a full buffer. */
  public double drainSeconds() {
    return bufferPackets() * packetBytes() / bytesPerSecond();
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    packets = snapshot.value("packets", packets);
    bytes = snapshot.value("bytes", bytes);
    busyBytes = snapshot.value("busyBytes", busyBytes);
    busySeconds = snapshot.value("busySeconds", busySeconds);
    busySamples = snapshot.value("busySamples", busySamples);
    peakBytesPerSecond = snapshot.value("peak", peakBytesPerSecond);
    longestQueue = snapshot.value("longest", longestQueue);
    longestAtDrop = snapshot.value("longestAtDrop", longestAtDrop);
  }
}
