package org.queuecast.agent.source.file.export;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private final Map<String, List<Row>> series = new LinkedHashMap<>();

  @SuppressWarnings("ArrayRecordComponent")
  private record Row(double time, double[] values) {}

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
    series.computeIfAbsent(key, added -> new ArrayList<>()).add(new Row(time, values));
  }

  /** Returns the columns. */
  public Archive finish(boolean dated) {
    List<Column> columns = new ArrayList<>();

    series.forEach(
        (key, added) -> {
          List<Row> rows = inOrder(added);
          if (rows.size() < 2) {
            return;
          }
          Column.Edges edges = edges(rows.stream().mapToDouble(Row::time).toArray());
          for (int k = 0; k < names.size(); k++) {
            int at = k;
            double[] values = rows.stream().mapToDouble(row -> row.values()[at]).toArray();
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

  private static List<Row> inOrder(List<Row> rows) {
    rows.sort(Comparator.comparingDouble(Row::time));
    return IntStream.range(0, rows.size())
        .filter(k -> k == 0 || rows.get(k).time() > rows.get(k - 1).time())
        .mapToObj(rows::get)
        .toList();
  }

  private static Column.Edges edges(double[] ends) {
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
