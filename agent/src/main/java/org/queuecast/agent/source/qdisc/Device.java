package org.queuecast.agent.source.qdisc;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.TcFacts;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/**
 * An interface that is up.
 *
 * @param index its number
 * @param name its name
 * @param link its speed, and its txqueuelen, which a qdisc with no limit of its own takes
 * @param mtu its largest packet, and at least Ethernet's
 */
record Device(int index, String name, Link link, int mtu) {
  private static final int FIXED = 16;
  private static final int UP = 1;

  static Optional<Device> read(Message m, ToDoubleFunction<String> speed) {
    if ((m.field(8) & UP) == 0) {
      return Optional.empty();
    }
    String name = m.text(m.attribute(FIXED, 3));
    long packets = m.u32(m.attribute(FIXED, 13), 0);
    // A tun or tap device states a speed that means nothing.
    boolean nominal = m.text(m.nested(m.attribute(FIXED, 18), 1)).equals("tun");
    return Optional.of(
        new Device(
            m.field(4),
            name,
            new Link(
                nominal ? Double.NaN : speed.applyAsDouble(name),
                packets > 0 ? Buffer.packets((double) packets) : Buffer.UNKNOWN),
            (int) Math.max(1500, m.u32(m.attribute(FIXED, 4), 0))));
  }

  /** Returns the site of one of its queues. */
  Placement site(String queueName, Map<String, String> facts) {
    Map<String, String> all = new TreeMap<>(facts);
    all.put(TcFacts.DEVICE, name);
    all.put(TcFacts.MTU, String.valueOf(mtu));
    return new Placement(queueName.equals(name) ? "" : name, TcFacts.DIALECT, all);
  }

  /** Returns the place of an interface that has no qdisc, and so no buffer. */
  Place bare() {
    return new Place(
        name,
        Dumps.Table.of(Dumps.LINK_STATS),
        List.of(new Place.Tap(TcNode.key(index, 0), Counts::readInterface)),
        0,
        new Link(link.bitsPerSecond(), Buffer.UNKNOWN),
        Options.NONE,
        mtu,
        false,
        site(name, Map.of(Placement.MANAGED, "false")));
  }
}
