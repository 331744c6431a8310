package org.queuecast.agent.source.file;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.queuecast.agent.source.convention.Unit;
import org.queuecast.agent.source.file.export.Archive;
import org.queuecast.agent.source.file.export.StatedUnit;
import org.queuecast.agent.source.file.export.Table;

/**
 * Reads a table of rates, volumes or counters, as PRTG, Grafana, CloudWatch and InfluxDB export
 * them.
 */
final class CsvHistory {
  private static final int PREVIEW_ROWS = 500;
  private static final Pattern QUANTITY =
      Pattern.compile(
          "[<>]?\\h*([-+]?[\\d.,][\\d.,'’_\\h]*?(?:[eE][-+]?\\d+)?)\\h*([A-Za-z%#/][A-Za-z/ ]*)?");
  private static final Pattern UNKNOWN =
      Pattern.compile(
          "(?i)|-+|—|–|u|nan|null|none|nil|undefined|n/?a|#n/a|no data|[-+]?inf(inity)?");
  private static final Pattern UNIT_IN_NAME =
      Pattern.compile(
          "(?:^|[\\s_(\\[])([A-Za-z]+(?:[/_ ](?:per[_"
              + " ])?[Ss](?:ec(?:ond)?)?)|[A-Za-z]{0,2}[bB][pP][sS])[)\\]]?$");
  private static final Pattern RAW = Pattern.compile("(?i)\\s*\\(raw\\)$");
  private static final Pattern RANGE = Pattern.compile("\\s+-\\s+\\d.*$");

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(sum|total|average|mean|summe|durchschnitt).*");

  /** Milli-, micro- or nanoseconds since 1970. */
  private static final Pattern FINE_EPOCH =
      Pattern.compile("\\d{12,19}(\\.\\d*)?|\\d(\\.\\d+)?[eE]\\+?1[1-8]");

  /** Cacti's title block names the unit. */
  private static final Pattern TITLE_UNIT =
      Pattern.compile("(?i)\\W*(?:vertical label|units?)\\W+([a-z/ ]+?)\\W*");

  /** Numbers that name a series. */
  private static final Pattern IDENTIFIER = Pattern.compile("(?i)ifIndex|index|itemid");

  /** InfluxDB's bookkeeping. */
  private static final Set<String> IGNORED =
      Set.of("", "result", "table", "_start", "_stop", "_measurement", "name");

  /** The days from 30 December 1899, where spreadsheets and PRTG count from, to 1970. */
  private static final double SPREADSHEET_EPOCH = 25_569;

  private final CsvTable table;
  private final List<String> header;
  private final Numbers numbers = new Numbers();
  private final Times times;
  private final List<Integer> values = new ArrayList<>();
  private final List<Integer> labels = new ArrayList<>();
  private final Map<String, Optional<Unit>> units = new HashMap<>();
  private final int rawTime;
  private boolean dated = true;
  private boolean serial;
  private boolean rawTimes;

  CsvHistory(CsvTable table, String dateOrder) {
    this.table = table;
    header = table.names();
    times = new Times(numbers, dateOrder);
    rawTime = rawTwin(table.timeColumn());
  }

  /** PRTG follows each column for people with one for programs. */
  private int rawTwin(int column) {
    return IntStream.range(0, header.size())
        .filter(
            k ->
                k != column
                    && RAW.matcher(header.get(k))
                        .replaceAll("")
                        .equalsIgnoreCase(header.get(column)))
        .findFirst()
        .orElse(-1);
  }

  Archive read() throws IOException {
    Deque<CsvTable.Row> ahead = new ArrayDeque<>();
    for (CsvTable.Row row = table.next();
        row != null;
        row = ahead.size() < PREVIEW_ROWS ? table.next() : null) {
      ahead.add(row);
    }
    sortColumns(ahead);
    // A spreadsheet that has lost a date's format shows its days since 1899.
    serial =
        ahead.stream()
                    .limit(10)
                    .filter(
                        row ->
                            table.cell(row, table.timeColumn()).matches("[3-6]\\d{4}[.,]\\d{4,}"))
                    .count()
                * 2
            > Math.min(10, ahead.size());
    Table rows =
        new Table(
            table.file(),
            values.stream().map(k -> RAW.matcher(header.get(k)).replaceAll("")).toList());
    double[] scales =
        IntStream.range(0, values.size()).mapToDouble(k -> scaleInName(rows, k)).toArray();
    while (!ahead.isEmpty()) {
      CsvTable.Row row = ahead.remove();
      Optional.ofNullable(table.next()).ifPresent(ahead::add);
      try {
        if (ahead.isEmpty() && table.endsAbruptly() && row.cells().size() < header.size()) {
          throw new IllegalArgumentException("it has too few cells");
        }
        add(row, rows, scales);
      } catch (IllegalArgumentException e) {
        table.refuse(row, ahead.isEmpty(), String.valueOf(e.getMessage()));
      }
    }
    return rows.finish(dated && times.certain());
  }

