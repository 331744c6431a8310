package org.queuecast.agent.source.server;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/** One port's points in one stretch of time, joined into rows by their times. */
final class Batch {
  /** Counters of one scrape that are stamped within this many seconds belong together. */
  private static final double SAME_SCRAPE = 0.25;

  final Server.Family family;
  private final NavigableMap<Double, double[]> rows = new TreeMap<>();
  private double speed = Double.NaN;
  private double speedAt = Double.NEGATIVE_INFINITY;
  private int points;

  Batch(Server.Family family) {
    this.family = family;
  }

  /** Adds a point. The bytes come first, and make the rows. */
  void add(Server.Family from, int field, double time, double value) {
    int counters = family.naming().packets().size() + 2;
    if (!from.equals(family) || !(value >= 0) || Double.isInfinite(value)) {
      return;
    }
    points++;
    if (field == counters) {
      speed = time >= speedAt ? value : speed;
      speedAt = Math.max(speedAt, time);
      return;
    }
    Map.Entry<Double, double[]> row = rows.floorEntry(time + SAME_SCRAPE);
    if (row != null && row.getKey() >= time - SAME_SCRAPE) {
      row.getValue()[field] = value;
    } else if (field == 0) {
      double[] values = new double[counters];
      Arrays.fill(values, Double.NaN);
      values[0] = value;
      rows.put(time, values);
    }
  }

  NavigableMap<Double, double[]> rows() {
    return rows;
  }

  int points() {
    return points;
  }

  /** Returns the median time between the last rows, or NaN. */
  double spacing() {
    double[] times =
        rows.descendingKeySet().stream().limit(12).mapToDouble(Double::doubleValue).toArray();
    double[] gaps =
        IntStream.range(1, times.length)
            .mapToDouble(k -> times[k - 1] - times[k])
            .sorted()
            .toArray();
    return gaps.length == 0 ? Double.NaN : gaps[gaps.length / 2];
  }

  /**
   * Returns the link as the newest point gives it. ifSpeed stops at its highest value, which says
   * nothing.
   */
  Link link() {
    double bits = speed * family.naming().speedUnit();
    return new Link(
        bits >= 1 && bits <= 1e14 && speed != 0xffffffffL ? bits : Double.NaN, Buffer.UNKNOWN);
  }
}
