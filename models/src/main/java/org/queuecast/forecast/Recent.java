package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;
import org.queuecast.sample.Sample;

/** Moving averages of load, drops and queue at time scales around one horizon. */
final class Recent {
  /** The time scales, in horizons. */
  private static final double[] SCALES = {0.08, 0.3, 1.2, 5, 20, 80};

  static final int COUNT = SCALES.length;

  /** The fastest scale, those of a third of a horizon, of about one, of five, and the slowest. */
  static final int FASTEST = 0;

  static final int SHORT = 1;

  static final int HORIZON = 2;
  static final int LONG = 3;
  static final int SLOWEST = COUNT - 1;

  final double[] load = new double[COUNT];
  final double[] dropsPerSecond = new double[COUNT];

  /** The load if every packet had the mean size. Counts are less noisy than bytes. */
  final double[] packetLoad = new double[COUNT];

  final double[] fill = new double[COUNT];

  /** The usual load at the times of day that each average covers. */
  final double[] usualLoad = new double[COUNT];

  private final double horizon;
  private double age;

  Recent(double horizon) {
    this.horizon = horizon;
  }

  /** What a sample amounts to, as shares of the link and of the buffer. Filled in place. */
  static final class Loads {
    double bytes;
    double packets;
    double fill;

    /** The usual load at this time of day. */
    double usual;
  }

  void observe(Sample sample, Loads now) {
    double seconds = sample.duration();
    age += seconds;
    for (int k = 0; k < COUNT; k++) {
      double share = seconds / Math.min(age, seconds + SCALES[k] * horizon);
      load[k] += share * (now.bytes - load[k]) + 1e-30;
      dropsPerSecond[k] += share * (sample.dropped() / seconds - dropsPerSecond[k]) + 1e-30;
      fill[k] += share * (now.fill - fill[k]) + 1e-30;
      packetLoad[k] += share * (now.packets - packetLoad[k]) + 1e-30;
      usualLoad[k] += share * (now.usual - usualLoad[k]) + 1e-30;
    }
  }

  void visit(Snapshot snapshot) {
    snapshot.array("load", load);
    snapshot.array("drops", dropsPerSecond);
    snapshot.array("packetLoad", packetLoad);
    snapshot.array("fill", fill);
    snapshot.array("usual", usualLoad);
    age = snapshot.value("age", age);
  }
}
