package org.queuecast.agent.source.snmp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.source.Role;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.Variable;

/** A router's interfaces and QoS queues, and the cells that hold their counters. */
public final class Inventory {
  private static final OID SYSTEM_NAME = new OID("1.3.6.1.2.1.1.5");
  private static final OID DESCRIPTION = base(2);
  private static final OID TYPE = base(3);
  private static final OID SPEED = base(5);
  private static final OID STATUS = base(8);
  private static final OID NAME = extension(1);
  private static final OID HIGH_SPEED = extension(15);
  private static final OID DISCONTINUITY = extension(19);
  private static final OID DISCARDS = base(19);
  private static final OID OCTETS_64 = extension(10);
  private static final OID OCTETS_32 = base(16);
  private static final OID UNICAST_64 = extension(11);
  private static final int LOOPBACK = 24;

  /**
   * An interface.
   *
   * @param index its ifIndex
   * @param name its ifName, or else its ifDescr
   * @param description its ifDescr
   * @param speed bits per second, or 0
   * @param up whether it is running, and no loopback
   * @param counterBits the width of its byte counter: 64, 32, or 0 if it has none
   */
  public record Interface(
      long index, String name, String description, long speed, boolean up, int counterBits) {}

  /** A QoS queue or class, under its interface's name and index. */
  public record QosQueue(String interfaceName, long interfaceIndex, String name) {}

  /**
   * A queue that can be polled.
   *
   * @param name its name within the router
   * @param on its interface
   * @param counters its cells by role
   * @param witnesses cells that change when the counters are cleared, or the index goes to another
   *     interface
   */
  record Pollable(String name, Interface on, Map<Role, List<OID>> counters, List<OID> witnesses) {}

  private final Map<OID, SortedMap<OID, Variable>> walked;
  private final Map<Long, Interface> interfaces = new LinkedHashMap<>();
  private final List<QosQueue> queues = new ArrayList<>();
  private final List<Pollable> pollable = new ArrayList<>();
  private final Set<String> names = new HashSet<>();

  private Inventory(Map<OID, SortedMap<OID, Variable>> walked, List<Vendor> vendors) {
    this.walked = walked;
    (column(DESCRIPTION).isEmpty() ? column(NAME) : column(DESCRIPTION))
        .keySet().stream().filter(index -> index.size() == 1).forEach(this::addInterface);
    for (Vendor vendor : vendors) {
      column(vendor.rows()).keySet().forEach(row -> addQueue(vendor.table, row));
    }
  }

  static CompletableFuture<Inventory> discover(Mib mib, List<Vendor> vendors) {
    Set<OID> columns =
        new LinkedHashSet<>(
            List.of(
                SYSTEM_NAME,
                TYPE,
                DESCRIPTION,
                SPEED,
                STATUS,
                NAME,
                HIGH_SPEED,
                OCTETS_64,
                OCTETS_32,
                UNICAST_64));
    vendors.forEach(vendor -> vendor.columns().forEach(columns::add));
    return mib.walk(columns).thenApply(walked -> new Inventory(walked, vendors));
  }

  private static OID base(int column) {
    return new OID("1.3.6.1.2.1.2.2.1." + column);
  }

  private static OID extension(int column) {
    return new OID("1.3.6.1.2.1.31.1.1.1." + column);
  }

