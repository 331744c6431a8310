package org.queuecast.agent.source.file.export;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.sample.Sample;

/**
 * The columns of another tool's history, and the choice of a link among them.
 *
 * @param file the file, for messages
 * @param columns its columns
 * @param dated whether its times are certain to be seconds since 1970
 */
public record Archive(String file, List<Column> columns, boolean dated) {
  /** The limit that LibreNMS and Cacti give a port whose speed they were not told: 100 Gbit/s. */
  private static final double NO_LIMIT = 12.5e9;

  /**
   * What the user says of a file.
   *
   * @param column the column to read, or empty for the outbound one
   * @param unit what its numbers are, in place of what the file says
   */
  public record Choice(String column, Optional<Unit> unit) {
    /** The choice that says nothing. */
    public static final Choice NONE = new Choice("", Optional.empty());
  }

  /** Returns the history of one port from its samples, whose times are seconds since 1970. */
  public static Archive of(String file, String port, double bitsPerSecond, List<Sample> samples) {
    Function<ToDoubleFunction<Sample>, double[]> each =
        figure -> samples.stream().mapToDouble(figure).toArray();
    Column.Edges edges =
        new Column.Edges(
            each.apply(sample -> sample.time() - sample.duration()), each.apply(Sample::time));
    Optional<Unit> volume = Optional.of(new Unit(Unit.Form.VOLUME, 1));
    return new Archive(
        file,
        List.of(
            new Column(port, edges, each.apply(Sample::sentBytes), volume, bitsPerSecond / 8),
            new Column("packets", edges, each.apply(Sample::sentPackets), volume, Double.NaN),
            new Column(
                "drops",
                edges,
                each.apply(sample -> sample.dropsCounted() ? sample.dropped() : Double.NaN),
                volume,
                Double.NaN)),
        true);
  }

  /** Returns whether any column's name is that of a port's traffic. */
  public boolean namesTraffic() {
    return columns.stream()
        .anyMatch(
            column ->
                column.counts() == Column.Counts.BYTES && (column.outbound() || column.inbound()));
  }

  /** Returns every link that a choice matches. A table may hold many ports. */
  public List<LinkHistory> links(Choice choice) {
    return chosen(choice.column()).stream().map(column -> link(column, choice)).toList();
  }

  /** Returns the one link that a choice matches. */
  public LinkHistory link(Choice choice) {
    List<Column> chosen = chosen(choice.column());
    if (chosen.size() > 1) {
      throw choose("has several links", chosen);
    }
    return link(chosen.get(0), choice);
  }

  private List<Column> chosen(String wanted) {
    List<Column> traffic =
        columns.stream().filter(column -> column.counts() == Column.Counts.BYTES).toList();
    if (!wanted.isEmpty()) {
      String lower = wanted.toLowerCase(Locale.ROOT);
      return Stream.of(
              columns.stream().filter(column -> column.name().equalsIgnoreCase(wanted)),
              traffic.stream()
                  .filter(
                      column ->
                          (lower.equals("in") && column.inbound())
                              || (lower.equals("out") && column.outbound())),
              traffic.stream()
                  .filter(column -> column.name().toLowerCase(Locale.ROOT).contains(lower)))
          .map(found -> ratesFirst(found.toList()))
          .filter(found -> !found.isEmpty())
          .findFirst()
          .orElseThrow(() -> choose("has no column '" + wanted + "'", columns));
    }
    List<Column> outbound = ratesFirst(traffic.stream().filter(Column::outbound).toList());
    if (outbound.isEmpty() && traffic.size() != 1) {
      throw choose(
          "has no column that is plainly the outbound traffic",
          traffic.isEmpty() ? columns : traffic);
    }
    return outbound.isEmpty() ? traffic : outbound;
  }

  /**
   * PRTG gives each channel as a volume and as a speed. The speed is right even where coverage is
   * partial.
   */
  private static List<Column> ratesFirst(List<Column> found) {
    return found.stream()
        .filter(
            column ->
                found.stream()
                    .noneMatch(
                        other ->
                            !other.name().equals(column.name())
                                && other
                                    .name()
                                    .equalsIgnoreCase(
                                        column.name().replaceAll("(?i)volume", "speed"))))
        .toList();
  }

  private BadInputException choose(String problem, List<Column> choices) {
    return new BadInputException(
        file
            + ": "
            + problem
            + ": give --column with one of "
            + choices.stream()
                .limit(30)
                .map(column -> "'" + column.name() + "'")
                .collect(Collectors.joining(", "))
            + (choices.size() > 30 ? " and others" : ""));
  }

  private LinkHistory link(Column bytes, Choice choice) {
    Unit unit =
        choice
            .unit()
            .or(bytes::unit)
            .or(
                () ->
                    bytes.namesBytes() && bytes.rises()
                        ? Optional.of(Unit.COUNTER)
                        : Optional.empty())
            .orElseThrow(
                () ->
                    new BadInputException(
                        file
                            + ": the unit of '"
                            + bytes.name()
                            + "' cannot be known: give --unit with "
                            + Unit.CHOICES));
    double[] amounts = bytes.amounts(unit);
    if (Arrays.stream(amounts).noneMatch(Double::isFinite)) {
      throw new BadInputException(
          file + ": '" + bytes.name() + "' has no interval whose traffic is known");
    }
    return new LinkHistory(
        bytes.name(),
        bytes.edges(),
        amounts,
        beside(bytes, Column.Counts.PACKETS, unit),
        beside(bytes, Column.Counts.DROPS, unit),
        bytes.most() < NO_LIMIT ? 8 * bytes.most() * unit.scale() : Double.NaN,
        dated);
  }

  /**
   * Returns the sum of the columns that count something else of the same link and direction, or
   * none.
   */
  private double[] beside(Column bytes, Column.Counts what, Unit unit) {
    List<Column> same =
        columns.stream()
            .filter(
                column ->
                    column.edges().equals(bytes.edges()) && column.inbound() == bytes.inbound())
            .toList();
    // In a table of many ports, nothing says which packets go with which bytes.
    if (ratesFirst(
                same.stream()
                    .filter(
                        column ->
                            column.counts() == Column.Counts.BYTES
                                && column.outbound() == bytes.outbound())
                    .toList())
            .size()
        > 1) {
      return new double[0];
    }
    return ratesFirst(
            same.stream()
                .filter(column -> column.counts() == what && !column.partOfPackets())
                .toList())
        .stream()
        .filter(column -> Arrays.stream(column.values()).anyMatch(Double::isFinite))
        .map(column -> column.amounts(new Unit(column.unit().orElse(unit).form(), 1)))
        .reduce(
            (sum, more) ->
                IntStream.range(0, sum.length)
                    .mapToDouble(k -> sum[k] + (Double.isNaN(more[k]) ? 0 : more[k]))
                    .toArray())
        .orElse(new double[0]);
  }
}
