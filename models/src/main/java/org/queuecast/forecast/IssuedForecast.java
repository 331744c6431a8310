package org.queuecast.forecast;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.queuecast.forecast.calibration.Calibrator;
import org.queuecast.forecast.calibration.Harm;
import org.queuecast.forecast.load.ErrorDistribution;
import org.queuecast.forecast.load.LoadForecaster;
import org.queuecast.forecast.load.LoadStage;

/**
 * All that is needed to learn from a forecast: its parts, and what the baselines said beside it.
 */
final class IssuedForecast {
  private static final Harm[] HARMS = Harm.values();

  final LoadStage.Prediction load;
  final Map<Harm, Calibrator.Prediction> harms = new EnumMap<>(Harm.class);
  final Map<Harm, float[]> baselines = new EnumMap<>(Harm.class);
  float[] loadBaselines = {};
  double queueP95;

  IssuedForecast(LoadStage.Prediction load) {
    this.load = load;
  }

  /**
   * Returns it as one array, since dozens wait on every queue. A harm with no parts is left out.
   */
  float[] pack() {
    Cursor out = new Cursor(new float[Cursor.USUAL_LENGTH]);
    write(load.mean(), out);
    write(load.peak(), out);
    out.put(loadBaselines).put(queueP95);
    for (Harm harm : HARMS) {
      Calibrator.Prediction made = requireNonNull(harms.get(harm));
      out.put(made.parts());
      if (made.parts().length > 0) {
        out.put(made.features()).put(made.model()).put(made.value());
        out.put(requireNonNull(baselines.get(harm)));
      }
    }
    return Arrays.copyOf(out.values, out.at);
  }

  static IssuedForecast unpack(float[] packed) {
    Cursor in = new Cursor(packed);
    IssuedForecast read = new IssuedForecast(new LoadStage.Prediction(readLoad(in), readLoad(in)));
    read.loadBaselines = in.array();
    read.queueP95 = in.next();
    for (Harm harm : HARMS) {
      float[] parts = in.array();
      if (parts.length > 0) {
        read.harms.put(harm, new Calibrator.Prediction(parts, in.array(), in.next(), in.next()));
        read.baselines.put(harm, in.array());
      }
    }
    return read;
  }

  private static void write(LoadForecaster.Prediction made, Cursor out) {
    ErrorDistribution.Estimate estimate = made.estimate();
    out.put(made.parts()).put(made.value());
    out.put(estimate.unit()).put(estimate.root()).put(estimate.size()).put(estimate.features());
  }

  private static LoadForecaster.Prediction readLoad(Cursor in) {
    return new LoadForecaster.Prediction(
        in.array(),
        in.next(),
        new ErrorDistribution.Estimate(in.next(), in.next(), in.next(), in.array()));
  }

  /** A place in packed values. An array is packed as its length, and then its values. */
  private static final class Cursor {
    static final int USUAL_LENGTH = 192;

    float[] values;
    int at;

    Cursor(float[] values) {
      this.values = values;
    }

    private void reserve(int more) {
      values = at + more <= values.length ? values : Arrays.copyOf(values, 2 * (at + more));
    }

    Cursor put(double value) {
      reserve(1);
      values[at++] = (float) value;
      return this;
    }

    Cursor put(float[] array) {
      put(array.length).reserve(array.length);
      System.arraycopy(array, 0, values, at, array.length);
      at += array.length;
      return this;
    }

    float next() {
      return values[at++];
    }

    float[] array() {
      int length = (int) next();
      at += length;
      return Arrays.copyOfRange(values, at - length, at);
    }
  }
}
