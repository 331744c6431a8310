package org.queuecast.agent.source.gnmi;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.queuecast.agent.input.Glob;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.source.Feeds;
import org.queuecast.sample.Link;

/**
 * What one router has streamed: its ports and queues, and the speed and state of each port. One
 * thread only.
 */
final class Device {
  /** More would be a device that makes names up. */
  private static final int MOST_QUEUES = 100_000;

  private static final Pattern COUNT = Pattern.compile("\\d{1,20}");

  private final GnmiSource source;
  private final Map<String, Streamed> queues = new LinkedHashMap<>();
  private final Ports ports = new Ports();

  Device(GnmiSource source) {
    this.source = source;
  }

  /**
   * Takes a message of one table's subscription. What lies outside that table is another's to take.
   */
  void take(PathTable table, Wire.Notification message, double now) {
    table.sides().forEach(side -> takeSide(side, message, now));
  }

  private void takeSide(PathTable table, Wire.Notification message, double now) {
    message.deletes().forEach(deleted -> delete(table, deleted));
    List<String> named =
        message.updates().stream()
            .filter(leaf -> table.is(PathTable.NAME, leaf) && leaf.keys().isEmpty())
            .map(leaf -> leaf.value().replace("\"", ""))
            .limit(1)
            .toList();
    for (Leaf leaf : message.updates()) {
      List<String> keys = leaf.keys().isEmpty() ? named : leaf.keys();
      if (table.holds(leaf)
          && keys.size() == (table.queues() ? 2 : 1)
          && queues.size() + ports.size() < MOST_QUEUES) {
        take(table, leaf, keys, message.seconds() > 0 ? message.seconds() : now, now);
      }
    }
  }

  private void take(PathTable table, Leaf leaf, List<String> keys, double deviceTime, double now) {
    String port = keys.get(0);
    int slot = table.slot(leaf);
    if (slot >= 0) {
      // Where two tables stream one queue, the first that did keeps it.
      Streamed queue =
          queues.computeIfAbsent(
              table.direction().queueName(String.join(" ", keys)),
              name ->
                  new Streamed(
                      table, port, table.queues() ? keys.get(1) : "", source.intervalSeconds()));
      if (queue.table.equals(table)) {
        count(leaf.value()).ifPresent(value -> queue.take(slot, value, deviceTime, now));
      }
    } else if (table.direction() == Direction.OUTBOUND) {
      ports.take(table, leaf, port);
    }
  }

  private static OptionalLong count(String text) {
    try {
      if (COUNT.matcher(text).matches()) {
        return OptionalLong.of(Long.parseUnsignedLong(text));
      }
      double value = Double.parseDouble(text);
      return value >= 0 && value < 0x1p63 ? OptionalLong.of((long) value) : OptionalLong.empty();
    } catch (NumberFormatException e) {
      return OptionalLong.empty();
    }
  }

  /** A deleted port or queue is gone. A deleted leaf or container within one changes nothing. */
  private void delete(PathTable table, Leaf deleted) {
    boolean whole =
        (table.path() + "/").startsWith(deleted.path() + "/")
            || deleted.path().equals(table.path() + "/" + table.within());
    if (whole && !table.queues() && deleted.keys().size() == 1) {
      ports.remove(deleted.keys().get(0));
    }
    for (Iterator<Streamed> each = queues.values().iterator();
        whole && !deleted.keys().isEmpty() && each.hasNext(); ) {
      Streamed queue = each.next();
      if ((queue.table.equals(table) || !table.queues())
          && queue.port.equals(deleted.keys().get(0))
          && (deleted.keys().size() == 1 || queue.queue.equals(deleted.keys().get(1)))) {
        queue.close();
        each.remove();
      }
    }
  }

  /** Starts watching what is up or sends, and ends the readings that are whole. */
  void tick(Feeds feeds, double now, Predicate<PathTable> connected) {
    boolean changed = ports.changed();
    for (Streamed queue : queues.values()) {
      boolean starts = !queue.watched() && queue.hasBytes() && wanted(queue);
      if (starts || changed) {
        feeds.label(new QueueId("", queue.name()).port(), ports.labels(queue.port));
        if (starts && feeds.wanted(queue.name())) {
          queue.watch(feeds.open(queue.name(), link(queue.port)));
        }
        queue.declare(ports);
      }
      queue.tick(now, connected.test(queue.table));
    }
  }

  boolean wanted(Streamed queue) {
    return source.interfaces().isEmpty()
        ? !ports.down(queue.port) || queue.moved()
        : source.interfaces().stream().anyMatch(glob -> matches(glob, queue));
  }

  /** Returns whether a pattern matches the name or the description of a queue's port. */
  boolean matches(Glob glob, Streamed queue) {
    return glob.matches(queue.port)
        || glob.matches(ports.labels(queue.port).get(Labels.DESCRIPTION));
  }

  Link link(String port) {
    return ports.link(port);
  }

  /** Leaves a gap in a table's queues, because its stream broke. */
  void lost(PathTable table) {
    queues.values().stream()
        .filter(queue -> queue.table.name().equals(table.name()))
        .forEach(Streamed::reseed);
  }

  /** Returns the outbound queues. */
  List<Streamed> queues() {
    return queues.values().stream()
        .filter(queue -> queue.hasBytes() && queue.table.direction() == Direction.OUTBOUND)
        .toList();
  }
}
