package org.queuecast.agent.source.snmp;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.source.CounterStream;
import org.queuecast.agent.source.Feeds;
import org.queuecast.agent.source.Role;
import org.snmp4j.smi.OID;

/**
 * The queues of one router that are watched, as its interfaces and QoS tables change. Thread-safe.
 */
final class Roster {
  private final RouterSource router;
  private final Feeds feeds;
  private final WallClock clock = new WallClock();
  private final Map<String, QosTable> tables = new TreeMap<>();
  private final Map<String, PolledQueue> watched = new LinkedHashMap<>();

  /**
   * The ports that say that they are down, by their byte counters. A mirror port may send all the
   * same.
   */
  private final Map<OID, Pollable> dormant = new LinkedHashMap<>();

  private final Map<OID, Long> dormantBytes = new HashMap<>();
  private final Set<String> sendingWhileDown = new HashSet<>();
  private @Nullable Interfaces interfaces;
  private boolean changed;

  Roster(RouterSource router, Feeds feeds) {
    this.router = router;
    this.feeds = feeds;
  }

  synchronized void found(Interfaces all) {
    interfaces = all;
    changed = true;
  }

  synchronized void found(QosTable table) {
    tables.put(table.vendor().name(), table);
    changed = true;
  }

  /** Returns the queues to poll, interfaces first. Call it between polls. */
  synchronized List<PolledQueue> queues() {
    if (changed && interfaces != null) {
      changed = false;
      adopt(interfaces);
    }
    return List.copyOf(watched.values());
  }

  private void adopt(Interfaces all) {
    Map<String, PolledQueue> before = new HashMap<>(watched);
    watched.clear();
    dormant.clear();
    for (Pollable queue : router.queuesOf(all, tables.values())) {
      if (!queue.formerName().equals(queue.name())) {
        feeds.renamed(queue.formerName(), queue.name());
      }
      if (!feeds.wanted(queue.name())) {
        continue;
      }
      if (!router.watches(queue) && !sendingWhileDown.contains(queue.on().name())) {
        if (router.interfaces().isEmpty() && queue.isInterface() && !all.loopback(queue.on())) {
          dormant.put(queue.cells().get(queue.roles().indexOf(Role.SENT_BYTES)), queue);
        }
        continue;
      }
      PolledQueue old = before.remove(queue.name());
      if (old == null || !old.queue.equals(queue)) {
        old =
            new PolledQueue(
                queue,
                packets(queue, all),
                old != null ? old.feed : feeds.open(queue.name(), queue.link()),
                clock);
        if (!queue.on().up() && queue.isInterface() && sendingWhileDown.contains(queue.name())) {
          old.feed.oddity("it says that it is down, but it sends, as a mirror port does");
        }
      }
      watched.put(queue.name(), old);
    }
    before.values().forEach(gone -> gone.feed.close());
    dormantBytes.keySet().retainAll(dormant.keySet());
  }

  private CounterStream.Packets packets(Pollable queue, Interfaces all) {
    if (!queue.isInterface()) {
      return CounterStream.Packets.SENT;
    }
    return router
        .packetsIncludeDiscards()
        .map(
            included -> included ? CounterStream.Packets.WITH_DISCARDS : CounterStream.Packets.SENT)
        .orElse(
            all.maker().equals("linux")
                ? CounterStream.Packets.LIKELY_SENT
                : CounterStream.Packets.LIKELY_WITH_DISCARDS);
  }

  synchronized List<OID> dormantCells() {
    return List.copyOf(dormant.keySet());
  }

  /** Takes the byte counter of a port that says that it is down. */
  synchronized void dormantSent(OID cell, long bytes) {
    Long before = dormantBytes.put(cell, bytes);
    Pollable port = dormant.get(cell);
    if (before != null && port != null && before != 0 && bytes != 0 && bytes != before) {
      changed |= sendingWhileDown.add(port.on().name());
    }
  }
}
