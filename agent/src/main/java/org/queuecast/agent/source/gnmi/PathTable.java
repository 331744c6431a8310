package org.queuecast.agent.source.gnmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Text;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.source.Poll;
import org.queuecast.agent.source.Role;

/**
 * Where a device streams one kind of port or queue, as data. docs/streaming.md describes the form.
 *
 * @param name what the config calls it
 * @param path what every leaf's path begins with, without keys
 * @param subscribe the paths to ask for
 * @param within an element that a leaf's path must hold, or empty
 * @param queues whether a second key names a queue within the port that the first names
 * @param roles what each counter holds
 * @param leaves what each one's path ends with
 * @param totalPackets the slot of a count of all packets, which takes the others' place; or −1
 * @param texts the same for the port's name, status and speed, where they are given
 */
record PathTable(
    String name,
    String path,
    List<String> subscribe,
    String within,
    boolean queues,
    List<Role> roles,
    List<String> leaves,
    int totalPackets,
    Map<String, String> texts) {
  static final String NAME = "interface_name";
  static final String STATUS = "status";
  static final String SPEED = "speed";

  static List<PathTable> builtIn() {
    return YamlFile.parse("paths.yaml", Text.resource("source/gnmi/paths.yaml")).items().stream()
        .map(PathTable::read)
        .toList();
  }

  static PathTable read(Node node) {
    node.allow(
        "name enabled path subscribe within queues total_sent_packets interface_name status speed "
            + Arrays.stream(Role.values()).map(Role::key).collect(Collectors.joining(" ")));
    List<Role> roles = new ArrayList<>();
    List<String> leaves = new ArrayList<>();
    for (Role role : Role.values()) {
      for (Node leaf : node.get(role.key()).items()) {
        roles.add(role);
        leaves.add(leaf.text());
      }
    }
    if (!(roles.contains(Role.SENT_BYTES) || roles.contains(Role.OFFERED_BYTES))
        || roles.size() >= Poll.MOST_SLOTS) {
      throw node.error(
          "needs sent_bytes or offered_bytes, and under " + Poll.MOST_SLOTS + " counters");
    }
    int total = node.get("total_sent_packets").present() ? roles.size() : -1;
    if (total >= 0) {
      roles.add(Role.SENT_PACKETS);
      leaves.add(node.get("total_sent_packets").text());
    }
    String path = node.get("path").text().replaceAll("^/|/$", "");
    return new PathTable(
        node.get("name").text(),
        Leaf.withoutModules(path),
        node.get("subscribe").present()
            ? node.get("subscribe").items().stream().map(Node::text).toList()
            : List.of(path),
        node.get("within").text(""),
        node.get("queues").flag(false),
        roles,
        leaves,
        total,
        Stream.of(NAME, STATUS, SPEED)
            .filter(key -> node.get(key).present())
            .collect(Collectors.toMap(key -> key, key -> node.get(key).text())));
  }

  /** Returns whether a leaf lies in this table. */
  boolean holds(Leaf leaf) {
    return leaf.path().startsWith(path + "/")
        && (within.isEmpty() || leaf.path().contains("/" + within + "/"));
  }

  /** Returns the slot of a leaf's counter, or −1. */
  int slot(Leaf leaf) {
    for (int slot = 0; slot < leaves.size(); slot++) {
      if (leaf.endsWith(leaves.get(slot))) {
        return slot;
      }
    }
    return -1;
  }

  /** Returns whether a leaf is the port's name, status or speed. */
  boolean is(String text, Leaf leaf) {
    return texts.containsKey(text) && leaf.endsWith(texts.get(text));
  }
}
