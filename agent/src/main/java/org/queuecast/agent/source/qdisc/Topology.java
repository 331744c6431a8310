package org.queuecast.agent.source.qdisc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.TcFacts;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/**
 * Finds the places where packets wait. A parent's counters include its children's, so only the
 * leaves of each tree are watched, with the rate of the tightest shaper above them.
 */
final class Topology {
  private static final int INGRESS = 0xfffffff1;

  /** What lies above a node: the rate and limit in force, and the shaper that sets that rate. */
  private record Above(Link link, @Nullable TcNode shaper) {
    Above and(TcNode node, double bitsPerSecond) {
      Buffer limit = node.options().limit().known() ? node.options().limit() : link.buffer();
      // A virtual interface's speed is nominal, so any shaper overrides it.
      boolean tighter =
          bitsPerSecond > 0 && (shaper == null || !(bitsPerSecond > link.bitsPerSecond()));
      return tighter
          ? new Above(new Link(bitsPerSecond, limit), node)
          : new Above(new Link(link.bitsPerSecond(), limit), shaper);
    }
  }

  private final List<TcNode> nodes;
  private final Device device;
  private final List<Place> places = new ArrayList<>();

  private Topology(Device device, List<TcNode> nodes) {
    this.device = device;
    this.nodes = nodes;
  }

  /**
   * Returns every queue, and every interface that is up and has none; or nothing if the kernel's
   * tables changed meanwhile.
   */
  static Optional<List<Place>> scan(Dumps kernel, ToDoubleFunction<String> speed)
      throws IOException {
    List<Device> devices = new ArrayList<>();
    Map<Integer, List<TcNode>> byDevice = new HashMap<>();
    boolean whole =
        kernel.dump(
            Dumps.Table.of(Dumps.LINKS), link -> Device.read(link, speed).ifPresent(devices::add));
    whole &=
        kernel.dump(
            Dumps.Table.of(Dumps.QDISCS),
            message ->
                byDevice
                    .computeIfAbsent(message.field(4), index -> new ArrayList<>())
                    .add(TcNode.read(message, false)));
    List<Place> places = new ArrayList<>();
    for (Device device : devices) {
      Topology tree =
          new Topology(device, byDevice.getOrDefault(device.index(), new ArrayList<>()));
      whole &= tree.scan(kernel);
      places.addAll(tree.places);
    }
    return whole ? Optional.of(places) : Optional.empty();
  }

  private boolean scan(Dumps kernel) throws IOException {
    List<TcNode> qdiscs = List.copyOf(nodes);
    nodes.removeIf(node -> node.parent() == INGRESS || node.kind().matches("noqueue|noop"));
    boolean whole =
        nodes.stream().noneMatch(TcNode::classful)
            || kernel.dump(
                new Dumps.Table(Dumps.CLASSES, device.index(), 0),
                message -> nodes.add(TcNode.read(message, true)));
    Optional<TcNode> root =
        nodes.stream().filter(node -> !node.isClass() && node.parent() == TcNode.ROOT).findFirst();
    root.ifPresent(qdisc -> visit(qdisc, device.name(), new Above(device.link(), null)));
    for (TcNode qdisc : qdiscs) {
      whole &= Policers.scan(kernel, device, qdisc, root.isEmpty(), places);
    }
    if (root.isEmpty() && places.stream().noneMatch(place -> place.name().equals(device.name()))) {
      places.add(device.bare());
    }
    return whole;
  }

  private void visit(TcNode qdisc, String name, Above outer) {
    Above above = outer.and(qdisc, qdisc.options().ceiling());
    if (qdisc.classful() && !under(true, qdisc, TcNode::handle).isEmpty()) {
      visitClasses(qdisc, above);
    } else if (qdisc.kind().matches("mq|mqprio|taprio") || branches(qdisc)) {
      // Under a shaper, a child that has classes is not limited by the shaper's own limit.
      Above passed =
          new Above(new Link(above.link().bitsPerSecond(), outer.link().buffer()), above.shaper());
      children(qdisc)
          .forEach(
              child -> visit(child, device.name() + " " + TcNode.number(child.parent()), passed));
    } else {
      chain(qdisc, name, above);
    }
  }

  private boolean branches(TcNode qdisc) {
    return children(qdisc).stream().anyMatch(child -> child.classful() || branches(child));
  }

