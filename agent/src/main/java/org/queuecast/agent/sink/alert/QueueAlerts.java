package org.queuecast.agent.sink.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.QueueId;

/**
 * The alerts of one queue, from firing until every receiver has heard of their end. Thread-safe.
 */
public final class QueueAlerts {
  /** The most alerts that wait for a receiver that is down. The oldest resolved ones go first. */
  private static final int MOST = 50;

  /**
   * The stored form: one JSON object, with the receivers that still owe a resolved alert its end.
   */
  record Stored(List<Alert> alerts) {}

  final QueueId id;
  private final List<Alert> alerts = new ArrayList<>();
  private final Map<String, Trigger> triggers = new HashMap<>();
  private final Supplier<List<Rule>> rules;
  private List<Rule> seenRules = List.of();
  private List<Rule> ownRules = List.of();
  private boolean changed;
  private boolean gone;

  QueueAlerts(QueueId id, Supplier<List<Rule>> rules, Optional<byte[]> stored) {
    this.id = id;
    this.rules = rules;
    stored.ifPresent(
        bytes -> alerts.addAll(Json.read(new String(bytes, UTF_8), Stored.class).alerts()));
  }

  /** Judges a report by every rule that covers this queue. */
  public synchronized void judge(Report report) {
    for (Rule rule : rules(report.time())) {
      Series series = rule.judged(report);
      if (series != null) {
        update(rule, report.time(), rule.value(series), () -> rule.describe(report, series));
      }
    }
  }

  /** Judges how long a source is overdue. */
  public synchronized void judgeSilence(double time, double seconds, String problem) {
    for (Rule rule : rules(time)) {
      if (rule.when().equals(Rule.SILENCE)) {
        update(
            rule,
            time,
            seconds,
            () ->
                id.source()
                    + ": no answer for "
                    + Words.duration(seconds)
                    + ", so its queues have no forecasts"
                    + (problem.isEmpty() ? "" : " (" + problem + ")"));
      }
    }
  }

  /** Returns the rules that cover this queue, and resolves the alerts of rules that are gone. */
  private List<Rule> rules(double time) {
    List<Rule> all = rules.get();
    if (!all.equals(seenRules) || all.isEmpty()) {
      seenRules = all;
      ownRules = all.stream().filter(rule -> rule.queues().matches(id.toString())).toList();
      resolve(time, name -> ownRules.stream().noneMatch(rule -> rule.name().equals(name)));
    }
    return ownRules;
  }

  private void update(Rule rule, double time, double value, Supplier<String> message) {
    boolean was =
        !alerts.isEmpty()
            && alerts.stream()
                .anyMatch(alert -> alert.firing() && alert.rule().equals(rule.name()));
    boolean is =
        triggers.computeIfAbsent(rule.name(), name -> new Trigger(was)).update(rule, time, value);
    if (is && !was) {
      if (alerts.size() >= MOST) {
        alerts.stream().filter(alert -> !alert.firing()).findFirst().ifPresent(alerts::remove);
      }
      alerts.add(
          new Alert(rule.name(), id.toString(), rule.severity(), message.get(), time, 0, Set.of()));
      changed = true;
    } else if (was && !is) {
      resolve(time, rule.name()::equals);
    }
  }

  private void resolve(double time, Predicate<String> rule) {
    for (int k = 0; k < alerts.size(); k++) {
      if (alerts.get(k).firing() && rule.test(alerts.get(k).rule())) {
        triggers.remove(alerts.get(k).rule());
        alerts.set(k, alerts.get(k).resolvedAt(time));
        changed = true;
      }
    }
  }

  /** Resolves all alerts, because the queue no longer exists. */
  public synchronized void queueGone(double time) {
    resolve(time, rule -> true);
    gone = true;
  }

  synchronized void queueBack() {
    gone = false;
  }

  synchronized List<Alert> alerts() {
    return List.copyOf(alerts);
  }

  synchronized void delivered(Alert sent, String receiver) {
    alerts.replaceAll(alert -> alert.sameAs(sent) ? alert.told(receiver, sent.firing()) : alert);
    changed |= sent.firing() != sent.told().contains(receiver);
  }

  /**
   * Forgets resolved alerts that are owed to none of these receivers, and returns the state to
   * store if it has changed.
   */
  synchronized Optional<byte[]> settle(Set<String> receivers, boolean sending) {
    changed |=
        !sending
            && alerts.removeIf(
                alert -> !alert.firing() && Collections.disjoint(alert.told(), receivers));
    Optional<byte[]> state =
        changed ? Optional.of(Json.write(new Stored(alerts)).getBytes(UTF_8)) : Optional.empty();
    changed = false;
    return state;
  }

  synchronized boolean finished() {
    return gone && alerts.isEmpty();
  }
}
