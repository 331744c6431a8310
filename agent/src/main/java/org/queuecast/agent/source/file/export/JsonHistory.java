package org.queuecast.agent.source.file.export;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.source.convention.Unit;

/** Reads the JSON that Prometheus, Zabbix, Graphite and vnstat answer with. */
public final class JsonHistory {
  /** vnstat's tables, finest first, with the length of their rows. */
  private static final List<Map.Entry<String, Integer>> VNSTAT_TABLES =
      List.of(Map.entry("fiveminute", 300), Map.entry("hour", 3600), Map.entry("day", 86_400));

  /** A parsed value takes many times the memory of its text. */
  private static final int CHARS_PER_VALUE = 3;

  private JsonHistory() {}

  /** Reads a whole file. */
  public static Archive read(Reader text, String file) throws IOException {
    StringBuilder all = new StringBuilder();
    char[] block = new char[1 << 16];
    for (int count = text.read(block); count >= 0; count = text.read(block)) {
      Limits.check(all.append(block, 0, count).length() / CHARS_PER_VALUE, file);
    }
    try {
      JsonNode root = Json.read(all.toString(), JsonNode.class);
      if (root.has("interfaces")) {
        return vnstat(root, file);
      }
      Table table = new Table(file, List.of(Table.VALUE));
      prometheus(root.path("data").path("result"), table);
      for (JsonNode row : root.isArray() ? root : root.path("result")) {
        if (row.has("clock")) {
          table.add(
              row.path("itemid").asText(),
              number(row.path("clock")),
              number(row.path(row.has("value") ? "value" : "value_avg")));
        }
        row.path("datapoints")
            .forEach(
                point ->
                    table.add(
                        row.path("target").asText(), number(point.path(1)), number(point.path(0))));
      }
      return table.finish(true);
    } catch (UncheckedIOException e) {
      int line =
          e.getCause() instanceof JsonProcessingException bad && bad.getLocation() != null
              ? bad.getLocation().getLineNr()
              : 1;
      throw new BadInputException(file + ":" + line + ": is not whole JSON");
    } catch (DateTimeException e) {
      throw new BadInputException(file + ": has a date that cannot be: " + e.getMessage());
    }
  }

  /** A series is named by the labels that tell it from the others, and then by its metric. */
  private static void prometheus(JsonNode result, Table table) {
    for (JsonNode series : result) {
      JsonNode labels = series.path("metric");
      String name =
          labels.properties().stream()
              .filter(label -> !label.getKey().equals("__name__"))
              .filter(
                  label ->
                      result
                          .valueStream()
                          .anyMatch(
                              other ->
                                  !other
                                      .path("metric")
                                      .path(label.getKey())
                                      .equals(label.getValue())))
              .map(label -> label.getValue().asText() + " ")
              .collect(Collectors.joining());
      series
          .path("values")
          .forEach(
              point ->
                  table.add(
                      (name + labels.path("__name__").asText()).strip(),
                      number(point.path(0)),
                      number(point.path(1))));
    }
  }

  private static Archive vnstat(JsonNode root, String file) {
    if (!root.path("jsonversion").asText().equals("2")) {
      throw new BadInputException(
          file + ": only version 2 of vnstat's JSON is read: export it with vnstat 2");
    }
    List<Column> columns = new ArrayList<>();
    for (JsonNode port : root.path("interfaces")) {
      // As in an RRD, a coarser table gives only the time before a finer one begins.
      NavigableMap<Double, double[]> rows = new TreeMap<>();
      for (Map.Entry<String, Integer> table : VNSTAT_TABLES) {
        double covered = rows.isEmpty() ? Double.POSITIVE_INFINITY : rows.firstKey();
        for (JsonNode row : port.path("traffic").path(table.getKey())) {
          double start = row.has("timestamp") ? number(row.path("timestamp")) : start(row);
          double end = start + table.getValue();
          // The newest row is still being filled.
          if (start < covered
              && !(end > port.path("updated").path("timestamp").asDouble(Double.NaN) + 1)) {
            rows.put(
                start,
                new double[] {
                  Math.min(end, covered),
                  number(row.path("rx")) / table.getValue(),
                  number(row.path("tx")) / table.getValue()
                });
          }
        }
      }
      IntFunction<double[]> column =
          k -> rows.values().stream().mapToDouble(row -> row[k]).toArray();
      Column.Edges edges =
          new Column.Edges(
              rows.keySet().stream().mapToDouble(start -> start).toArray(), column.apply(0));
      for (int k = 1; k <= 2 && rows.size() > 1; k++) {
        columns.add(
            new Column(
                port.path("name").asText() + (k == 1 ? " rx" : " tx"),
                edges,
                column.apply(k),
                StatedUnit.of(Unit.PER_SECOND, StatedUnit.Origin.FORMAT),
                Double.NaN));
      }
    }
    if (columns.isEmpty()) {
      throw new BadInputException(file + ": has no two rows of five minutes, hours or days");
    }
    return new Archive(file, columns, true);
  }

  private static double start(JsonNode row) {
    JsonNode date = row.path("date");
    JsonNode time = row.path("time");
    return (double)
        LocalDate.of(
                date.path("year").asInt(), date.path("month").asInt(), date.path("day").asInt())
            .atTime(time.path("hour").asInt(), time.path("minute").asInt())
            .toEpochSecond(ZoneOffset.UTC);
  }

  private static double number(JsonNode value) {
    double number = value.isNull() ? Double.NaN : value.asDouble(Double.NaN);
    return Math.abs(number) < 1e20 ? number : Double.NaN;
  }
}