  private void visitClasses(TcNode qdisc, Above above) {
    List<TcNode> classes = under(true, qdisc, TcNode::handle);
    Map<Integer, TcNode> byHandle =
        classes.stream()
            .collect(Collectors.toMap(TcNode::handle, each -> each, (first, second) -> first));
    Set<Integer> parents = classes.stream().map(TcNode::parent).collect(Collectors.toSet());
    Map<Integer, TcNode> childOf =
        children(qdisc).stream()
            .collect(Collectors.toMap(TcNode::parent, child -> child, (first, second) -> first));
    for (TcNode leaf : classes) {
      if (parents.contains(leaf.handle())) {
        continue;
      }
      String name = device.name() + " " + TcNode.number(leaf.handle());
      Above inClass = above.and(leaf, reach(leaf, byHandle, 0));
      // A class does not count what its qdisc drops on the way out, as CoDel does.
      TcNode child = childOf.get(leaf.handle());
      if (child != null) {
        visit(child, name, inClass);
      } else {
        add(name, leaf, leaf, inClass, List.of(new Place.Tap(leaf.key(), Counts::readQueue)));
      }
    }
    if (!qdisc.busyParts().isEmpty()) {
      part(device.name() + " direct", qdisc, above, Counts::readDirect, false);
    }
  }

  /**
   * Returns the most that a class can send: its own rate, or what it may borrow up to its ceiling.
   */
  private static double reach(TcNode node, Map<Integer, TcNode> classes, int depth) {
    TcNode parent = depth < classes.size() ? classes.get(node.parent()) : null;
    double lent = parent == null ? Double.NaN : reach(parent, classes, depth + 1);
    Options own = node.options();
    if (Double.isNaN(own.rate())) {
      return own.ceiling() <= lent || Double.isNaN(lent) ? own.ceiling() : lent;
    }
    return Math.min(own.ceiling(), lent > own.rate() ? lent : own.rate());
  }

  /**
   * A shaper such as tbf counts all that its one child does, but the child's limit and its own
   * counts are the ones that tell.
   */
  private void chain(TcNode top, String name, Above outer) {
    TcNode holder = top;
    Above above = outer;
    while (!children(holder).isEmpty()) {
      holder = children(holder).get(0);
      above = above.and(holder, holder.options().ceiling());
    }
    String kind = holder.kind();
    add(
        name,
        top,
        holder,
        above,
        List.of(
            new Place.Tap(top.key(), Counts::readQueue),
            new Place.Tap(holder.key(), (counts, m) -> counts.readOwn(m, kind))));
    if (holder.busyParts().size() > 1) {
      for (int tin : holder.busyParts()) {
        part(name + " tin " + tin, holder, above, (counts, m) -> counts.readTin(m, tin), true);
      }
    }
  }

  /** Adds a queue that lies within a qdisc. It has no settings of its own to change. */
  private void part(
      String name, TcNode qdisc, Above above, BiConsumer<Counts, Message> read, boolean atArrival) {
    places.add(
        new Place(
            name,
            qdisc.table(),
            List.of(new Place.Tap(qdisc.key(), read)),
            qdisc.handle(),
            above.link(),
            qdisc.options(),
            device.mtu(),
            atArrival,
            device.site(
                name,
                Map.of(
                    Placement.MANAGED, String.valueOf(qdisc.managed()), TcFacts.HOLDER, "part"))));
  }

  private void add(String name, TcNode top, TcNode holder, Above above, List<Place.Tap> taps) {
    Map<String, String> facts = new HashMap<>();
    facts.put(Placement.MANAGED, String.valueOf(holder.managed()));
    TcNode shaper = above.shaper();
    if (shaper != null && !shaper.options().words().isEmpty()) {
      facts.put(TcFacts.SHAPER, shaper.kind());
      facts.put(TcFacts.SHAPER_AT, shaper.at());
      facts.put(TcFacts.SHAPER_NOW, shaper.options().words());
      facts.put(TcFacts.SHAPER_KEPT, shaper.options().kept());
    }
    boolean hidden = holder.isClass() || holder.kind().equals("tbf");
    facts.put(TcFacts.HOLDER, hidden ? "default" : holder.kind());
    facts.put(TcFacts.DELAY, String.valueOf(holder.options().delaySeconds()));
    if (hidden) {
      facts.put(
          TcFacts.HOLDER_UNDER,
          "parent " + TcNode.number(holder.handle() | (holder.isClass() ? 0 : 1)));
    } else if (holder.parent() >>> 16 != 0) {
      // The children of the kernel's own mq hang from the handle 0, which tc cannot name.
      facts.put(TcFacts.HOLDER_UNDER, holder.under());
      facts.put(TcFacts.HOLDER_AT, holder.at());
      facts.put(TcFacts.HOLDER_NOW, holder.options().words());
    }
    places.add(
        new Place(
            name,
            top.table(),
            taps,
            31 * top.handle() + holder.handle(),
            above.link(),
            holder.options(),
            device.mtu(),
            false,
            device.site(name, facts)));
  }

  private List<TcNode> children(TcNode qdisc) {
    return qdisc.handle() == 0 && !qdisc.kind().equals("mq")
        ? List.of()
        : under(false, qdisc, TcNode::parent);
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
