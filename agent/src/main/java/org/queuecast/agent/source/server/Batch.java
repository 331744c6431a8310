package org.queuecast.agent.source.server;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.queuecast.agent.sample.Labels;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/** One port's points in one stretch of time, joined into rows by their times. */
final class Batch {
  /** Counters belong to one row if their times lie within this share of the time between rows. */
  private static final double SAME_ROW = 0.45;

  final Server.Family family;
  private final List<NavigableMap<Double, Double>> fields;
  private Labels labels = Labels.NONE;
  private int points;

  Batch(Server.Family family) {
    this.family = family;
    fields =
        family.places().stream()
            .<NavigableMap<Double, Double>>map(place -> new TreeMap<>())
            .toList();
  }

  /**
   * Adds a series. Where two jobs scrape one port at once only the first counts, as their clocks
   * may differ.
   */
  void add(Server.Points series) {
    NavigableMap<Double, Double> own = fields.get(series.field());
    double first = own.isEmpty() ? Double.POSITIVE_INFINITY : own.firstKey();
    double last = own.isEmpty() ? Double.NEGATIVE_INFINITY : own.lastKey();
    series
        .values()
        .forEach(
            (time, value) -> {
              if (value >= 0 && !value.isInfinite() && (time < first || time > last)) {
                own.put(time, value);
              }
            });
    points += series.values().size();
    if (series.field() == 0 && !own.isEmpty() && own.lastKey() > last) {
      labels = PortNames.described(series.labels());
    }
  }

  /** Returns the times of the rows, which are those of the bytes. */
  NavigableSet<Double> times() {
    return fields.get(0).navigableKeySet();
  }

  /** Returns the counters of a row, each from the nearest time, or NaN. */
  double[] row(double time, double spacing) {
    return fields.subList(0, fields.size() - 1).stream()
        .mapToDouble(
            field ->
                Stream.of(field.floorEntry(time), field.ceilingEntry(time))
                    .filter(
                        point ->
                            point != null && Math.abs(point.getKey() - time) <= SAME_ROW * spacing)
                    .min(Comparator.comparingDouble(point -> Math.abs(point.getKey() - time)))
                    .map(Map.Entry::getValue)
                    .orElse(Double.NaN))
        .toArray();
  }

  /** Returns the labels of its newest series. */
  Labels labels() {
    return labels;
  }

  int points() {
    return points;
  }

  /** Returns the median time between the last rows, or NaN. */
  double spacing() {
    double[] times =
        times().descendingSet().stream().limit(12).mapToDouble(Double::doubleValue).toArray();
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
    Map.Entry<Double, Double> newest = fields.get(fields.size() - 1).lastEntry();
    double speed = newest == null ? Double.NaN : newest.getValue();
    double bits = speed * family.naming().tool().speedUnit();
    return new Link(
        bits >= 1 && bits <= 1e14 && speed != 0xffffffffL ? bits : Double.NaN, Buffer.UNKNOWN);
  }
}
