package org.queuecast.forecast;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.calibration.Calibrator;
import org.queuecast.forecast.calibration.Harm;
import org.queuecast.forecast.history.Step;
import org.queuecast.forecast.load.ErrorDistribution;
import org.queuecast.forecast.load.LoadForecaster;
import org.queuecast.forecast.load.LoadStage;

/** A forecast that waits for its outcome, and what has been measured of that. */
final class PendingForecast {
  final double madeAt;
  final LoadStage.Prediction load;
  final Map<Harm, Calibrator.Prediction> harms = new EnumMap<>(Harm.class);
  final Map<Harm, float[]> baselines = new EnumMap<>(Harm.class);
  float[] loadBaselines = new float[0];
  double queueP95;

  double seconds;
  double bits;
  double highest;
  double dropped;
  boolean congested;

  PendingForecast(double madeAt, LoadStage.Prediction load) {
    this.madeAt = madeAt;
    this.load = load;
  }

  /** Takes an interval, and the step that it ended, if any. */
  void observe(Step interval, @Nullable Step step) {
    seconds += interval.seconds;
    bits += interval.bitsPerSecond() * interval.seconds;
    dropped += interval.dropped;
    if (step != null) {
      highest = Math.max(highest, step.bitsPerSecond());
      congested |= step.congested;
    }
  }

  /** Saves or restores all that wait, as one array under a name. One may wait for a day. */
  static void visit(Snapshot snapshot, String name, Deque<PendingForecast> all) {
    DoubleStream.Builder out = DoubleStream.builder();
    all.forEach(each -> each.write(out));
    double[] own = out.build().toArray();
    double[] saved = snapshot.list(name, own);
    if (!Arrays.equals(own, saved)) {
      all.clear();
      for (PrimitiveIterator.OfDouble in = Arrays.stream(saved).iterator(); in.hasNext(); ) {
        all.add(read(in));
      }
    }
  }

  private void write(DoubleStream.Builder out) {
    out.add(madeAt);
    for (LoadForecaster.Prediction made : List.of(load.mean(), load.peak())) {
      ErrorDistribution.Estimate estimate = made.estimate();
      write(made.parts(), out)
          .add(made.value())
          .add(estimate.unit())
          .add(estimate.root())
          .add(estimate.size());
      write(estimate.features(), out);
    }
    write(loadBaselines, out)
        .add(queueP95)
        .add(seconds)
        .add(bits)
        .add(highest)
        .add(dropped)
        .add(congested ? 1 : 0);
    for (Harm harm : Harm.values()) {
      Calibrator.Prediction made = harms.get(harm);
      out.add(made == null ? 0 : 1);
      if (made != null) {
        write(made.features(), write(made.parts(), out)).add(made.model()).add(made.value());
        write(requireNonNull(baselines.get(harm)), out);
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

  private static PendingForecast read(PrimitiveIterator.OfDouble in) {
    PendingForecast read =
        new PendingForecast(in.nextDouble(), new LoadStage.Prediction(readLoad(in), readLoad(in)));
    read.loadBaselines = floats(in);
    read.queueP95 = in.nextDouble();
    read.seconds = in.nextDouble();
    read.bits = in.nextDouble();
    read.highest = in.nextDouble();
    read.dropped = in.nextDouble();
    read.congested = in.nextDouble() > 0;
    for (Harm harm : Harm.values()) {
      if (in.nextDouble() > 0) {
        read.harms.put(
            harm,
            new Calibrator.Prediction(floats(in), floats(in), in.nextDouble(), in.nextDouble()));
        read.baselines.put(harm, floats(in));
      }
    }
    return read;
  }

  private static LoadForecaster.Prediction readLoad(PrimitiveIterator.OfDouble in) {
    return new LoadForecaster.Prediction(
        floats(in),
        in.nextDouble(),
        new ErrorDistribution.Estimate(
            in.nextDouble(), in.nextDouble(), in.nextDouble(), floats(in)));
  }

  private static float[] floats(PrimitiveIterator.OfDouble in) {
    float[] values = new float[(int) in.nextDouble()];
    for (int k = 0; k < values.length; k++) {
      values[k] = (float) in.nextDouble();
    }
    return values;
  }
}
