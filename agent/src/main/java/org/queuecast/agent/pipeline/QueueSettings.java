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
import org.queuecast.agent.sample.QueueId;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.solver.Require;

/**
 * The settings of the queues that a pattern matches. What is not given is NaN or empty.
 *
 * @param match the queues, as source/name
 * @param link the rate and buffer, which override what the source knows
 * @param cadence the step and horizons
 * @param targets the budgets
 * @param ignore whether to leave the queues alone
 * @param retryPerSecond each queued packet's retransmission rate, in place of the measured one
 * @param models the declared models, by key
 */
public record QueueSettings(
    Glob match,
    Link link,
    Cadence cadence,
    Targets targets,
    Optional<Boolean> ignore,
    double retryPerSecond,
    Map<String, Declared> models) {
  private static final String KEYS =
      "link_rate buffer step horizons ignore retry_rate " + Targets.KEYS + " " + Declared.KEYS;

  /** Settings that say nothing. */
  public static final QueueSettings NONE =
      new QueueSettings(
          new Glob("*"),
          Link.UNKNOWN,
          Cadence.AUTOMATIC,
          Targets.NONE,
          Optional.empty(),
          Double.NaN,
          Map.of());

  /** Reads the defaults, or an entry with a {@code match}. */
  public static QueueSettings read(Node node, boolean matching) {
    node.allow(matching ? "match " + KEYS : KEYS);
    Map<String, Declared> models = new TreeMap<>();
    Arrays.stream(Declared.KEYS.split(" "))
        .filter(node.entries()::containsKey)
        .forEach(key -> models.put(key, Declared.read(key, node.get(key))));
    return node.build(
        () ->
            new QueueSettings(
                new Glob(matching ? node.get("match").text() : "*"),
                new Link(
                    node.get("link_rate").as(Units::rate, Double.NaN),
                    node.get("buffer").as(Units::buffer, Buffer.UNKNOWN)),
                new Cadence(
                    node.get("step").as(Units::seconds, Double.NaN),
                    node.get("horizons").items().stream()
                        .map(item -> item.as(Units::seconds))
                        .toList()),
                Targets.read(node),
                node.get("ignore").present()
                    ? Optional.of(node.get("ignore").flag(false))
                    : Optional.empty(),
                node.get("retry_rate").present()
                    ? Require.nonNegative("retry_rate", node.get("retry_rate").number())
                    : Double.NaN,
                models));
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
        all);
  }

  /** Returns the settings of one queue. A pattern may match source/name, or the name alone. */
  public static QueueSettings of(QueueId id, List<QueueSettings> entries) {
    return of(List.of(id), entries);
  }

  /** Returns the settings of a queue that is known by several ids. */
  public static QueueSettings of(List<QueueId> ids, List<QueueSettings> entries) {
    return entries.stream()
        .filter(
            entry ->
                ids.stream()
                    .anyMatch(
                        id -> entry.match.matches(id.toString()) || entry.match.matches(id.name())))
        .reduce(NONE, QueueSettings::overriddenBy);
  }
}
