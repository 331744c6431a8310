package org.queuecast.agent.source.server;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.source.convention.Convention;

/**
 * Tells which port a series belongs to. One thread only.
 *
 * <p>A port is named by the first label that may name a device, and the first that may name a port.
 * That fails where routers share the first, as they do behind Grafana Alloy. Two series under one
 * name whose counters contradict each other are two ports, and from then on a label that differs
 * between them names the device. Two scrapes of one port agree, and a series that only changed a
 * label does not overlap.
 */
final class PortNames {
  /** By each device's name that proved to be shared, the label that tells its routers apart. */
  private final Map<String, String> splitBy = new HashMap<>();

  /** The names that several ports of one device have. */
  private final Set<String> shared = new HashSet<>();

  /**
   * By device and ifIndex, the label that named the port in the first table that had it, and that
   * name.
   */
  private final Map<String, Map.Entry<String, String>> byIndex = new HashMap<>();

  private static Optional<Map.Entry<String, String>> first(
      List<String> names, Map<String, String> labels) {
    return names.stream()
        .map(name -> Map.entry(name, labels.getOrDefault(name, "")))
        .filter(label -> !label.getValue().isEmpty())
        .findFirst();
  }

  private String device(Convention tool, Map<String, String> labels) {
    String device = first(tool.device(), labels).map(Map.Entry::getValue).orElse("");
    Set<String> seen = new HashSet<>();
    while (splitBy.containsKey(device) && seen.add(device)) {
      device = labels.getOrDefault(splitBy.get(device), device);
    }
    return device.isEmpty() ? "" : device + "/";
  }

  /** Returns a series' port; nothing for loopback, totals, and series of no port. */
  Optional<String> port(Convention tool, Map<String, String> labels) {
    String device = device(tool, labels);
    String index = labels.getOrDefault("ifIndex", "");
    return first(tool.port(), labels)
        .filter(label -> !label.getValue().matches("lo|all"))
        .map(
            own -> {
              // One table may call a port by its ifName, and another by its ifDescr.
              Map.Entry<String, String> known =
                  index.isEmpty()
                      ? own
                      : byIndex.merge(
                          device + index,
                          own,
                          (old, next) -> old.getKey().equals(next.getKey()) ? next : old);
              String name = device + known.getValue();
              return shared.contains(name) ? name + " #" + index : name;
            });
  }

  /** Learns from the byte counters of one answer which names are shared. */
  void learn(Convention tool, List<Server.Points> answer) {
    for (int round = 0; round < tool.device().size() && learnOnce(tool, answer); round++) {
      byIndex.clear();
    }
  }

  private boolean learnOnce(Convention tool, List<Server.Points> answer) {
    Map<String, List<Server.Points>> byName = new TreeMap<>();
    answer.stream()
        .filter(points -> points.field() == 0)
        .forEach(
            points ->
                port(tool, points.labels())
                    .ifPresent(
                        name ->
                            byName.computeIfAbsent(name, added -> new ArrayList<>()).add(points)));
    Map<String, String> splits = new HashMap<>();
    byName.forEach(
        (name, all) ->
            all.stream()
                .skip(1)
                .filter(other -> contradict(all.get(0).values(), other.values()))
                .findFirst()
                .ifPresent(
                    other -> {
                      Map<String, String> own = all.get(0).labels();
                      Predicate<String> differs =
                          label ->
                              !own.getOrDefault(label, "")
                                  .equals(other.labels().getOrDefault(label, ""));
                      Stream.of(
                              tool.device(),
                              List.of("job", "target"),
                              differs.test("ifIndex") ? List.<String>of() : own.keySet())
                          .flatMap(Collection::stream)
                          .filter(differs)
                          .findFirst()
                          .ifPresentOrElse(
                              label ->
                                  splits.putIfAbsent(device(tool, own).replaceAll("/$", ""), label),
                              () -> shared.add(name));
                    }));
    splitBy.putAll(splits);
    return !splits.isEmpty();
  }

  /**
   * Returns whether most readings of one counter lie outside those of another just before and
   * after.
   */
  private static boolean contradict(
      NavigableMap<Double, Double> one, NavigableMap<Double, Double> other) {
    int balance = 0;
    for (Map.Entry<Double, Double> point : other.entrySet()) {
      Map.Entry<Double, Double> before = one.lowerEntry(point.getKey() - 1);
      Map.Entry<Double, Double> after = one.higherEntry(point.getKey() + 1);
      if (before != null && after != null && before.getValue() <= after.getValue()) {
        balance +=
            point.getValue() < before.getValue() || point.getValue() > after.getValue() ? 1 : -1;
      }
    }
    return balance > 0;
  }

  /** Returns what a series' labels say of its port. */
  static Labels described(Map<String, String> labels) {
    return new Labels(
        Map.of(
            Labels.DESCRIPTION,
            first(List.of("ifAlias", "description"), labels).map(Map.Entry::getValue).orElse(""),
            "site",
            first(List.of("site", "location"), labels).map(Map.Entry::getValue).orElse("")));
  }
}
