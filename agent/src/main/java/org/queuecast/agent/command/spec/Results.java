package org.queuecast.agent.command.spec;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.queuecast.agent.command.document.Chart;
import org.queuecast.agent.command.document.Document;
import org.queuecast.agent.input.Words;

/**
 * A model's results as JSON, CSV, tables and plots. Single figures are plotted against the swept
 * key, and lists of rows against their first column.
 */
public record Results(Model model, List<Run> runs) {
  /** Longer tables are left to CSV and JSON. */
  private static final int MOST_ROWS = 60;

  private static final int MOST_CURVES = 8;

  /** One solution, and the swept values that gave it. */
  public record Run(Map<String, Double> swept, Map<String, Object> result) {
    /** Returns the single figures, by their path. */
    Map<String, Object> figures() {
      Map<String, Object> flat = new LinkedHashMap<>();
      result.forEach((key, value) -> flatten(key, isRows(value) ? List.of() : value, flat));
      return flat;
    }

    List<Map<String, Object>> rows(String key) {
      return ((List<?>) result.getOrDefault(key, List.of()))
          .stream().map(row -> flatten("", row, new LinkedHashMap<>())).toList();
    }

    Map<String, Object> labelled(Map<String, Object> row) {
      Map<String, Object> all = new LinkedHashMap<>(swept);
      all.putAll(row);
      return all;
    }
  }

  private static boolean isRows(Object value) {
    return value instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof Map;
  }

  private static Map<String, Object> flatten(String path, Object value, Map<String, Object> into) {
    String prefix = path.isEmpty() ? "" : path + ".";
    if (value instanceof Map<?, ?> map) {
      map.forEach((key, inner) -> flatten(prefix + key, inner, into));
    } else if (value instanceof List<?> list) {
      IntStream.range(0, list.size()).forEach(k -> flatten(prefix + (k + 1), list.get(k), into));
    } else {
      into.put(path, value);
    }
    return into;
  }

  private boolean swept() {
    return !runs.get(0).swept().isEmpty();
  }

