package org.queuecast.forecast;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Deque;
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
    FloatBuffer issued = FloatBuffer.allocate(floats);
    all.forEach(each -> issued.put(each.issued));
    double[] savedSums = snapshot.list("sums", sums);
    float[] savedIssued = snapshot.list("issued", issued.array());
    if (snapshot.restoring()) {
      all.clear();
      restore(DoubleBuffer.wrap(savedSums), FloatBuffer.wrap(savedIssued), all);
    }
  }

  private static void restore(DoubleBuffer sums, FloatBuffer issued, Deque<PendingForecast> all) {
    while (sums.hasRemaining()) {
      PendingForecast read = new PendingForecast(sums.get(), new float[(int) sums.get()]);
      issued.get(read.issued);
      read.seconds = sums.get();
      read.bits = sums.get();
      read.highest = sums.get();
      read.dropped = sums.get();
      read.congested = sums.get() > 0;
      all.add(read);
    }
  }
}
