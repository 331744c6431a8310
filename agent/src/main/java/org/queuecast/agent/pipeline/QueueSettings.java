package org.queuecast.agent.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.queuecast.agent.input.Glob;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.pipeline.declared.Declared;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.Selector;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.solver.Require;

/**
 * The settings of the queues that a pattern matches. What is not given is NaN or empty.
 *
 * @param match the queues
 * @param link the rate and buffer, which override what the source knows
 * @param cadence the step and horizons
 * @param targets the budgets
 * @param ignore whether to leave the queues alone
 * @param retryPerSecond each queued packet's retransmission rate, in place of the measured one
 * @param models the declared models, by key
 * @param inbound whether ports' inbound sides are watched
 * @param labels labels to add
 */
public record QueueSettings(
    Selector match,
    Link link,
    Cadence cadence,
    Targets targets,
    Optional<Boolean> ignore,
    double retryPerSecond,
    Map<String, Declared> models,
    Optional<Boolean> inbound,
    Labels labels) {
  private static final String KEYS =
      "link_rate buffer step horizons ignore inbound labels retry_rate "
          + Targets.KEYS
          + " "
          + Declared.KEYS;

  /** Reads the defaults, or an entry with a {@code match}. */
  public static QueueSettings read(Node node, boolean matching) {
    node.allow(matching ? "match " + Selector.LABELS_KEY + " " + KEYS : KEYS);
    if (matching && !node.get(Selector.LABELS_KEY).present()) {
      node.get("match").text();
    }
    Map<String, Declared> models = new TreeMap<>();
    Arrays.stream(Declared.KEYS.split(" "))
        .filter(node.entries()::containsKey)
        .forEach(key -> models.put(key, Declared.read(key, node.get(key))));
    return node.build(
        () ->
            new QueueSettings(
                Selector.read(node, "match"),
                new Link(
                    node.get("link_rate").as(Units::rate, Double.NaN),
                    node.get("buffer").as(Units::buffer, Buffer.UNKNOWN)),
                new Cadence(
                    node.get("step").as(Units::seconds, Double.NaN),
                    node.get("horizons").items().stream()
                        .map(item -> item.as(Units::seconds))
                        .toList()),
                Targets.read(node),
                flag(node.get("ignore")),
                node.get("retry_rate").present()
                    ? Require.nonNegative("retry_rate", node.get("retry_rate").number())
                    : Double.NaN,
                models,
                flag(node.get("inbound")),
                Labels.read(node.get("labels"))));
  }

  private static Optional<Boolean> flag(Node node) {
    return node.present() ? Optional.of(node.flag(false)) : Optional.empty();
  }

  /** Returns these settings with those that a later entry gives put in their place. */
  QueueSettings overriddenBy(QueueSettings later) {
    Map<String, Declared> all = new TreeMap<>(models);
    all.putAll(later.models);
    Cadence both =
        new Cadence(
            Double.isNaN(later.cadence.stepSeconds())
                ? cadence.stepSeconds()
                : later.cadence.stepSeconds(),
            later.cadence.horizonSeconds().isEmpty()
                ? cadence.horizonSeconds()
                : later.cadence.horizonSeconds());
    return new QueueSettings(
        match,
        later.link.orElse(link),
        both,
        later.targets.orElse(targets),
        later.ignore.or(() -> ignore),
        Double.isNaN(later.retryPerSecond) ? retryPerSecond : later.retryPerSecond,
        all,
        later.inbound.or(() -> inbound),
        labels.with(later.labels));
  }

  /** Returns the settings of one queue. A pattern may match source/name, or the name alone. */
  public static QueueSettings of(QueueId id, List<QueueSettings> entries) {
    return of(List.of(id), Labels.NONE, entries);
  }

  /**
   * Returns the settings of a queue that is known by several ids, and by the labels that its source
   * gives. An inbound side is left alone with its port, and has that port's labels.
   */
  public static QueueSettings of(List<QueueId> ids, Labels given, List<QueueSettings> entries) {
    if (ids.get(0).direction() == Direction.OUTBOUND) {
      return matching(ids, given, entries);
    }
    QueueSettings port =
        matching(ids.stream().map(id -> id.facing(Direction.OUTBOUND)).toList(), given, entries);
    QueueSettings own = matching(ids, port.labels, entries);
    boolean ignored =
        port.ignore.orElse(false) || !port.inbound.orElse(true) || own.ignore.orElse(false);
    return new QueueSettings(
        own.match,
        own.link,
        own.cadence,
        own.targets,
        Optional.of(ignored),
        own.retryPerSecond,
        own.models,
        own.inbound,
        own.labels);
  }

  private static QueueSettings matching(
      List<QueueId> ids, Labels given, List<QueueSettings> entries) {
    QueueSettings all =
        new QueueSettings(
            Selector.ALL,
            Link.UNKNOWN,
            Cadence.AUTOMATIC,
            Targets.NONE,
            Optional.empty(),
            Double.NaN,
            Map.of(),
            Optional.empty(),
            given);
    for (QueueSettings entry : entries) {
      Glob pattern = entry.match.id();
      if (entry.match.matches(all.labels)
          && ids.stream()
              .anyMatch(id -> pattern.matches(id.toString()) || pattern.matches(id.name()))) {
        all = all.overriddenBy(entry);
      }
    }
    return all;
  }
}
