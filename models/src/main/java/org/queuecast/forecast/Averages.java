package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;

/** Moving averages of one quantity, from its newest value to its mean over all time. */
final class Averages {
  /** The half-lives, in a unit that the caller gives. */
  private static final double[] HALF_LIVES = {0.2, 1, 4, 16, 64, 256, 4096};

  /** The index of an average over the last few steps, and of one over the last day or so. */
  static final int RECENT = 2;

  static final int USUAL = 5;

  static final int COUNT = HALF_LIVES.length;

  private final float[] means = new float[COUNT];
  private double age;

  /** Takes a value that held for so many units of time. */
  void add(double value, double units) {
    age += units;
    for (int k = 0; k < COUNT; k++) {
      double rate = Math.log(2) / HALF_LIVES[k];
      means[k] +=
          (float) ((value - means[k]) * Math.expm1(-rate * units) / Math.expm1(-rate * age))
              + 1e-25f;
    }
  }

  double get(int k) {
    return means[k];
  }

  void visit(Snapshot snapshot) {
    snapshot.array("means", means);
    age = snapshot.value("age", age);
  }

  double age() {
    return age;
  }
}