  private List<String> rowKeys() {
    return runs.get(0).result().entrySet().stream()
        .filter(entry -> isRows(entry.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Returns the one result, or for a sweep each result beside its swept values. */
  public Object toJson() {
    return swept() ? Map.of("sweep", runs) : runs.get(0).result();
  }

  /**
   * Returns a row for each run, or for each of its times, slots or capacities, with its single
   * figures repeated.
   */
  public String csv() {
    Optional<String> key =
        rowKeys().stream().filter(name -> name.matches("transient|rows")).findFirst();
    List<Map<String, Object>> rows =
        runs.stream()
            .flatMap(
                run ->
                    key.map(run::rows).orElse(List.of(Map.of())).stream()
                        .map(
                            row -> {
                              Map<String, Object> all = run.labelled(row);
                              run.figures()
                                  .forEach(
                                      (name, value) ->
                                          all.put(
                                              row.containsKey(name) ? "overall." + name : name,
                                              value));
                              return all;
                            }))
            .toList();
    return table(rows, 10).stream()
        .map(row -> String.join(",", row) + "\n")
        .collect(Collectors.joining());
  }

  private static List<List<String>> table(List<Map<String, Object>> rows, int digits) {
    List<String> header = rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    return Stream.concat(
            Stream.of(header),
            rows.stream()
                .map(
                    row ->
                        header.stream()
                            .map(name -> cell(row.getOrDefault(name, ""), digits))
                            .toList()))
        .toList();
  }

  private static String cell(Object value, int digits) {
    return value instanceof Number number
        ? Words.rounded(number.doubleValue(), digits)
        : value.toString();
  }

  /** Returns the results as tables and plots. */
  public Document document() {
    Document page = new Document("queuecast model " + model);
    if (!runs.get(0).figures().isEmpty()) {
      figures(page.heading(model.toString()));
    }
    for (String key : rowKeys()) {
      List<Map<String, Object>> rows =
          runs.stream().flatMap(run -> run.rows(key).stream().map(run::labelled)).toList();
      List<String> columns = List.copyOf(runs.get(0).rows(key).get(0).keySet());
      List<Run> shown =
          IntStream.range(0, runs.size())
              .filter(k -> k % ((runs.size() - 1) / MOST_CURVES + 1) == 0)
              .mapToObj(runs::get)
              .toList();
      page.heading(key)
          .charts(
              charts(
                  columns.subList(1, columns.size()),
                  columns.get(0),
                  column ->
                      shown.stream()
                          .map(
                              run ->
                                  new Chart.Line(
                                      run.swept().entrySet().stream()
                                          .limit(1)
                                          .map(
                                              at ->
                                                  at.getKey() + " = " + Words.exact(at.getValue()))
                                          .collect(Collectors.joining()),
                                      column(run.rows(key), columns.get(0)),
                                      column(run.rows(key), column)))
                          .toList()));
      int stride = (rows.size() - 1) / MOST_ROWS + 1;
      page.table(
          table(
              IntStream.range(0, rows.size())
                  .filter(k -> k % stride == 0)
                  .mapToObj(rows::get)
                  .toList(),
              6));
      if (stride > 1) {
        page.note("This is one row in " + stride + ". --json has them all.");
      }
    }
    return page;
  }

  private void figures(Document page) {
    List<Map<String, Object>> all = runs.stream().map(Run::figures).toList();
    List<String> moving =
        all.get(0).keySet().stream()
            .filter(
                name ->
                    all.stream().map(row -> cell(row.getOrDefault(name, ""), 9)).distinct().count()
                        > 1)
            .toList();
    if (!moving.isEmpty()) {
      String key = runs.get(0).swept().keySet().iterator().next();
      List<Map<String, Object>> rows =
          runs.stream()
              .map(
                  run -> {
                    Map<String, Object> row = run.figures();
                    row.keySet().retainAll(moving);
                    return run.labelled(row);
                  })
              .toList();
      page.charts(
              charts(
                  moving.stream()
                      .filter(name -> !name.equals(key) && all.get(0).get(name) instanceof Number)
                      .toList(),
                  key,
                  name -> List.of(new Chart.Line("", column(rows, key), column(rows, name)))))
          .table(table(rows, 6));
    }
    List<List<String>> fixed =
        all.get(0).entrySet().stream()
            .filter(entry -> !moving.contains(entry.getKey()))
            .map(entry -> List.of(entry.getKey(), cell(entry.getValue(), 7)))
            .toList();
    if (!fixed.isEmpty()) {
      page.table(Stream.concat(Stream.of(List.of("figure", "value")), fixed.stream()).toList());
    }
  }

  /** Columns such as throughput.1 and throughput.2 share a chart. */
  private static List<Chart> charts(
      List<String> columns, String across, Function<String, List<Chart.Line>> lines) {
    Map<String, List<Chart.Line>> byTitle = new LinkedHashMap<>();
    for (String column : columns) {
      String title = column.replaceAll("\\.\\d+$", "");
      String item = column.substring(Math.min(column.length(), title.length() + 1));
      lines
          .apply(column)
          .forEach(
              line ->
                  byTitle
                      .computeIfAbsent(title, name -> new ArrayList<>())
                      .add(new Chart.Line((item + " " + line.name()).strip(), line.x(), line.y())));
    }
    return byTitle.entrySet().stream()
        .map(
            entry ->
                new Chart(
                    entry.getKey().replace('_', ' '),
                    across,
                    entry.getKey().matches(".*(instability|blocking)"),
                    entry.getValue()))
        .toList();
  }

  private static List<Double> column(List<Map<String, Object>> rows, String name) {
    return rows.stream()
        .map(row -> row.get(name) instanceof Number number ? number.doubleValue() : Double.NaN)
        .toList();
  }
}
