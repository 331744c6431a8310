package org.queuecast.agent.sink.history;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.queuecast.agent.pipeline.report.Kind;

/**
 * How a field is rounded to a whole number for packing. Stored chunks depend on each field keeping
 * its scale.
 */
enum Scale {
  /** A count, to the packet or byte. */
  COUNT,
  /** A duration, to the millisecond. */
  MILLIS,
  /** A queue's length, to a tenth of a packet. */
  TENTHS,
  /** A measured load, within 0.1%. */
  LOAD,
  /** A setting, with the seven digits of a float. */
  SETTING,
  /** A figure, within 1.1% or two millionths. */
  FIGURE,
  /** A delay, within 1.1% or 0.2 µs. */
  DELAY;

  private static final double STEPS_PER_E_FOLD = 32 / Math.log(2);
  private static final double FINER = 12;
  private static final double SMALL_FIGURE = 1e-4;
  private static final double SMALL_DELAY = 1e-5;
  private static final long INFINITE = 4000;
  private static final double LARGEST_COUNT = 1e18;
  private static final long UNKNOWN = 0;

  private static final Set<String> COUNTS =
      Set.of(
          "offered_packets",
          "offered_bytes",
          "sent_packets",
          "sent_bytes",
          "dropped",
          "dropped_total",
          "capture_dropped_total",
          "marked",
          "thinned",
          "dropped_full",
          "dropped_early");
  private static final Set<String> SETTINGS =
      Set.of(
          "horizon_seconds",
          "incomplete",
          "inferred",
          "congested",
          "phases",
          "link_bps",
          "link_known",
          "buffer_packets",
          "buffer_known",
          "drops_early",
          "poisson",
          "loss_budget",
          "delay_budget",
          "managed",
          "holds_seconds");
  private static final Map<Kind, List<Scale>> BY_KIND = new EnumMap<>(Kind.class);

  static {
    for (Kind kind : Kind.values()) {
      BY_KIND.put(kind, kind.fields().stream().map(field -> of(kind, field)).toList());
    }
  }

  static List<Scale> of(Kind kind) {
    return requireNonNull(BY_KIND.get(kind));
  }

  private static Scale of(Kind kind, String field) {
    return switch (field) {
      case "seconds" -> MILLIS;
      case "queue_packets", "queue_max" -> TENTHS;
      case "load", "load_max" -> kind == Kind.QUEUE ? LOAD : FIGURE;
      case "delay", "delay_mean", "delay_p95", "delay_p99" -> DELAY;
      default -> COUNTS.contains(field) ? COUNT : SETTINGS.contains(field) ? SETTING : FIGURE;
    };
  }

  long encode(double value) {
    if (Double.isNaN(value)) {
      return UNKNOWN;
    }
    double size = Math.abs(value);
    long steps =
        switch (this) {
          case COUNT -> Math.round(Math.min(size, LARGEST_COUNT));
          case MILLIS -> Math.round(Math.min(size * 1000, Integer.MAX_VALUE - 1));
          case TENTHS -> Math.round(Math.min(size * 10, LARGEST_COUNT));
          case LOAD ->
              Math.round(
                  FINER * STEPS_PER_E_FOLD * Math.log(1 + Math.min(size, LARGEST_COUNT) / small()));
          case SETTING -> Float.floatToIntBits((float) size);
          case FIGURE, DELAY ->
              Math.min(INFINITE, Math.round(STEPS_PER_E_FOLD * Math.log(1 + size / small())));
        };
    return value < 0 && steps > 0 ? -steps : steps + 1;
  }

  double decode(long code) {
    if (code == UNKNOWN) {
      return Double.NaN;
    }
    long steps = code < 0 ? -code : code - 1;
    double size =
        switch (this) {
          case COUNT -> (double) steps;
          case MILLIS -> (double) steps / 1000;
          case TENTHS -> (double) steps / 10;
          case LOAD -> small() * (Math.exp((double) steps / FINER / STEPS_PER_E_FOLD) - 1);
          case SETTING -> Float.intBitsToFloat((int) steps);
          case FIGURE, DELAY ->
              steps == INFINITE
                  ? Double.POSITIVE_INFINITY
                  : small() * (Math.exp((double) steps / STEPS_PER_E_FOLD) - 1);
        };
    return code < 0 ? -size : size;
  }

  private double small() {
    return this == DELAY ? SMALL_DELAY : SMALL_FIGURE;
  }
}
