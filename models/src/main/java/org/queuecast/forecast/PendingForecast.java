package org.queuecast.forecast;

import java.util.Arrays;
import java.util.Deque;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.Step;

/** A forecast that waits for its outcome, and what has been measured of that. */
final class PendingForecast {
  private static final int SUMS = 7;

  final double madeAt;

  /** The {@link IssuedForecast}, packed. */
  final float[] issued;

  double seconds;
  double bits;
  double highest;
  double dropped;
  boolean congested;

  PendingForecast(double madeAt, float[] issued) {
    this.madeAt = madeAt;
    this.issued = issued;
  }

  /** Takes an interval, and the step that it ended, if any. */
  void observe(Step interval, @Nullable Step step) {
    seconds += interval.seconds;
    bits += interval.bitsPerSecond() * interval.seconds;
    dropped += interval.dropped;
    if (step != null) {
      highest = Math.max(highest, step.highest);
      congested |= step.congested;
    }
  }

  /** Saves or restores all that wait. One may wait for a day. */
  static void visit(Snapshot snapshot, Deque<PendingForecast> all) {
    double[] sums = new double[SUMS * all.size()];
    int at = 0;
    int floats = 0;
    for (PendingForecast each : all) {
      double[] own = {
        each.madeAt,
        each.issued.length,
        each.seconds,
        each.bits,
        each.highest,
        each.dropped,
        each.congested ? 1 : 0
      };
      System.arraycopy(own, 0, sums, SUMS * at++, SUMS);
      floats += each.issued.length;
    }
    float[] issued = new float[floats];
    int filled = 0;
    for (PendingForecast each : all) {
      System.arraycopy(each.issued, 0, issued, filled, each.issued.length);
      filled += each.issued.length;
    }
    double[] savedSums = snapshot.list("sums", sums);
    float[] savedIssued = snapshot.list("issued", issued);
    if (snapshot.restoring()) {
      all.clear();
      restore(Arrays.stream(savedSums).iterator(), savedIssued, all);
    }
  }

  private static void restore(
      PrimitiveIterator.OfDouble sums, float[] issued, Deque<PendingForecast> all) {
    for (int from = 0; sums.hasNext(); from += all.getLast().issued.length) {
      PendingForecast read =
          new PendingForecast(
              sums.nextDouble(), Arrays.copyOfRange(issued, from, from + (int) sums.nextDouble()));
      read.seconds = sums.nextDouble();
      read.bits = sums.nextDouble();
      read.highest = sums.nextDouble();
      read.dropped = sums.nextDouble();
      read.congested = sums.nextDouble() > 0;
      all.add(read);
    }
  }
}
