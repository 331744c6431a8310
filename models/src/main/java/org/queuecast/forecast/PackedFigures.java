package org.queuecast.forecast;

import java.util.Arrays;

/**
 * Figures in 16-bit codes, written or read in turn. A single figure keeps the digits of a float.
 * Those of an array keep their distance from a centre, to 0.4% of that distance: what is learnt
 * from rival forecasts is how they differ.
 */
final class PackedFigures {
  private static final int USUAL_LENGTH = 96;
  private static final int HALF = 1 << (Character.SIZE - 1);

  private char[] codes;
  private int at;

  /** Starts writing. */
  PackedFigures() {
    this(new char[USUAL_LENGTH], 0);
  }

  /** Starts reading. */
  PackedFigures(char[] codes, int from) {
    this.codes = codes;
    at = from;
  }

  private void putCode(int code) {
    codes = at < codes.length ? codes : Arrays.copyOf(codes, 2 * at);
    codes[at++] = (char) code;
  }

  /** Writes a flag, and returns it. */
  boolean putFlag(boolean flag) {
    putCode(flag ? 1 : 0);
    return flag;
  }

  boolean flag() {
    return codes[at++] != 0;
  }

  void put(double figure) {
    int bits = Float.floatToIntBits((float) figure);
    putCode(bits >>> Character.SIZE);
    putCode(bits);
  }

  float next() {
    return Float.intBitsToFloat(codes[at++] << Character.SIZE | codes[at++]);
  }

  void putAround(double centre, float[] figures) {
    putCode(figures.length);
    for (float figure : figures) {
      putCode((Float.floatToIntBits(figure - (float) centre) + HALF) >>> Character.SIZE);
    }
  }

  float[] around(double centre) {
    float[] figures = new float[codes[at++]];
    for (int k = 0; k < figures.length; k++) {
      figures[k] = (float) centre + Float.intBitsToFloat(codes[at++] << Character.SIZE);
    }
    return figures;
  }

  /** Writes figures around the first of them, so that those which equal it stay exact. */
  void putAlike(float[] figures) {
    float centre = figures.length > 0 ? figures[0] : 0;
    put(centre);
    putAround(centre, figures);
  }

  float[] alike() {
    return around(next());
  }

  /** Returns what was written. */
  char[] codes() {
    return Arrays.copyOf(codes, at);
  }
}
