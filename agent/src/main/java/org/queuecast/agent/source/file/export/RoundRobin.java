package org.queuecast.agent.source.file.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.source.convention.Unit;

/**
 * What a round-robin database holds, whether it came as a file or as its dump.
 *
 * @param stepSeconds the length of a primary data point
 * @param lastUpdate when it was last written, in seconds since 1970
 * @param sources its data sources
 * @param averages its archives of means
 */
record RoundRobin(long stepSeconds, long lastUpdate, List<Source> sources, List<Rows> averages) {
  /** A data source, with its type and its highest allowed rate. */
  record Source(String name, String type, double most) {}

  /**
   * One archive: how many primary points a row holds, and its rows from the oldest, source by
   * source.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Rows(long points, double[] values) {}

  /**
   * Joins the archives. A coarser one gives only the time before a finer one begins: within a finer
   * one, its means would paper over outages.
   */
  Archive join(String file) {
    if (averages.isEmpty()
        || sources.isEmpty()
        || stepSeconds <= 0
        || averages.stream().anyMatch(rows -> rows.points() <= 0 || rows.points() > 1e9)) {
      throw new BadInputException(file + ": has no archive of AVERAGE values, or is damaged");
    }
    @SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
    record Row(double start, double end, double[] values, int at) {}
    int width = sources.size();
    List<Row> joined = new ArrayList<>();
    double covered = Double.POSITIVE_INFINITY;
    for (Rows rows : averages.stream().sorted(Comparator.comparingLong(Rows::points)).toList()) {
      double seconds = (double) rows.points() * (double) stepSeconds;
      double end = Math.floor((double) lastUpdate / seconds) * seconds;
      for (int at = rows.values().length - width; at >= 0; at -= width, end -= seconds) {
        if (end - seconds < covered) {
          joined.add(new Row(end - seconds, Math.min(end, covered), rows.values(), at));
          covered = end - seconds;
        }
      }
    }
    Collections.reverse(joined);
    Column.Edges edges =
        new Column.Edges(
            joined.stream().mapToDouble(Row::start).toArray(),
            joined.stream().mapToDouble(Row::end).toArray());
    List<Column> columns = new ArrayList<>();
    for (Source source : sources) {
      int k = columns.size();
      // Counters are stored as rates. A gauge may hold anything.
      columns.add(
          new Column(
              source.name(),
              edges,
              joined.stream().mapToDouble(row -> row.values()[row.at() + k]).toArray(),
              source.type().equals("GAUGE")
                  ? Optional.empty()
                  : StatedUnit.of(Unit.PER_SECOND, StatedUnit.Origin.RRD_COUNTER),
              source.most()));
    }
    return new Archive(file, columns, true);
  }
}
