package org.queuecast.agent.source.file.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.solver.Require;

/**
 * Gathers the rows of a table of rates, volumes or counters, in any order. Where rows name their
 * series, as InfluxDB's do, each series has columns of its own.
 */
public final class Table {
  /** A row that comes this many usual intervals after the last follows a gap. */
  private static final double GAP = 1.5;

  private final String file;
  private final List<String> names;
  private final Map<Integer, Unit.Form> forms = new HashMap<>();
  private final Map<String, NavigableMap<Double, double[]>> series = new LinkedHashMap<>();

  /** Starts a table with the names of its columns of numbers. */
  public Table(String file, List<String> names) {
    this.file = file;
    this.names = names;
  }

  /** Notes that a column's numbers are bytes in some form, as its cells or its header show. */
  public void unit(int column, Unit.Form form) {
    Require.that(
        forms.computeIfAbsent(column, first -> form) == form,
        names.get(column) + " mixes rates and volumes");
  }

  /**
   * Adds a row at the end of its interval. A time that comes twice, as when clocks go back, keeps
   * its first row.
   */
  public void add(String key, double time, double[] values) {
    series.computeIfAbsent(key, added -> new TreeMap<>()).putIfAbsent(time, values);
  }

  /** Returns the columns. */
  public Archive finish(boolean dated) {
    List<Column> columns = new ArrayList<>();

    series.forEach(
        (key, rows) -> {
          if (rows.size() < 2) {
            return;
          }
          Column.Edges edges = edges(rows.keySet());
          for (int k = 0; k < names.size(); k++) {
            int at = k;
            double[] values = rows.values().stream().mapToDouble(row -> row[at]).toArray();
            // A lone "_value" is named by its series.
            String name =
                names.get(k).equals("_value")
                    ? key
                    : series.size() > 1 ? key + " " + names.get(k) : names.get(k);
            columns.add(
                new Column(
                    name.isBlank() ? names.get(k) : name,
                    edges,
                    values,
                    Optional.ofNullable(forms.get(k)).map(form -> new Unit(form, 1)),
                    Double.NaN));
          }
        });
    if (columns.isEmpty()) {
      throw new BadInputException(file + ": has no two rows of numbers");
    }
    return new Archive(file, columns, dated);
  }

  private static Column.Edges edges(Set<Double> times) {
    double[] ends = times.stream().mapToDouble(Double::doubleValue).toArray();
    double[] gaps =
        IntStream.range(1, ends.length).mapToDouble(k -> ends[k] - ends[k - 1]).sorted().toArray();
    double usual = gaps[(gaps.length - 1) / 2];
    return new Column.Edges(
        IntStream.range(0, ends.length)
            .mapToDouble(
                k -> k > 0 && ends[k] - ends[k - 1] <= GAP * usual ? ends[k - 1] : ends[k] - usual)
            .toArray(),
        ends);
  }
}
