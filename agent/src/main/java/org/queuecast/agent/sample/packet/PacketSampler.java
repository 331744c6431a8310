package org.queuecast.agent.sample.packet;

import java.util.function.Consumer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** Offers packets to a modelled queue, and cuts what happens into samples of equal length. */
public final class PacketSampler {
  /**
   * A sample lasts about this share of the time to drain a full buffer, so that it shows the queue
   * move.
   */
  private static final double DRAIN_SHARE = 0.15;

  private static final double SHORTEST_SECONDS = 0.002;

  private final FifoQueue queue;
  private final Consumer<Sample> out;
  private final Sample sample = new Sample();
  private final double origin;
  private final double tick;
  private long ticks = 1;
  private long packets;
  private long bytes;
  private long dropped;
  private long sentPackets;
  private long sentBytes;
  private double incompleteUntil = -1;

  /**
   * Creates a sampler whose samples divide a step evenly.
   *
   * @param origin what to add to packet times, which start at 0, to give the samples' times
   */
  public PacketSampler(Link link, double step, double origin, Consumer<Sample> out) {
    queue = new FifoQueue(link);
    this.origin = origin;
    this.out = out;
    double drain =
        link.buffer().inPackets(link.bitsPerSecond(), 1000) * 8000 / link.bitsPerSecond();
    tick = step / Math.ceil(step / Math.max(SHORTEST_SECONDS, DRAIN_SHARE * drain));
  }

  /** Offers a packet. Times must not fall. */
  public void offer(double seconds, int size) {
    advance(seconds);
    packets++;
    bytes += size;
    if (Double.isNaN(queue.offer(seconds, size))) {
      dropped++;
    }
  }

  /** Emits every sample that ends before a time. */
  public void advance(double seconds) {
    while (seconds > ticks * tick + 1e-9) {
      emit(ticks++ * tick, tick);
    }
  }

  /** Passes over a silence without samples, which leaves a gap. */
  public void skipTo(double seconds) {
    emit(ticks++ * tick, tick);
    from(seconds);
  }

  /** Makes the sample that holds a time the next one. */
  public PacketSampler from(double seconds) {
    ticks = Math.max(ticks, (long) Math.ceil(seconds / tick));
    return this;
  }

  /** Emits the last, shorter sample. */
  public void finish(double seconds) {
    emit(seconds, Math.max(seconds - (ticks - 1) * tick, tick / 2));
  }

  /** Marks the samples up to a time as missing packets. */
  public void missedUntil(double seconds) {
    incompleteUntil = seconds;
  }

  /** Returns the length of a sample. */
  public double tick() {
    return tick;
  }

  private void emit(double end, double duration) {
    int length = queue.drain(end + 1e-9);
    sample
        .interval(origin + end, duration)
        .offered((double) packets, (double) bytes)
        .dropped((double) dropped)
        .queue(length)
        .incomplete(end - duration <= incompleteUntil);
    sample.sent(
        (double) (queue.sentPackets() - sentPackets), (double) (queue.sentBytes() - sentBytes));
    sentPackets = queue.sentPackets();
    sentBytes = queue.sentBytes();
    packets = 0;
    bytes = 0;
    dropped = 0;
    out.accept(sample);
  }
}
