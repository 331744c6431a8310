package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;

/** Moving averages of load, drops and queue at time scales around one horizon. */
final class Recent {
  /** The time scales, in horizons. */
  private static final double[] SCALES = {0.08, 0.3, 1.2, 5, 20, 80};

  static final int COUNT = SCALES.length;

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

  void observe(
      double seconds,
      double newLoad,
      double newPacketLoad,
      double drops,
      double newFill,
      double usual) {
    age += seconds;
    for (int k = 0; k < COUNT; k++) {
      double share = seconds / Math.min(age, seconds + SCALES[k] * horizon);
      load[k] += share * (newLoad - load[k]) + 1e-30;
      dropsPerSecond[k] += share * (drops / seconds - dropsPerSecond[k]) + 1e-30;
      fill[k] += share * (newFill - fill[k]) + 1e-30;
      packetLoad[k] += share * (newPacketLoad - packetLoad[k]) + 1e-30;
      usualLoad[k] += share * (usual - usualLoad[k]) + 1e-30;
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
