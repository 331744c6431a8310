package org.queuecast.agent.source.qdisc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/**
 * Finds the places where packets wait. A parent's counters include its children's, so only the
 * leaves of each tree are watched, with the rate of the nearest shaper above them.
 */
final class Topology {
  private static final int INGRESS = 0xfffffff1;
  private static final int UP = 1;

  /**
   * A queue to watch.
   *
   * @param name such as eth0 or eth0 1:10
   * @param dump the dump that holds its counters
   * @param key what finds them there
   * @param handle changes if the qdisc is replaced
   * @param link its rate and limit
   */
  record Place(String name, int dump, long key, int handle, Link link) {}

  private record Device(int index, String name, Link link) {}

  private final List<TcNode> nodes;
  private final Device device;
  private final List<Place> places;

  private Topology(Device device, List<TcNode> nodes, List<Place> places) {
    this.device = device;
    this.nodes = nodes;
    this.places = places;
  }

  /** Returns every queue, and every interface that is up and has none. */
  static List<Place> scan(Dumps kernel, ToDoubleFunction<String> speed) throws IOException {
    List<Device> devices = new ArrayList<>();
    kernel.dump(
        Dumps.LINKS,
        0,
        link -> {
          String name = link.text(link.attribute(16, 3));
          long packets = link.u32(link.attribute(16, 13), 0);
          if ((link.field(8) & UP) != 0) {
            devices.add(
                new Device(
                    link.field(4),
                    name,
                    new Link(
                        speed.applyAsDouble(name),
                        packets > 0 ? Buffer.packets((double) packets) : Buffer.UNKNOWN)));
          }
        });
    Map<Integer, List<TcNode>> byDevice = new HashMap<>();
    kernel.dump(
        Dumps.QDISCS,
        0,
        message ->
            byDevice
                .computeIfAbsent(message.field(4), index -> new ArrayList<>())
                .add(TcNode.read(message, false)));
    List<Place> places = new ArrayList<>();
    for (Device device : devices) {
      List<TcNode> nodes = byDevice.getOrDefault(device.index(), new ArrayList<>());
      nodes.removeIf(node -> node.parent() == INGRESS || node.kind().matches("noqueue|noop"));
      if (nodes.stream().anyMatch(TcNode::classful)) {
        kernel.dump(
            Dumps.CLASSES, device.index(), message -> nodes.add(TcNode.read(message, true)));
      }
      Optional<TcNode> root =
          nodes.stream()
              .filter(node -> !node.isClass() && node.parent() == TcNode.ROOT)
              .findFirst();
      if (root.isPresent()) {
        new Topology(device, nodes, places).visit(root.get(), device.name(), device.link());
      } else {
        places.add(
            new Place(
                device.name(), Dumps.LINK_STATS, TcNode.key(device.index(), 0), 0, device.link()));
      }
    }
    return places;
  }

  private void visit(TcNode qdisc, String name, Link above) {
    Link link = qdisc.link().orElse(above);
    List<TcNode> classes = under(true, qdisc, TcNode::handle);
    List<TcNode> children =
        qdisc.handle() == 0 && qdisc.parent() != TcNode.ROOT
            ? List.of()
            : under(false, qdisc, TcNode::parent);
    if (qdisc.classful() && !classes.isEmpty()) {
      Set<Integer> parents = classes.stream().map(TcNode::parent).collect(Collectors.toSet());
      Map<Integer, TcNode> childOf =
          children.stream()
              .collect(Collectors.toMap(TcNode::parent, child -> child, (first, second) -> first));
      for (TcNode leaf : classes) {
        if (parents.contains(leaf.handle())) {
          continue;
        }
        String leafName = device.name() + " " + TcNode.number(leaf.handle());
        // A class does not count what its qdisc drops on the way out, as CoDel does.
        TcNode child = childOf.get(leaf.handle());
        if (child != null) {
          visit(child, leafName, leaf.link().orElse(link));
        } else {
          places.add(
              new Place(
                  leafName, Dumps.CLASSES, leaf.key(), leaf.handle(), leaf.link().orElse(link)));
        }
      }
    } else if (qdisc.kind().matches("mq|mqprio|taprio")
        || children.stream().anyMatch(TcNode::classful)) {
      children.forEach(
          child -> visit(child, device.name() + " " + TcNode.number(child.parent()), link));
    } else {
      // A shaper such as tbf counts all that its one child does, but the child's limit is the one
      // in force.
      Link inner = children.isEmpty() ? link : children.get(0).link().orElse(link);
      places.add(new Place(name, Dumps.QDISCS, qdisc.key(), qdisc.handle(), inner));
    }
  }

  private List<TcNode> under(boolean isClass, TcNode qdisc, ToIntFunction<TcNode> number) {
    return nodes.stream()
        .filter(
            node ->
                node.isClass() == isClass
                    && number.applyAsInt(node) != TcNode.ROOT
                    && (number.applyAsInt(node) & 0xffff0000) == qdisc.handle())
        .toList();
  }
}
