package org.queuecast.agent.source.qdisc;

/**
 * One reading of a queue's counters, which is reused. What its kind does not count is {@link
 * #ABSENT}.
 */
final class Counts {
  static final long ABSENT = -1;

  private static final int STATS = 7;
  private static final int BASIC = 1;
  private static final int QUEUE = 3;
  private static final int OWN = 4;
  private static final int TINS = 10;

  long packets;
  long bytes;
  long drops;
  long marks = ABSENT;
  long thinned = ABSENT;

  /** The drops for lack of room, where the others are an AQM's. */
  long full = ABSENT;

  long activeFlows;
  double queuePackets = Double.NaN;
  double queueBytes = Double.NaN;
  double delaySeconds = Double.NaN;

  /** Reads what every qdisc and class counts. */
  void readQueue(Message m) {
    int stats = m.attribute(TcNode.FIXED, STATS);
    readTotals(m, stats);
    // A lockless qdisc sums its counts for each CPU without a lock, and so may give −1.
    queuePackets = Math.max(0, (int) m.u32(m.nested(stats, QUEUE), 0));
    queueBytes = Math.max(0, (int) m.u32(m.nested(stats, QUEUE), 4));
  }

  /** Reads the packets, bytes and drops in a block of statistics. */
  void readTotals(Message m, int stats) {
    bytes = m.u64(m.nested(stats, BASIC), 0);
    packets = m.u32(m.nested(stats, BASIC), 8);
    drops = m.u32(m.nested(stats, QUEUE), 8);
  }

  /** Reads tx_packets, tx_bytes and tx_dropped of struct rtnl_link_stats64. */
  void readInterface(Message m) {
    int stats = m.attribute(12, 1);
    packets = m.u64(stats, 8);
    bytes = m.u64(stats, 24);
    drops = m.u64(stats, 56);
  }

  /** Reads what only one kind of qdisc counts. */
  void readOwn(Message m, String kind) {
    int own = own(m);
    switch (kind) {
      case "fq_codel" -> {
        full = m.u32(own, 8);
        marks = m.u32(own, 12) + m.u32(own, 28);
      }
      case "codel" -> {
        delaySeconds = (double) m.u32(own, 12) / 1e6;
        full = m.u32(own, 20);
        marks = m.u32(own, 24) + m.u32(own, 32);
      }
      case "pie" -> {
        delaySeconds = (double) m.u32(own, 8) / 1e6;
        full = m.u32(own, 28);
        marks = m.u32(own, 36);
      }
      case "fq_pie" -> {
        full = m.u32(own, 8) + m.u32(own, 12);
        marks = m.u32(own, 16);
      }
      case "red", "choke" -> {
        full = m.u32(own, 4);
        marks = m.u32(own, 12);
      }
      case "sfb" -> {
        full = m.u32(own, 8) + m.u32(own, 12) + m.u32(own, 16);
        marks = m.u32(own, 20);
      }
      case "sfq" -> {
        int options = m.attribute(TcNode.FIXED, 2);
        marks = m.u32(options, 56) + m.u32(options, 60) + m.u32(options, 64) + m.u32(options, 68);
      }
      case "fq" -> {
        activeFlows = Math.max(0, m.u32(own, 64) - m.u32(own, 68));
        marks = m.u64(own, 80);
      }
      case "cake" -> readTins(m);
      default -> {}
    }
  }

  /** The delay of the whole is that of the tin in which most waits. */
  private void readTins(Message m) {
    marks = 0;
    thinned = 0;
    delaySeconds = 0;
    long most = 0;
    for (int k = 0; tin(m, k) >= 0; k++) {
      int tin = tin(m, k);
      thinned += m.number(tin, 6);
      marks += m.number(tin, 8);
      if (m.number(tin, 11) > most) {
        most = m.number(tin, 11);
        delaySeconds = (double) m.number(tin, 19) / 1e6;
      }
    }
  }

  /** Reads one of cake's tins. It counts packets as they arrive. */
  void readTin(Message m, int number) {
    int tin = tin(m, number);
    packets = m.number(tin, 2);
    bytes = m.u64(m.nested(tin, 3), 0);
    thinned = m.number(tin, 6);
    drops = m.number(tin, 4) + thinned;
    marks = m.number(tin, 8);
    queueBytes = (double) m.number(tin, 11);
    delaySeconds = (double) m.number(tin, 19) / 1e6;
  }

  /**
   * Reads htb's direct queue, of which only the packets are counted. They are taken to be of the
   * tree's mean size.
   */
  void readDirect(Message m) {
    int basic = m.nested(m.attribute(TcNode.FIXED, STATS), BASIC);
    long grown = (direct(m) - packets) & 0xffffffffL;
    bytes += grown * Math.min(65_536, m.u64(basic, 0) / Math.max(1, m.u32(basic, 8)));
    packets = direct(m);
    drops = ABSENT;
  }

  static long direct(Message m) {
    return m.u32(m.nested(m.attribute(TcNode.FIXED, 2), 2), 16);
  }

  static int own(Message m) {
    return m.nested(m.attribute(TcNode.FIXED, STATS), OWN);
  }

  static int tin(Message m, int number) {
    return m.nested(m.nested(own(m), TINS), number + 1);
  }

  void copy(Counts from) {
    packets = from.packets;
    bytes = from.bytes;
    drops = from.drops;
    marks = from.marks;
    thinned = from.thinned;
    full = from.full;
  }
}
