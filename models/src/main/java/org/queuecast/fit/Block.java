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

  // The figures of a sample.
  private static final int SECONDS = 0;
  private static final int PACKETS = 1;
  private static final int BYTES = 2;
  private static final int DROPPED = 3;
  private static final int FIGURES = 4;

  /** A young fit learns from short blocks, so room is made for so many samples at a time. */
  private static final int GROWTH = 16;

  /** For each sample, its bin times {@link #ZONES}, plus its zone. */
  private byte[] places = {};

  private float[] figures = {};
  int size;

  static int zoneOf(double fill) {
    return fill >= 0.8 ? 3 : fill >= 0.4 ? 2 : fill >= 0.08 ? 1 : 0;
  }

  void add(Sample sample, double load, double fillBefore) {
    int found = Arrays.binarySearch(EDGES, load);
    if (size == places.length) {
      places = Arrays.copyOf(places, size + GROWTH);
      figures = Arrays.copyOf(figures, FIGURES * places.length);
    }
    places[size] = (byte) ((found >= 0 ? found : -found - 1) * ZONES + zoneOf(fillBefore));
    figures[FIGURES * size + SECONDS] = (float) sample.duration();
    figures[FIGURES * size + PACKETS] = (float) sample.offeredPackets();
    figures[FIGURES * size + BYTES] = (float) sample.offeredBytes();
    figures[FIGURES * size + DROPPED] = (float) sample.dropped();
    size++;
  }

  int bin(int k) {
    return Byte.toUnsignedInt(places[k]) / ZONES;
  }

  int zone(int k) {
    return Byte.toUnsignedInt(places[k]) % ZONES;
  }

  double seconds(int k) {
    return figures[FIGURES * k + SECONDS];
  }

  double packets(int k) {
    return figures[FIGURES * k + PACKETS];
  }

  double bytes(int k) {
    return figures[FIGURES * k + BYTES];
  }

  double dropped(int k) {
    return figures[FIGURES * k + DROPPED];
  }
}
