package org.queuecast.fit;

import java.util.Arrays;
import org.queuecast.sample.Sample;

/** The last few samples, reduced to what the phase models learn from. */
final class Block {
  static final int CAPACITY = 64;

  /** Parts of the buffer in which traffic may behave differently, as TCP does near full. */
  static final int ZONES = 4;

  /** Bounds of the load bins, as shares of the link: wide when light, narrow around saturation. */
  private static final double[] EDGES = {
    0, 0.0005, 0.001, 0.002, 0.004, 0.008, 0.016, 0.03, 0.06, 0.1, 0.15, 0.21, 0.28, 0.36, 0.45,
    0.55, 0.66, 0.78, 0.88, 0.95, 1.05, 1.12, 1.22, 1.35, 1.55, 1.8, 2.2, 2.8, 3.8, 5.5, 9
  };

  static final int BINS = EDGES.length + 1;

  final byte[] bin = new byte[CAPACITY];
  final byte[] zone = new byte[CAPACITY];
  final double[] seconds = new double[CAPACITY];
  final double[] packets = new double[CAPACITY];
  final double[] bytes = new double[CAPACITY];
  final float[] dropped = new float[CAPACITY];

  int size;

  static int zoneOf(double fill) {
    return fill >= 0.8 ? 3 : fill >= 0.4 ? 2 : fill >= 0.08 ? 1 : 0;
  }

  void add(Sample sample, double load, double fillBefore) {
    int found = Arrays.binarySearch(EDGES, load);
    bin[size] = (byte) (found >= 0 ? found : -found - 1);
    zone[size] = (byte) zoneOf(fillBefore);
    seconds[size] = sample.duration();
    packets[size] = sample.offeredPackets();
    bytes[size] = sample.offeredBytes();
    dropped[size] = (float) sample.dropped();
    size++;
  }
}
