package org.queuecast.agent.sample.packet;

import java.util.Arrays;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/**
 * A first-in, first-out queue on a link of constant rate. The buffer counts the packet in service.
 */
public final class FifoQueue {
  /** The most packets held, whatever a buffer in bytes would allow. */
  private static final int LONGEST = 1 << 20;

  private final double bitsPerSecond;
  private final double packetLimit;
  private final double byteLimit;
  private double[] leaves = new double[64];
  private int[] sizes = new int[64];
  private int head;
  private int length;
  private long queuedBytes;
  private double free;
  private long sentPackets;
  private long sentBytes;

  /** Creates an empty queue for a link whose rate and buffer are known. */
  public FifoQueue(Link link) {
    bitsPerSecond = link.bitsPerSecond();
    boolean inPackets = link.buffer().unit() == Buffer.Unit.PACKETS;
    packetLimit = inPackets ? link.buffer().amount() : LONGEST;
    byteLimit = inPackets ? Double.POSITIVE_INFINITY : link.buffer().inPackets(bitsPerSecond, 1);
  }

  /** Sends all that has left by a time, and returns the packets that remain. */
  public int drain(double seconds) {
    while (length > 0 && leaves[head] <= seconds) {
      sentPackets++;
      sentBytes += sizes[head];
      queuedBytes -= sizes[head];
      head = (head + 1) & (leaves.length - 1);
      length--;
    }
    return length;
  }

  /**
   * Offers a packet, and returns the time at which it will have left, or NaN if it is dropped. An
   * idle link takes any packet.
   */
  public double offer(double seconds, int bytes) {
    if (drain(seconds) >= packetLimit || (length > 0 && queuedBytes + bytes > byteLimit)) {
      return Double.NaN;
    }
    if (length == leaves.length) {
      grow();
    }
    free = Math.max(free, seconds) + 8.0 * bytes / bitsPerSecond;
    int tail = (head + length++) & (leaves.length - 1);
    leaves[tail] = free;
    sizes[tail] = bytes;
    queuedBytes += bytes;
    return free;
  }

  private void grow() {
    leaves = Arrays.copyOf(leaves, 2 * length);
    sizes = Arrays.copyOf(sizes, 2 * length);
    System.arraycopy(leaves, 0, leaves, length, head);
    System.arraycopy(sizes, 0, sizes, length, head);
  }

  long sentPackets() {
    return sentPackets;
  }

  long sentBytes() {
    return sentBytes;
  }
}
