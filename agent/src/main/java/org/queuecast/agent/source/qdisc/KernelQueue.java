package org.queuecast.agent.source.qdisc;

import org.queuecast.agent.sample.Counters;
import org.queuecast.agent.source.Feed;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/** Turns one queue's kernel counters into samples. */
final class KernelQueue {
  private static final int STATS = 7;
  private static final int BASIC = 1;
  private static final int QUEUE = 3;
  private static final long LOW_32 = 0xffffffffL;

  /** The first readings after a longer pause would pass for one slow sample. */
  private static final double LONGEST_PAUSE_SECONDS = 5;

  final Feed feed;
  private final Counters counters = new Counters();
  private Topology.Place place;
  private double lastTime = Double.NaN;
  private long lastPackets;
  private long lastBytes;
  private long lastDrops;

  /** The wire packets in each queued one: more than 1 when the kernel offloads segmentation. */
  private double segments = 1;

  KernelQueue(Topology.Place place, Feed feed) {
    this.place = place;
    this.feed = feed;
  }

  Topology.Place place() {
    return place;
  }

  void rescanned(Topology.Place now) {
    if (now.handle() != place.handle() || now.key() != place.key() || now.dump() != place.dump()) {
      lastTime = Double.NaN;
    }
    place = now;
    Buffer limit = now.link().buffer();
    boolean inSuperPackets = limit.known() && limit.unit() == Buffer.Unit.PACKETS && segments > 1.5;
    feed.declare(
        inSuperPackets
            ? new Link(
                now.link().bitsPerSecond(), Buffer.packets(Math.rint(segments) * limit.amount()))
            : now.link());
  }

  void read(Message message, double steady, double wall) {
    if (place.dump() == Dumps.LINK_STATS) {
      // tx_packets, tx_bytes and tx_dropped of struct rtnl_link_stats64.
      int stats = message.attribute(12, 1);
      update(
          steady,
          wall,
          message.u64(stats, 8),
          message.u64(stats, 24),
          message.u64(stats, 56),
          Double.NaN,
          Double.NaN);
      return;
    }
    int stats = message.attribute(TcNode.FIXED, STATS);
    int basic = message.nested(stats, BASIC);
    int queue = message.nested(stats, QUEUE);
    double packets = (double) message.u32(queue, 0);
    double bytes = (double) message.u32(queue, 4);
    if (packets > 0) {
      // The queue counts a super-packet once, while the sent counter counts its segments.
      double ratio = bytes / packets / Math.max(1500, counters.packetBytes());
      segments += (Math.max(1, ratio) - segments) * 0.01;
      packets = ratio > 1.5 ? Math.rint(packets * ratio) : packets;
    }
    update(
        steady,
        wall,
        message.u32(basic, 8),
        message.u64(basic, 0),
        message.u32(queue, 8),
        packets,
        bytes);
  }

  private void update(
      double steady,
      double wall,
      long packets,
      long bytes,
      long drops,
      double queuePackets,
      double queueBytes) {
    // Packets and drops are 32 bits wide and wrap. Bytes do not, so they tell a wrap from a new
    // qdisc.
    long sent = (packets - lastPackets) & LOW_32;
    long dropped = (drops - lastDrops) & LOW_32;
    double seconds = steady - lastTime;
    if (seconds > 0
        && seconds < LONGEST_PAUSE_SECONDS
        && bytes >= lastBytes
        && Math.max(sent, dropped) < LOW_32 / 2) {
      feed.accept(
          counters.next(
              wall,
              seconds,
              (double) sent,
              (double) (bytes - lastBytes),
              (double) dropped,
              queuePackets,
              queueBytes));
    } else {
      counters.seed(queuePackets, queueBytes);
    }
    lastTime = steady;
    lastPackets = packets;
    lastBytes = bytes;
    lastDrops = drops;
  }
}
