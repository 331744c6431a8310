package org.queuecast.agent.source.qdisc;

import java.util.function.IntUnaryOperator;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/**
 * A qdisc or a class, with what its options declare. Layouts are those of linux/pkt_sched.h.
 *
 * @param isClass whether it is a class
 * @param interfaceIndex its interface
 * @param handle its own number
 * @param parent the number of what it hangs from
 * @param kind such as tbf or fq_codel
 * @param link its rate and limit, where it has them
 */
record TcNode(boolean isClass, int interfaceIndex, int handle, int parent, String kind, Link link) {
  static final int ROOT = -1;

  /** The size of struct tcmsg. */
  static final int FIXED = 20;

  private static final int KIND = 1;
  private static final int OPTIONS = 2;

  static TcNode read(Message message, boolean isClass) {
    String kind = message.text(message.attribute(FIXED, KIND));
    int options = message.attribute(FIXED, OPTIONS);
    IntUnaryOperator option = type -> message.nested(options, type);
    long bytesPerSecond =
        switch (kind) {
          case "tbf" ->
              Math.max(message.u32(option.applyAsInt(1), 8), message.u64(option.applyAsInt(4), 0));
          // A class may borrow up to its ceiling. What it really gets is learnt while it is busy.
          case "htb" ->
              Math.max(message.u32(option.applyAsInt(1), 20), message.u64(option.applyAsInt(7), 0));
          case "cake" -> message.u64(option.applyAsInt(2), 0);
          default -> 0;
        };
    long limit =
        switch (kind) {
          case "pfifo", "pfifo_head_drop", "bfifo" -> message.u32(options, 0);
          case "netem" -> message.u32(options, 4);
          case "sfq" -> message.u32(options, 8);
          case "tbf" -> message.u32(option.applyAsInt(1), 24);
          case "red", "fq", "fq_pie" -> message.u32(option.applyAsInt(1), 0);
          case "codel", "fq_codel", "pie" -> message.u32(option.applyAsInt(2), 0);
          // cake limits memory, not packets, and starts from this count.
          case "cake" -> 10_240;
          default -> 0;
        };
    Buffer buffer =
        limit == 0
            ? Buffer.UNKNOWN
            : new Buffer(
                (double) limit,
                kind.matches("bfifo|tbf|red") ? Buffer.Unit.BYTES : Buffer.Unit.PACKETS);
    return new TcNode(
        isClass,
        message.field(4),
        message.field(8),
        message.field(12),
        kind,
        new Link(bytesPerSecond > 0 ? 8.0 * (double) bytesPerSecond : Double.NaN, buffer));
  }

  /**
   * Returns what finds this node's counters in a later dump. Qdiscs under mq share the handle 0, so
   * they go by their parent.
   */
  long key() {
    return key(interfaceIndex, isClass ? handle : parent);
  }

  static long key(int interfaceIndex, int number) {
    return (long) interfaceIndex << 32 | Integer.toUnsignedLong(number);
  }

  /** Returns whether its packets wait in classes of its own. */
  boolean classful() {
    return !isClass && kind.matches("htb|hfsc|drr|qfq|prio|ets|multiq|cbq");
  }

  /** Returns a number as tc writes it. */
  static String number(int handle) {
    return (handle >>> 16 == 0 ? "" : Integer.toHexString(handle >>> 16))
        + ":"
        + ((handle & 0xffff) == 0 ? "" : Integer.toHexString(handle & 0xffff));
  }
}
