package org.queuecast.agent.source.snmp;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.source.Role;
import org.queuecast.sample.Buffer;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.Variable;

/** One vendor's QoS queues and classes on a router. */
record QosTable(Vendor vendor, Walk walk) {
  /**
   * A row.
   *
   * @param label its name within its interface
   * @param queue whether it is an output queue. A policer, an input policy or the control plane is
   *     not.
   */
  record Row(String label, boolean queue, Pollable pollable) {}

  /** Walks a vendor's table. A device without its rows is asked no more. */
  static CompletableFuture<QosTable> discover(Mib mib, Vendor vendor) {
    return mib.walk(vendor.rows())
        .thenCompose(
            rows ->
                mib.walk(
                        rows.values().stream().allMatch(Map::isEmpty)
                            ? List.of()
                            : vendor.details())
                    .thenApply(
                        details -> {
                          Map<OID, SortedMap<OID, Variable>> all = new HashMap<>(details);
                          all.putAll(rows);
                          return new QosTable(vendor, new Walk(all));
                        }));
  }

  /** Returns the rows of some tables, under names that no two share. */
  static List<Row> rows(Collection<QosTable> tables, Interfaces interfaces) {
    Set<String> names =
        interfaces.all().stream()
            .map(Interfaces.Interface::name)
            .collect(Collectors.toCollection(HashSet::new));
    List<Row> rows = new ArrayList<>();
    for (QosTable table : tables) {
      Map<OID, List<OID>> children = table.children();
      table.vendor.rows().stream()
          .flatMap(column -> table.walk.column(column).keySet().stream())
          .distinct()
          .sorted()
          .forEach(
              index ->
                  rows.add(
                      table.row(
                          index, children.getOrDefault(index, List.of()), interfaces, names)));
    }
    return rows;
  }

  private Map<OID, List<OID>> children() {
    Map<OID, List<OID>> children = new HashMap<>();
    vendor
        .actions()
        .ifPresent(
            actions ->
                walk.column(actions.parent())
                    .keySet()
                    .forEach(
                        child ->
                            children
                                .computeIfAbsent(
                                    child
                                        .trim()
                                        .appendUnsigned(walk.number(actions.parent(), child)),
                                    parent -> new ArrayList<>())
                                .add(child)));
    return children;
  }

  private Row row(OID index, List<OID> children, Interfaces interfaces, Set<String> names) {
    String number = walk.value(vendor.ifIndex(), index);
    Interfaces.Interface on =
        interfaces.of(number.matches("\\d{1,10}") ? Long.parseLong(number) : 0);
    String name = Interfaces.unique(names, on.name() + " " + label(index, true));
    Map<Role, List<OID>> counters = new EnumMap<>(Role.class);
    vendor
        .counters()
        .forEach((role, columns) -> counters.put(role, Pollable.cells(columns, index)));
    if (vendor.totalDrops().stream().anyMatch(column -> walk.has(column, index))) {
      counters.put(Role.DROPPED_PACKETS, Pollable.cells(vendor.totalDrops(), index));
    }
    boolean queue =
        vendor.only().stream()
            .noneMatch(lookup -> lookup.refused().contains(walk.value(lookup, index)));
    Buffer buffer = Buffer.UNKNOWN;
    for (Vendor.Actions actions : vendor.actions().stream().toList()) {
      Set<String> kinds =
          children.stream()
              .map(child -> walk.text(actions.kind(), child))
              .collect(Collectors.toSet());
      queue &=
          Collections.disjoint(kinds, actions.policing())
              || !Collections.disjoint(kinds, actions.queueing());
      for (OID child : children) {
        actions.depth().stream()
            .filter(column -> walk.has(column, child))
            .forEach(
                column -> counters.put(Role.QUEUE_PACKETS, Pollable.cells(List.of(column), child)));
        long limit =
            actions.limit().stream()
                .mapToLong(column -> walk.number(column, child))
                .max()
                .orElse(0);
        buffer = limit > 0 ? Buffer.packets((double) limit) : buffer;
      }
    }
    String label = name.substring(on.name().length() + 1);
    String trafficClass =
        vendor.label().isEmpty()
            ? label
            : walk.words(vendor.label().get(vendor.label().size() - 1), index, true);
    String former =
        label(index, true).equals(label(index, false))
            ? name
            : on.name() + " " + label(index, false);
    return new Row(
        label,
        queue,
        Pollable.of(
            name,
            former,
            on,
            counters,
            buffer,
            new Placement(
                on.name(), vendor.name(), Map.of("interface", on.name(), "class", trafficClass))));
  }

  private String label(OID index, boolean named) {
    String label =
        vendor.label().stream()
            .map(lookup -> walk.words(lookup, index, named))
            .collect(Collectors.joining(" "))
            .strip();
    return label.isEmpty() ? index.toString() : label;
  }
}
