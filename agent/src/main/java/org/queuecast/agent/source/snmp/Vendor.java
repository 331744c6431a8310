package org.queuecast.agent.source.snmp;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Text;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.source.Role;
import org.snmp4j.smi.OID;

/** A vendor's table of QoS queues, as data. docs/snmp.md describes the form. */
public final class Vendor {
  /**
   * Finds a value for a row.
   *
   * @param parts the parts of the row's index to start from, counted from 1
   * @param via columns to look it up in, each value being the next index
   * @param words what to write for a value
   * @param prefix what to write before it
   */
  record Lookup(List<Integer> parts, List<OID> via, Map<String, String> words, String prefix) {
    static Lookup read(Node node) {
      node.allow("index via words prefix");
      Map<String, String> words = new HashMap<>();
      node.get("words").entries().forEach((value, word) -> words.put(value, word.text()));
      return new Lookup(
          node.get("index").items().stream().map(part -> part.whole(1, 128)).toList(),
          oids(node.get("via")),
          words,
          node.get("prefix").text(""));
    }
  }

  /** The parts of a vendor, as a value. */
  record Table(String name, Lookup ifIndex, List<Lookup> label, Map<Role, List<OID>> counters) {}

  final Table table;

  private Vendor(Table table) {
    this.table = table;
  }

  /** Returns the vendors that are built in. */
  public static List<Vendor> builtIn() {
    return YamlFile.parse("vendors.yaml", Text.resource("vendors.yaml")).items().stream()
        .map(Vendor::read)
        .toList();
  }

  /** Reads a vendor from the config. */
  public static Vendor read(Node node) {
    node.allow(
        "name interface label "
            + Arrays.stream(Role.values()).map(Role::key).collect(Collectors.joining(" ")));
    Map<Role, List<OID>> counters = new EnumMap<>(Role.class);
    Arrays.stream(Role.values())
        .filter(role -> !node.get(role.key()).items().isEmpty())
        .forEach(role -> counters.put(role, oids(node.get(role.key()))));
    if (!counters.containsKey(Role.DROPPED_PACKETS)
        || !(counters.containsKey(Role.SENT_BYTES) || counters.containsKey(Role.OFFERED_BYTES))) {
      throw node.error("needs dropped_packets, and sent_bytes or offered_bytes");
    }
    return new Vendor(
        new Table(
            node.get("name").text(),
            Lookup.read(node.get("interface")),
            node.get("label").items().stream().map(Lookup::read).toList(),
            counters));
  }

  private static List<OID> oids(Node node) {
    return node.items().stream()
        .map(
            item -> {
              if (!item.text().matches("\\.?[012](\\.\\d{1,9}){1,100}")) {
                throw item.error(
                    "'" + item.text() + "' is not a numeric OID such as 1.3.6.1.4.1.9");
              }
              return new OID(item.text().replaceAll("^\\.", ""));
            })
        .toList();
  }

  /** Returns the column whose rows are the queues. */
  OID rows() {
    return requireNonNull(table.counters().get(Role.DROPPED_PACKETS)).get(0);
  }

  /** Returns the columns that discovery walks. */
  Stream<OID> columns() {
    return Stream.concat(
        Stream.of(rows()),
        Stream.concat(Stream.of(table.ifIndex()), table.label().stream())
            .flatMap(lookup -> lookup.via().stream()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Vendor vendor && table.equals(vendor.table);
  }

  @Override
  public int hashCode() {
    return table.hashCode();
  }
}
