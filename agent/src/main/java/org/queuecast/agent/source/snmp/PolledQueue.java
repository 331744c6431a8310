package org.queuecast.agent.source.snmp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.sample.Counters;
import org.queuecast.agent.source.Role;
import org.queuecast.sample.Sample;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.UnsignedInteger32;
import org.snmp4j.smi.Variable;

/**
 * Turns one queue's polled counters into samples.
 *
 * <p>An interval that cannot be trusted is left out, which makes a gap and never a burst or a
 * silence. Many agents refresh their counters only every few seconds, so counters that stand still
 * are waited for, and the growth is spread over the whole wait.
 */
final class PolledQueue {
  /** Counters that stand still for longer are really idle. */
  private static final double PATIENCE_SECONDS = 12;

  /** Faster polls can fall between an agent's refreshes often enough to matter. */
  private static final double FAST_POLL_SECONDS = 5;

  /** After so many polls that all moved, the agent is taken to refresh at each. */
  private static final int TRUSTED_POLLS = 20;

  private static final double WRAP = 0x1p32;

  private final Inventory.Pollable queue;
  private final double interval;
  private final Consumer<Sample> out;
  private final Counters counters = new Counters();
  private Map<OID, Variable> baseline = Map.of();
  private Map<OID, Variable> previous = Map.of();
  private double since;
  private boolean inStep;

  /** It starts a little short of trust, so that the first sample spans a few polls. */
  private int pollsSinceStill = TRUSTED_POLLS - 4;

  PolledQueue(Inventory.Pollable queue, double interval, Consumer<Sample> out) {
    this.queue = queue;
    this.interval = interval;
    this.out = out;
  }

  Inventory.Pollable pollable() {
    return queue;
  }

  List<OID> cells() {
    return Stream.concat(
            queue.counters().values().stream().flatMap(List::stream), queue.witnesses().stream())
        .toList();
  }

  /** Forgets the baseline, after a missed poll or a reboot. */
  void reseed() {
    baseline = Map.of();
  }

  /** Takes a poll, and returns whether the queue is still where discovery found it. */
  boolean update(Map<OID, Variable> polled, double steady, double wall) {
    Map<OID, Variable> now = new HashMap<>();
    cells().stream().filter(polled::containsKey).forEach(cell -> now.put(cell, polled.get(cell)));
    Variable description = now.get(queue.witnesses().get(0));
    if (!(has(now, Role.SENT_BYTES) || has(now, Role.OFFERED_BYTES))
        || (description != null && !Inventory.text(description).equals(queue.on().description()))) {
      reseed();
      return false;
    }
    boolean still = now.equals(previous);
    previous = now;
    pollsSinceStill = still ? 0 : Math.min(TRUSTED_POLLS, pollsSinceStill + 1);
    double seconds = steady - since;
    boolean sameCounters =
        now.keySet().equals(baseline.keySet())
            && queue.witnesses().stream()
                .allMatch(cell -> Objects.equals(now.get(cell), baseline.get(cell)));
    if (!sameCounters) {
      restart(now, steady, interval >= FAST_POLL_SECONDS);
    } else if (now.equals(baseline)) {
      if (seconds > PATIENCE_SECONDS) {
        emitSilence(now, steady, wall);
      }
    } else if (!inStep) {
      // The baseline was read at an unknown time after a refresh. This reading follows one closely.
      restart(now, steady, true);
    } else if (seconds > PATIENCE_SECONDS + interval
        || !(still
            || (interval < FAST_POLL_SECONDS
                && pollsSinceStill < TRUSTED_POLLS
                && seconds < 4.5 * interval))) {
      emit(now, seconds, wall);
      restart(now, steady, true);
    }
    return true;
  }

  private void restart(Map<OID, Variable> now, double steady, boolean trusted) {
    baseline = now;
    since = steady;
    inStep = trusted;
    counters.seed(gauge(now), Double.NaN);
  }

  /** The last few seconds may yet turn out to have had traffic, so they stay open. */
  private void emitSilence(Map<OID, Variable> now, double steady, double wall) {
    double open = Math.max(0, FAST_POLL_SECONDS - interval);
    out.accept(counters.next(wall - open, steady - open - since, 0, 0, 0, gauge(now), Double.NaN));
    restart(now, steady - open, true);
  }

  private void emit(Map<OID, Variable> now, double seconds, double wall) {
    boolean sentBytes = has(now, Role.SENT_BYTES);
    double bytes =
        growth(
            now,
            sentBytes ? Role.SENT_BYTES : Role.OFFERED_BYTES,
            queue.on().speed() > 0 ? 1.1 * (double) queue.on().speed() / 8 * seconds : WRAP / 2);
    double dropped = growth(now, Role.DROPPED_PACKETS, WRAP / 16);
    // No packet is under 20 bytes, which tells a wrapped packet counter from a cleared one.
    double packets =
        has(now, Role.SENT_PACKETS)
            ? growth(now, Role.SENT_PACKETS, bytes / 20)
            : has(now, Role.OFFERED_PACKETS)
                ? Math.max(0, growth(now, Role.OFFERED_PACKETS, bytes / 20 + dropped) - dropped)
                : bytes / counters.packetBytes();
    if (!sentBytes) {
      bytes =
          Math.max(
              0,
              bytes
                  - (has(now, Role.DROPPED_BYTES)
                      ? growth(now, Role.DROPPED_BYTES, bytes)
                      : bytes * dropped / Math.max(1, packets + dropped)));
    }
    if (Double.isNaN(bytes + packets + dropped)) {
      return;
    }
    // On a fast link a 32-bit byte counter can wrap twice unseen.
    boolean mayHaveWrapped =
        queue.on().counterBits() == 32
            && (double) queue.on().speed() / 8 * seconds > WRAP
            && packets * 1500 > WRAP;
    out.accept(
        counters
            .next(wall, seconds, packets, bytes, dropped, gauge(now), Double.NaN)
            .incomplete(mayHaveWrapped));
  }

  /**
   * Returns a role's growth, or NaN if a counter fell by more than a wrap with at most this growth
   * explains.
   */
  private double growth(Map<OID, Variable> now, Role role, double mostIfWrapped) {
    double sum = 0;
    for (OID cell : queue.counters().getOrDefault(role, List.of())) {
      double growth = (double) (number(now.get(cell)) - number(baseline.get(cell)));
      sum +=
          growth >= 0
              ? growth
              : !(now.get(cell) instanceof Counter64) && growth + WRAP <= mostIfWrapped
                  ? growth + WRAP
                  : Double.NaN;
    }
    return sum;
  }

  private double gauge(Map<OID, Variable> now) {
    return has(now, Role.QUEUE_PACKETS)
        ? queue.counters().getOrDefault(Role.QUEUE_PACKETS, List.of()).stream()
            .mapToDouble(cell -> (double) Math.max(0, number(now.get(cell))))
            .sum()
        : Double.NaN;
  }

  private boolean has(Map<OID, Variable> now, Role role) {
    return queue.counters().getOrDefault(role, List.of()).stream().anyMatch(now::containsKey);
  }

  static long number(@Nullable Variable value) {
    return value instanceof Counter64
            || value instanceof UnsignedInteger32
            || value instanceof Integer32
        ? value.toLong()
        : 0;
  }
}
