package org.queuecast.agent.source.file.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ResizableDoubleArray;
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

  /** Each series' rows, end to end: a time, then a value for each name. */
  private final Map<String, ResizableDoubleArray> series = new LinkedHashMap<>();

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
    ResizableDoubleArray cells = series.computeIfAbsent(key, added -> new ResizableDoubleArray());
    cells.addElement(time);
    for (double value : values) {
      cells.addElement(value);
    }
  }

  /** Returns the columns. */
  public Archive finish(boolean dated) {
    List<Column> columns = new ArrayList<>();
    series.forEach(
        (key, added) -> {
          double[] cells = added.getElements();
          int[] rows = inOrder(cells);
          if (rows.length < 2) {
            return;
          }
          Column.Edges edges = edges(column(cells, rows, 0));
          for (int k = 0; k < names.size(); k++) {
            // A lone "_value" is named by its series.
            String name =
                names.get(k).equals("_value")
                    ? key
                    : series.size() > 1 ? key + " " + names.get(k) : names.get(k);
            columns.add(
                new Column(
                    name.isBlank() ? names.get(k) : name,
                    edges,
                    column(cells, rows, k + 1),
                    Optional.ofNullable(forms.get(k)).map(form -> new Unit(form, 1)),
                    Double.NaN));
          }
        });
    if (columns.isEmpty()) {
      throw new BadInputException(file + ": has no two rows of numbers");
    }
    return new Archive(file, columns, dated);
  }

  /** Returns where each row begins, in order of time, and with no time twice. */
  private int[] inOrder(double[] cells) {
    int width = names.size() + 1;
    int[] added = IntStream.range(0, cells.length / width).map(k -> k * width).toArray();
    if (IntStream.range(1, added.length).allMatch(k -> cells[added[k]] > cells[added[k - 1]])) {
      return added;
    }
    int[] sorted =
        Arrays.stream(added)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> cells[row]))
            .mapToInt(row -> row)
            .toArray();
    return IntStream.range(0, sorted.length)
        .filter(k -> k == 0 || cells[sorted[k]] > cells[sorted[k - 1]])
        .map(k -> sorted[k])
        .toArray();
  }

  private static double[] column(double[] cells, int[] rows, int offset) {
    return Arrays.stream(rows).mapToDouble(row -> cells[row + offset]).toArray();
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