  private void addInterface(OID index) {
    String description = text(DESCRIPTION, index);
    String given = text(NAME, index).isEmpty() ? description : text(NAME, index);
    String name = unique(given.isEmpty() ? "if" + index : given);
    // ifSpeed stops at 4.29 Gbit/s, and ifHighSpeed is rounded to whole megabits.
    long exact = number(SPEED, index);
    long high = number(HIGH_SPEED, index) * 1_000_000;
    long speed =
        high == 0 || (Math.abs(high - exact) < 1_000_000 && exact < 0xffffffffL) ? exact : high;
    int bits =
        column(OCTETS_64).containsKey(index) ? 64 : column(OCTETS_32).containsKey(index) ? 32 : 0;
    Interface found =
        new Interface(
            index.getUnsigned(0),
            name,
            description,
            speed,
            number(STATUS, index) <= 1 && number(TYPE, index) != LOOPBACK,
            bits);
    interfaces.put(found.index(), found);
    if (bits > 0) {
      List<OID> packets =
          column(UNICAST_64).containsKey(index)
              ? List.of(UNICAST_64, extension(12), extension(13))
              : List.of(base(17), base(18));
      pollable.add(
          new Pollable(
              name,
              found,
              cells(
                  Map.of(
                      Role.SENT_BYTES,
                      List.of(bits == 64 ? OCTETS_64 : OCTETS_32),
                      Role.SENT_PACKETS,
                      packets,
                      Role.DROPPED_PACKETS,
                      List.of(DISCARDS)),
                  index),
              witnesses(index)));
    }
  }

  private void addQueue(Vendor.Table vendor, OID row) {
    String number = find(vendor.ifIndex(), row);
    long index = number.matches("\\d{1,10}") ? Long.parseLong(number) : 0;
    // A policy on the control plane has no interface.
    Interface on =
        interfaces.getOrDefault(
            index,
            new Interface(index, index == 0 ? "control-plane" : "if" + index, "", 0, true, 0));
    String label =
        vendor.label().stream()
            .map(lookup -> find(lookup, row))
            .collect(Collectors.joining(" "))
            .strip();
    String name = unique(on.name() + " " + (label.isEmpty() ? row : label));
    queues.add(new QosQueue(on.name(), index, name.substring(on.name().length() + 1)));
    pollable.add(
        new Pollable(
            name, on, cells(vendor.counters(), row), witnesses(new OID(new int[] {(int) index}))));
  }

  private static List<OID> witnesses(OID index) {
    return Stream.of(DESCRIPTION, DISCONTINUITY)
        .map(column -> new OID(column).append(index))
        .toList();
  }

  private static Map<Role, List<OID>> cells(Map<Role, List<OID>> columns, OID index) {
    Map<Role, List<OID>> cells = new EnumMap<>(Role.class);
    columns.forEach(
        (role, oids) ->
            cells.put(role, oids.stream().map(column -> new OID(column).append(index)).toList()));
    return cells;
  }

  private String find(Vendor.Lookup lookup, OID row) {
    String value =
        new OID(
                lookup.parts().stream()
                    .filter(part -> part <= row.size())
                    .mapToInt(part -> row.get(part - 1))
                    .toArray())
            .toDottedString();
    for (OID column : lookup.via()) {
      value = value.matches("\\d{1,10}(\\.\\d{1,10})*") ? text(column, new OID(value)) : "";
    }
    return lookup.prefix() + lookup.words().getOrDefault(value, value);
  }

  /** Nested policies use one class twice, and some agents give interfaces one name. */
  private String unique(String name) {
    String candidate = name;
    for (int k = 2; !names.add(candidate); k++) {
      candidate = name + " #" + k;
    }
    return candidate;
  }

  private SortedMap<OID, Variable> column(OID column) {
    return walked.getOrDefault(column, Collections.emptySortedMap());
  }

  private String text(OID column, OID index) {
    return text(column(column).get(index));
  }

  static String text(@Nullable Variable value) {
    String text =
        value == null
            ? ""
            : value instanceof OctetString octets
                ? new String(octets.getValue(), UTF_8).replace("\0", "").strip()
                : value.toString();
    return text.substring(0, Math.min(text.length(), 255));
  }

  private long number(OID column, OID index) {
    String text = text(column, index);
    return text.matches("\\d{1,10}") ? Long.parseLong(text) : 0;
  }

  /** Returns the router's own name, or nothing. */
  public String systemName() {
    return text(SYSTEM_NAME, new OID("0"));
  }

  /** Returns every interface, up or down. */
  public List<Interface> interfaces() {
    return List.copyOf(interfaces.values());
  }

  /** Returns every QoS queue. */
  public List<QosQueue> queues() {
    return queues;
  }

  List<Pollable> pollable() {
    return pollable;
  }
}
