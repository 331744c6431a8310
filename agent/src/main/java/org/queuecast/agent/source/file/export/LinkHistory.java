package org.queuecast.agent.source.file.export;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;
import org.queuecast.agent.sample.Counters;
import org.queuecast.agent.source.Speeds;
import org.queuecast.sample.Sample;

/** One link's past, from another tool. */
public final class LinkHistory {
  private final String column;
  private final Column.Edges edges;
  private final double[] bytes;
  private final double[] packets;
  private final double[] drops;
  private final double statedBitsPerSecond;
  private final boolean dated;
  private final int[] known;
  private final double peak;

  /** Takes the amounts in each row. Packets and drops are empty if they were not counted. */
  LinkHistory(
      String column,
      Column.Edges edges,
      double[] bytes,
      double[] packets,
      double[] drops,
      double statedBitsPerSecond,
      boolean dated) {
    this.column = column;
    this.edges = edges;
    this.bytes = bytes;
    this.packets = packets;
    this.drops = drops;
    this.statedBitsPerSecond = statedBitsPerSecond;
    this.dated = dated;
    known =
        IntStream.range(0, bytes.length)
            .filter(k -> Double.isFinite(bytes[k]) && seconds(k) > 0)
            .toArray();
    peak = known.length == 0 ? 0 : peakRate();
  }

  /** Returns the name of the column that it came from. */
  public String column() {
    return column;
  }

  /** Returns the start of its first interval in seconds since 1970, or NaN. */
  public double epochSeconds() {
    return dated ? edges.starts()[known[0]] : Double.NaN;
  }

  /** Returns the length of its newest intervals, which are the finest. */
  public double stepSeconds() {
    double[] last =
        Arrays.stream(known, Math.max(0, known.length - 9), known.length)
            .mapToDouble(this::seconds)
            .sorted()
            .toArray();
    return last[last.length / 2];
  }

  /** Returns whether the file counts drops. */
  public boolean countsDrops() {
    return drops.length > 0;
  }

  /** Returns the link's rate if the file states one that its traffic keeps within, or else NaN. */
  public double statedRate() {
    return statedBitsPerSecond >= 0.9 * peak ? statedBitsPerSecond : Double.NaN;
  }

  /** Returns the least usual port speed that carries its traffic. */
  public double guessedRate() {
    return Speeds.above(peak);
  }

  /** One reading in a thousand may be a glitch. */
  private double peakRate() {
    double[] rates = Arrays.stream(known).mapToDouble(k -> 8 * bytes[k] / seconds(k)).toArray();
    return new KthSelector().select(rates, null, rates.length - 1 - rates.length / 1000);
  }

  private double seconds(int row) {
    return edges.ends()[row] - edges.starts()[row];
  }

  /**
   * Gives each known interval as a sample, in seconds since the first. What lies between them is a
   * gap, and so is a reading of many times the link, or than any other.
   */
  public void samples(double linkBitsPerSecond, Consumer<Sample> out) {
    Counters counters = new Counters();
    double origin = edges.starts()[known[0]];
    double step = stepSeconds();
    double impossible = 10 * Math.max(linkBitsPerSecond, peak);
    for (int k : known) {
      if (8 * bytes[k] / seconds(k) > impossible) {
        continue;
      }
      boolean counted =
          packets.length > 0 && packets[k] * 20 <= bytes[k] && packets[k] * 65_536 >= bytes[k];
      boolean dropsKnown = drops.length > 0 && Double.isFinite(drops[k]);
      out.accept(
          counters
              .next(
                  edges.ends()[k] - origin,
                  seconds(k),
                  counted ? packets[k] : bytes[k] / counters.packetBytes(),
                  bytes[k],
                  dropsKnown ? drops[k] : 0,
                  Double.NaN,
                  Double.NaN)
              // An old archive's long means hide the load at which the drops happened.
              .dropsCounted(dropsKnown && seconds(k) <= 2 * step));
    }
  }
}
