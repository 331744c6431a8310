package org.queuecast.agent.source.qdisc;

import java.util.List;
import java.util.function.BiConsumer;
import org.queuecast.agent.sample.Placement;
import org.queuecast.sample.Link;

/**
 * A queue to watch.
 *
 * @param name such as eth0 or eth0 1:10
 * @param table the table that holds its counters
 * @param taps the messages there that hold them
 * @param identity changes if the qdisc is replaced
 * @param link its rate and limit
 * @param options those of the qdisc in which its packets wait
 * @param mtu its interface's
 * @param atArrival whether its packets and bytes are counted as they arrive, and not as they leave
 * @param site what advice needs to know of it
 */
record Place(
    String name,
    Dumps.Table table,
    List<Tap> taps,
    int identity,
    Link link,
    Options options,
    int mtu,
    boolean atArrival,
    Placement site) {
  /** Reads counts from the message that has a key. */
  record Tap(long key, BiConsumer<Counts, Message> read) {}
}
