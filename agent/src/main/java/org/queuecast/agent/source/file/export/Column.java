package org.queuecast.agent.source.file.export;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One series of a history file.
 *
 * @param name its name in the file
 * @param edges when each value's interval starts and ends, in seconds, oldest first
 * @param values the values; NaN where one is not known
 * @param unit what they are, if the file says
 * @param most the highest rate that the file allows it, or NaN
 */
@SuppressWarnings("ArrayRecordComponent")
record Column(String name, Edges edges, double[] values, Optional<Unit> unit, double most) {
  private static final Pattern WORD = Pattern.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\\d+");

  /** The intervals of the rows, which the columns of one table share. */
  record Edges(double[] starts, double[] ends) {}

  /** What a column counts, by its name. */
  enum Counts {
    BYTES,
    PACKETS,
    DROPS,
    OTHER
  }

  /** Returns the words of its name, in lower case. LibreNMS and MRTG run theirs together. */
  private String words() {
    String spaced =
        name.replaceAll(
                "(?i)^(in|out)(?=octets|errors|discards|n?ucast|broadcast|multicast|unknown)",
                "$1 ")
            .replaceAll("(?i)if[ _]?(hc)?[ _]?(in|out)(?=[a-z]{5})", " $2 ")
            .replaceAll("^ds0$", "in")
            .replaceAll("^ds1$", "out");
    return WORD.matcher(spaced)
        .results()
        .map(word -> word.group().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(" ", " ", " "));
  }

  boolean outbound() {
    return words()
        .matches(
            ".* (out|outbound|outgoing|output|egress|tx|transmit|transmitted|sent|upload|networkout)"
                + " .*");
  }

  boolean inbound() {
    return !outbound()
        && words()
            .matches(
                ".* (in|inbound|incoming|input|ingress|rx|recv|receive|received|download|networkin)"
                    + " .*");
  }

  Counts counts() {
    String words = words();
    if (words.matches(
            ".*(error| err |downtime|coverage|unknown|collision| speed | status |index).*")
        && !words.contains(" traffic ")) {
      return Counts.OTHER;
    }
    return words.matches(".*(discard|drop).*")
        ? Counts.DROPS
        : words.matches(".*(pkts|packets| pps ).*") ? Counts.PACKETS : Counts.BYTES;
  }

  /** Returns whether it counts a part of the packets that another column already holds. */
  boolean partOfPackets() {
    return words().matches(".*(broadcast|multicast).*");
  }

  /** Returns whether its name says that it counts bytes. */
  boolean namesBytes() {
    return words().matches(".*(octets|bytes| traffic ).*") || name.matches("ds[01]");
  }

  /** Returns whether its values rise and all but never fall, as a counter's do. */
  boolean rises() {
    double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
    long rises = IntStream.range(1, known.length).filter(k -> known[k] > known[k - 1]).count();
    long falls = IntStream.range(1, known.length).filter(k -> known[k] < known[k - 1]).count();
    return rises > 0 && falls * 10 < rises;
  }

  /** Returns what each row's interval holds, in a unit; NaN where that is not known. */
  double[] amounts(Unit in) {
    double[] amounts = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      double amount =
          switch (in.form()) {
            case RATE -> values[k] * (edges.ends[k] - edges.starts[k]);
            case VOLUME -> values[k];
            case COUNTER -> k > 0 && edges.starts[k] == edges.ends[k - 1] ? growth(k) : Double.NaN;
          };
      amounts[k] = amount >= 0 ? amount * in.scale() : Double.NaN;
    }
    return amounts;
  }

  /**
   * A counter that comes back from a fall to where it was had been misread. One that wraps at 32
   * bits goes on.
   */
  private double growth(int k) {
    double growth = values[k] - values[k - 1];
    boolean wrapped =
        growth < 0
            && values[k] > 0
            && values[k - 1] < 0x1p32
            && values[k - 1] > 0.75 * 0x1p32
            && values[k] < 0.25 * 0x1p32;
    boolean spike =
        k + 1 < values.length && values[k + 1] < values[k] && values[k + 1] >= values[k - 1];
    int low = k - 1;
    while (low > 0 && low > k - 100 && values[low - 1] == values[low]) {
      low--;
    }
    boolean cameBack =
        low > 0
            && values[low - 1] > values[low]
            && values[k] >= values[low - 1]
            && !(values[low - 1] < 0x1p32 && values[low] > 0);
    return spike || cameBack ? Double.NaN : wrapped ? growth + 0x1p32 : growth;
  }
}
