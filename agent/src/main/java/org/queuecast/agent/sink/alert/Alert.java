package org.queuecast.agent.sink.alert;

import java.util.Set;
import java.util.TreeSet;

/**
 * One rule's firing on one queue.
 *
 * @param rule the rule's name
 * @param queue the queue's identity; for a silent source its name is empty
 * @param severity the rule's severity
 * @param message what to tell the operator
 * @param startsAt when it fired, in seconds since 1970
 * @param endsAt when it resolved, or 0
 * @param told the receivers that have heard that it fired and not yet that it resolved
 */
public record Alert(
    String rule,
    String queue,
    String severity,
    String message,
    double startsAt,
    double endsAt,
    Set<String> told) {
  /** Returns whether it is still firing. */
  public boolean firing() {
    return endsAt == 0;
  }

  Alert resolvedAt(double time) {
    return new Alert(
        rule, queue, severity, message, startsAt, Math.max(time, startsAt + 0.001), told);
  }

  Alert told(String receiver, boolean heardFiring) {
    Set<String> now = new TreeSet<>(told);
    if (heardFiring) {
      now.add(receiver);
    } else {
      now.remove(receiver);
    }
    return new Alert(rule, queue, severity, message, startsAt, endsAt, now);
  }

  boolean sameAs(Alert other) {
    return rule.equals(other.rule) && startsAt == other.startsAt;
  }
}
