package org.queuecast.agent.source.qdisc;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A qdisc or a class.
 *
 * @param isClass whether it is a class
 * @param interfaceIndex its interface
 * @param handle its own number
 * @param parent the number of what it hangs from
 * @param kind such as tbf or fq_codel
 * @param options what it declares
 * @param busyParts the tins of a cake that have carried traffic, or for an htb, 0 if its direct
 *     queue has
 */
record TcNode(
    boolean isClass,
    int interfaceIndex,
    int handle,
    int parent,
    String kind,
    Options options,
    List<Integer> busyParts) {
  static final int ROOT = -1;

  /** The size of struct tcmsg. */
  static final int FIXED = 20;

  static final int KIND = 1;

  /** A part that has carried fewer packets has seen only the host's own chatter. */
  private static final int BUSY_PACKETS = 1000;

  private static final int MOST_TINS = 8;

  static TcNode read(Message message, boolean isClass) {
    String kind = message.text(message.attribute(FIXED, KIND));
    List<Integer> busy =
        isClass
            ? List.of()
            : kind.equals("cake")
                ? IntStream.range(0, MOST_TINS)
                    .filter(tin -> message.number(Counts.tin(message, tin), 2) >= BUSY_PACKETS)
                    .boxed()
                    .toList()
                : kind.equals("htb") && Counts.direct(message) >= BUSY_PACKETS
                    ? List.of(0)
                    : List.of();
    return new TcNode(
        isClass,
        message.field(4),
        message.field(8),
        message.field(12),
        kind,
        Options.read(message, kind, isClass),
        busy);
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

  Dumps.Table table() {
    return isClass
        ? new Dumps.Table(Dumps.CLASSES, interfaceIndex, 0)
        : Dumps.Table.of(Dumps.QDISCS);
  }

  /** Returns whether its packets wait in classes of its own. */
  boolean classful() {
    return !isClass && kind.matches("htb|hfsc|drr|qfq|prio|ets|multiq|cbq");
  }

  /** Returns whether it drops or marks to steer its senders. */
  boolean managed() {
    return kind.matches("cake|(fq_)?(codel|pie)|g?red|choke|sfb|dualpi2");
  }

  /** Returns how tc names the place that it hangs from. */
  String under() {
    return parent != ROOT
        ? "parent " + number(parent)
        : isClass ? "parent " + number(handle & 0xffff0000) : "root";
  }

  /** Returns how tc names it. */
  String at() {
    return under()
        + (isClass ? " classid " + number(handle) : handle == 0 ? "" : " handle " + number(handle));
  }

  /** Returns a number as tc writes it. */
  static String number(int handle) {
    return (handle >>> 16 == 0 ? "" : Integer.toHexString(handle >>> 16))
        + ":"
        + ((handle & 0xffff) == 0 ? "" : Integer.toHexString(handle & 0xffff));
  }
}
