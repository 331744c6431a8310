package org.queuecast.agent.source.server;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.source.Role;

/**
 * How one exporter names a port's counters. A server may put a prefix or a table before them.
 *
 * @param bytes the counter of sent bytes
 * @param packets the counters of packets, which are added up
 * @param drops the counter of drops, or empty
 * @param speed the gauge of the port's speed, or empty
 * @param speedUnit the bits a second that 1 of it stands for
 * @param bits the width at which the counters wrap
 * @param linux whether the packets are only those that were sent
 * @param device the labels that may name the device; the first that is there counts
 * @param port the same for the port
 */
public record Naming(
    String bytes,
    List<String> packets,
    String drops,
    String speed,
    double speedUnit,
    int bits,
    boolean linux,
    List<String> device,
    List<String> port) {
  private static final List<String> DEVICE =
      List.of("agent_host", "source", "instance", "hostname", "host", "sysName");
  private static final List<String> PORT =
      List.of("ifName", "ifDescr", "device", "interface", "name", "ifIndex", "index");

  /**
   * snmp_exporter and Telegraf's snmp, node_exporter, and Telegraf's net. A port takes the first
   * that it has.
   */
  public static final List<Naming> USUAL =
      List.of(
          new Naming(
              "ifHCOutOctets",
              List.of("ifHCOutUcastPkts", "ifHCOutMulticastPkts", "ifHCOutBroadcastPkts"),
              "ifOutDiscards",
              "ifHighSpeed",
              1e6,
              64,
              false,
              DEVICE,
              PORT),
          new Naming(
              "ifOutOctets",
              List.of("ifOutUcastPkts", "ifOutNUcastPkts"),
              "ifOutDiscards",
              "ifSpeed",
              1,
              32,
              false,
              DEVICE,
              PORT),
          new Naming(
              "node_network_transmit_bytes_total",
              List.of("node_network_transmit_packets_total"),
              "node_network_transmit_drop_total",
              "node_network_speed_bytes",
              8,
              64,
              true,
              DEVICE,
              PORT),
          new Naming(
              "bytes_sent",
              List.of("packets_sent"),
              "drop_out",
              "speed",
              1e6,
              64,
              true,
              List.of("host", "instance"),
              List.of("interface")));

  /** Reads an entry of a source's {@code series}. */
  static Naming read(Node node) {
    node.allow("bytes packets drops speed speed_unit device port");
    Function<Node, String> name =
        item -> {
          if (!item.text().matches("[\\w:.-]+")) {
            throw item.error(
                "'" + item.text() + "' must be a plain name of a metric, field or label");
          }
          return item.text();
        };
    BiFunction<String, List<String>, List<String>> names =
        (key, usual) ->
            node.get(key).present() ? node.get(key).items().stream().map(name).toList() : usual;
    return new Naming(
        name.apply(node.get("bytes")),
        names.apply("packets", List.of()),
        names.apply("drops", List.of("")).get(0),
        names.apply("speed", List.of("")).get(0),
        node.get("speed_unit").as(Units::rate, 1.0),
        64,
        true,
        names.apply("device", DEVICE),
        names.apply("port", PORT));
  }

  /** Returns the names to read: the bytes, the packets, the drops and the speed, in that order. */
  public List<String> fields() {
    return Stream.of(List.of(bytes), packets, List.of(drops, speed)).flatMap(List::stream).toList();
  }

  List<Role> roles() {
    return Stream.of(
            List.of(Role.SENT_BYTES),
            Collections.nCopies(packets.size(), Role.SENT_PACKETS),
            List.of(Role.DROPPED_PACKETS))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Returns the name of the queue that a series belongs to; nothing for loopback, totals, and
   * series of no port.
   */
  public Optional<String> queue(Map<String, String> labels) {
    Function<List<String>, Optional<String>> first =
        names ->
            names.stream()
                .map(name -> labels.getOrDefault(name, ""))
                .filter(value -> !value.isEmpty())
                .findFirst();
    return first
        .apply(port)
        .filter(name -> !name.matches("lo|all"))
        .map(name -> first.apply(device).map(host -> host + "/").orElse("") + name);
  }
}
