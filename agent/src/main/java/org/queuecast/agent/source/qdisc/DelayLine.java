package org.queuecast.agent.source.qdisc;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The packets that netem holds to imitate a long wire. They are in flight, and wait for nothing.
 */
final class DelayLine {
  private record Accepted(double time, double packets) {}

  private final Deque<Accepted> recent = new ArrayDeque<>();
  private double sent;

  /** Returns how many of the packets that are held have been there for longer than the delay. */
  double waiting(double time, double newlySent, double held, double delaySeconds) {
    sent += newlySent;
    recent.add(new Accepted(time, sent + held));
    Accepted due = null;
    while (recent.element().time() <= time - delaySeconds) {
      due = recent.remove();
    }
    if (due == null) {
      return 0;
    }
    recent.addFirst(due);
    return Math.max(0, Math.min(held, due.packets() - sent));
  }
}
