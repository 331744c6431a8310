package org.queuecast.agent.source.convention;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.sample.Direction;

/**
 * How one tool names a port's counters. docs/inputs.md describes the form.
 *
 * @param name what the config calls it
 * @param sides the names in each direction that it has
 * @param unit what its bytes are, if they are not a plain counter
 * @param maximumBits the bits a second that 1 of an RRD's maximum stands for; 0 if that is not the
 *     port's speed
 * @param inServers whether Prometheus and InfluxDB are searched for it
 * @param speed the gauge of the port's speed, or empty
 * @param speedUnit the bits a second that 1 of it stands for
 * @param bits the width at which the counters wrap
 * @param linux whether the packets are only those that were sent
 * @param device the labels that may name the device; the first that is there counts
 * @param port the same for the port
 */
public record Convention(
    String name,
    Map<Direction, Side> sides,
    Optional<Unit> unit,
    double maximumBits,
    boolean inServers,
    String speed,
    double speedUnit,
    int bits,
    boolean linux,
    List<String> device,
    List<String> port) {
  private static final List<String> DEVICE =
      List.of("agent_host", "source", "instance", "hostname", "host", "sysName");
  private static final List<String> PORT =
      List.of(
          "ifName", "ifDescr", "device", "interface", "name", "interface_name", "ifIndex", "index");
  private static final String SIDE_KEYS = "bytes packets drops file";
  private static final String PORT_KEYS = "speed speed_unit device port";

  /**
   * The names in one direction.
   *
   * @param bytes those of the bytes, which are added up in a file
   * @param packets those of the packets, which are added up
   * @param drops that of the drops, or empty
   * @param file what the file's name must end with, before its extension
   */
  public record Side(List<String> bytes, List<String> packets, String drops, String file) {
    static Side read(Node node) {
      node.get("bytes").items().stream().findFirst().orElse(node.get("bytes")).text();
      return new Side(
          texts(node.get("bytes"), List.of()),
          texts(node.get("packets"), List.of()),
          node.get("drops").text(""),
          node.get("file").text(""));
    }
  }

  /** Reads an entry of {@code conventions}. */
  static Convention read(Node node) {
    node.allow(
        "name enabled outbound inbound unit maximum servers counter_bits packets_include_discards "
            + PORT_KEYS);
    Map<Direction, Side> sides = new EnumMap<>(Direction.class);
    for (Direction direction : Direction.values()) {
      if (node.get(direction.label()).present()) {
        sides.put(direction, Side.read(node.get(direction.label()).allow(SIDE_KEYS)));
      }
    }
    if (sides.isEmpty()) {
      throw node.error("needs outbound or inbound, with the name of its bytes");
    }
    return of(
        node.get("name").text(),
        sides,
        node,
        node.get("servers").flag(!node.get("unit").present()));
  }

  /** Reads an entry of a server's {@code series}, which names the outbound counters. */
  public static Convention ofSeries(Node node) {
    Side side = Side.read(node.allow("bytes packets drops " + PORT_KEYS));
    return of(side.bytes().get(0), Map.of(Direction.OUTBOUND, side), node, true);
  }

  private static Convention of(
      String name, Map<Direction, Side> sides, Node node, boolean inServers) {
    String maximum = node.get("maximum").choice("none bits bytes");
    return new Convention(
        name,
        sides,
        node.get("unit")
            .as(
                text ->
                    Optional.of(
                        Unit.of(text)
                            .orElseThrow(
                                () -> new IllegalArgumentException("must be " + Unit.CHOICES))),
                Optional.<Unit>empty()),
        maximum.equals("none") ? 0 : maximum.equals("bits") ? 1 : 8,
        inServers,
        node.get("speed").text(""),
        node.get("speed_unit").as(Units::rate, 1.0),
        Integer.parseInt(node.get("counter_bits").choice("64 32")),
        !node.get("packets_include_discards").flag(false),
        texts(node.get("device"), DEVICE),
        texts(node.get("port"), PORT));
  }

  private static List<String> texts(Node node, List<String> usual) {
    return node.present() ? node.items().stream().map(Node::text).toList() : usual;
  }
}
