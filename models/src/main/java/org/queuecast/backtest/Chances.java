package org.queuecast.backtest;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Forecast chances and what came of them, by tenths, which is what a reliability plot shows. */
public final class Chances {
  /** The number of bins. */
  public static final int TENTHS = 10;

  private final int[] counts = new int[TENTHS];
  private final int[] hits = new int[TENTHS];
  private final double[] sums = new double[TENTHS];
  private double squares;

  /** One bin: how many forecasts it holds, their mean, and how often the event came. */
  public record Bin(int forecasts, double forecast, double observed) {}

  void add(double chance, boolean happened) {
    int bin = (int) Math.min(TENTHS - 1, chance * TENTHS);
    counts[bin]++;
    hits[bin] += happened ? 1 : 0;
    sums[bin] += chance;
    squares += Math.pow(chance - (happened ? 1 : 0), 2);
  }

  /** Returns these and others together. */
  public Chances plus(Chances other) {
    Chances both = new Chances();
    Arrays.setAll(both.counts, k -> counts[k] + other.counts[k]);
    Arrays.setAll(both.hits, k -> hits[k] + other.hits[k]);
    Arrays.setAll(both.sums, k -> sums[k] + other.sums[k]);
    both.squares = squares + other.squares;
    return both;
  }

  /** Returns the bins that hold forecasts. */
  public List<Bin> bins() {
    return IntStream.range(0, TENTHS)
        .filter(k -> counts[k] > 0)
        .mapToObj(k -> new Bin(counts[k], sums[k] / counts[k], hits[k] / (double) counts[k]))
        .toList();
  }

  /** Returns Brier's skill against always giving the rate that came, or NaN if all came alike. */
  public double skill() {
    double events = Arrays.stream(hits).sum();
    double rival = events * (1 - events / Arrays.stream(counts).sum());
    return rival > 0 ? 1 - squares / rival : Double.NaN;
  }
}
