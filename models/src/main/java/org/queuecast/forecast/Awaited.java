package org.queuecast.forecast;

import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator.OfDouble;
import java.util.stream.DoubleStream;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.FarHorizon.Harm;

/**
 * A long forecast that waits for its outcome, and what has been measured of that. It outlasts a
 * restart, since it may wait for a day.
 */
final class Awaited {
  /** Those that another release saved, with other parts, are passed over. */
  private static final String NAME = "awaited" + LoadForecaster.PARTS + "x" + Queries.COUNT;

  final double madeAt;
  final LoadForecaster.Made load;
  final LoadForecaster.Made peak;
  final float[] queries;
  final Map<Harm, HarmForecaster.Made> harms = new EnumMap<>(Harm.class);
  double queueP95;
  double seconds;
  double bits;
  double highest;
  double dropped;
  boolean congested;

  Awaited(double madeAt, LoadForecaster.Made load, LoadForecaster.Made peak, float[] queries) {
    this.madeAt = madeAt;
    this.load = load;
    this.peak = peak;
    this.queries = queries;
  }

  void observe(Step step) {
    seconds += step.seconds;
    bits += step.bitsPerSecond() * step.seconds;
    highest = Math.max(highest, step.bitsPerSecond());
    dropped += step.dropped;
    congested |= step.congested;
  }

  /** Saves or restores all that wait, as one array. */
  static void visit(Snapshot snapshot, Deque<Awaited> all) {
    DoubleStream.Builder out = DoubleStream.builder();
    all.forEach(each -> each.write(out));
    double[] own = out.build().toArray();
    double[] flat = Arrays.copyOf(own, (int) snapshot.value(NAME + ".length", own.length));
    snapshot.array(NAME, flat);
    if (!Arrays.equals(own, flat)) {
      all.clear();
      for (OfDouble in = Arrays.stream(flat).iterator(); in.hasNext(); ) {
        all.add(read(in));
      }
    }
  }

  private void write(DoubleStream.Builder out) {
    out.add(madeAt);
    for (LoadForecaster.Made made : List.of(load, peak)) {
      write(made.parts(), out)
          .add(made.value())
          .add(made.guess().unit())
          .add(made.guess().root())
          .add(made.guess().size());
      write(made.guess().clues(), out);
    }
    write(queries, out)
        .add(queueP95)
        .add(seconds)
        .add(bits)
        .add(highest)
        .add(dropped)
        .add(congested ? 1 : 0);
    for (Harm harm : Harm.values()) {
      HarmForecaster.Made made = harms.get(harm);
      out.add(made == null ? 0 : 1);
      if (made != null) {
        write(made.rivals(), write(made.parts(), out)).add(made.value());
      }
    }
  }

  private static DoubleStream.Builder write(float[] values, DoubleStream.Builder out) {
    out.add(values.length);
    for (float value : values) {
      out.add(value);
    }
    return out;
  }

  private static Awaited read(OfDouble in) {
    Awaited read = new Awaited(in.nextDouble(), readLoad(in), readLoad(in), floats(in));
    read.queueP95 = in.nextDouble();
    read.seconds = in.nextDouble();
    read.bits = in.nextDouble();
    read.highest = in.nextDouble();
    read.dropped = in.nextDouble();
    read.congested = in.nextDouble() > 0;
    for (Harm harm : Harm.values()) {
      if (in.nextDouble() > 0) {
        read.harms.put(harm, new HarmForecaster.Made(floats(in), floats(in), in.nextDouble()));
      }
    }
    return read;
  }

  private static LoadForecaster.Made readLoad(OfDouble in) {
    return new LoadForecaster.Made(
        floats(in),
        in.nextDouble(),
        new Spread.Guess(in.nextDouble(), in.nextDouble(), in.nextDouble(), floats(in)));
  }

  private static float[] floats(OfDouble in) {
    float[] values = new float[(int) in.nextDouble()];
    for (int k = 0; k < values.length; k++) {
      values[k] = (float) in.nextDouble();
    }
    return values;
  }
}