  /** Tells the columns of numbers from those that name a series, and learns the decimal mark. */
  private void sortColumns(Collection<CsvTable.Row> preview) {
    for (int k = 0; k < header.size(); k++) {
      if (table.isTime(k) || k == rawTime || rawTwin(k) >= 0 || IGNORED.contains(header.get(k))) {
        continue;
      }
      int quantities = 0;
      int words = 0;
      for (CsvTable.Row row : preview) {
        Matcher quantity = QUANTITY.matcher(table.cell(row, k));
        if (quantity.matches() && quantity.group(1).chars().filter(c -> c == '.').count() != 3) {
          numbers.learn(quantity.group(1));
          quantities++;
        } else if (!UNKNOWN.matcher(table.cell(row, k)).matches()) {
          words++;
        }
      }
      (quantities >= words && !IDENTIFIER.matcher(header.get(k)).matches() ? values : labels)
          .add(k);
    }
    if (rawTime >= 0) {
      preview.forEach(row -> numbers.learn(table.cell(row, rawTime)));
      rawTimes = preview.stream().anyMatch(row -> !table.cell(row, rawTime).isEmpty());
    }
  }

  /** Notes the unit that a column's name gives, and returns the bytes that 1 then stands for. */
  private double scaleInName(Table rows, int k) {
    String name = header.get(values.get(k));
    if (RAW.matcher(name).find() && name.matches("(?i).*\\((speed|volume)\\).*")) {
      rows.unit(
          k,
          name.matches("(?i).*\\(speed\\).*") ? Unit.PER_SECOND : Unit.VOLUME,
          StatedUnit.Origin.FORMAT);
      return 1;
    }
    Matcher written = UNIT_IN_NAME.matcher(name);
    Optional<Unit> unit =
        written.find()
            ? Unit.of(written.group(1).replaceAll("[_ ]per[_ ]|[_ ]", "/"))
            : Optional.empty();
    Optional<Unit> titled =
        table.title().stream()
            .map(TITLE_UNIT::matcher)
            .filter(Matcher::matches)
            .flatMap(line -> Unit.of(line.group(1)).stream())
            .findFirst();
    unit.or(() -> titled)
        .ifPresent(
            found ->
                rows.unit(
                    k, found, unit.isPresent() ? StatedUnit.Origin.NAME : StatedUnit.Origin.TITLE));
    return unit.or(() -> titled).map(Unit::scale).orElse(1.0);
  }

  private void add(CsvTable.Row row, Table rows, double[] scales) {
    // PRTG closes with sums and averages.
    String first = table.cell(row, table.timeColumn());
    if (!CsvTable.beginsWithDigit(first) && SUMMARY.matcher(first).matches()) {
      return;
    }
    double time = time(row);
    double[] cells = new double[values.size()];
    for (int k = 0; k < cells.length; k++) {
      try {
        cells[k] = quantity(table.cell(row, values.get(k)), rows, k, scales[k]);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(header.get(values.get(k)) + ": " + e.getMessage(), e);
      }
    }
    rows.add(
        labels.isEmpty()
            ? ""
            : labels.stream().map(k -> table.cell(row, k)).collect(Collectors.joining(" ")).strip(),
        time,
        cells);
  }

  private double quantity(String cell, Table rows, int column, double scale) {
    if (CsvTable.beginsWithDigit(cell) && Character.isDigit(cell.charAt(cell.length() - 1))) {
      return numbers.approximate(cell);
    }
    Matcher quantity = QUANTITY.matcher(cell);
    if (UNKNOWN.matcher(cell).matches()) {
      return Double.NaN;
    }
    if (!quantity.matches()) {
      throw new IllegalArgumentException("'" + cell + "' is not a number");
    }
    double number = numbers.approximate(quantity.group(1));
    if (quantity.group(2) == null) {
      return number;
    }
    Optional<Unit> unit = units.computeIfAbsent(quantity.group(2), Unit::of);
    unit.ifPresent(
        found -> rows.unit(column, new Unit(found.form(), scale), StatedUnit.Origin.CELLS));
    // Packets, percentages and the like have at most a prefix.
    return number
        * unit.map(found -> found.scale() / scale)
            .orElseGet(
                () ->
                    quantity.group(2).matches("[kKMG] ?(p.*|#.*|c/s)?")
                        ? Math.pow(
                            1000,
                            1 + "KMG".indexOf(Character.toUpperCase(quantity.group(2).charAt(0))))
                        : 1);
  }

  private double time(CsvTable.Row row) {
    try {
      String raw = rawTime < 0 ? "" : table.cell(row, rawTime);
      if (!raw.isEmpty()) {
        // A spreadsheet keeps fewer digits, and PRTG's intervals end on whole half minutes.
        return raw.contains(":")
            ? times.parse(raw) / 1e9
            : 30 * Math.rint((numbers.approximate(raw) - SPREADSHEET_EPOCH) * 2880);
      }
      if (rawTimes) {
        // The time for people is a local one, and that of the interval's start.
        return Double.NaN;
      }
      String cell = table.cell(row, CsvTable.Column.TIME);
      if (serial) {
        return Math.rint((numbers.approximate(cell) - SPREADSHEET_EPOCH) * 86_400);
      }
      if (cell.indexOf(':') < 0 && FINE_EPOCH.matcher(cell).matches()) {
        double count = Double.parseDouble(cell);
        int thousands = (int) (Math.log10(count) - 8) / 3;
        return count / Math.pow(1000, thousands);
      }
      double seconds =
          times.parse(cell.contains(" - ") ? RANGE.matcher(cell).replaceAll("") : cell) / 1e9;
      dated &= seconds > Timeline.EARLIEST_DATE;
      return seconds;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("time: " + e.getMessage(), e);
    }
  }
}
