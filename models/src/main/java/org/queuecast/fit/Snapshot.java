package org.queuecast.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Carries learnt state to or from a map of named arrays. A class lists its state once, and that
 * serves both directions. A name that is missing or has another length leaves the state as it is,
 * so that snapshots outlive changes to the model.
 */
public final class Snapshot {
  /** A double holds so many 16-bit codes exactly. */
  private static final int CODES_PER_DOUBLE = 3;

  private final Map<String, double[]> arrays;
  private final String prefix;
  private final boolean restoring;

  private Snapshot(Map<String, double[]> arrays, String prefix, boolean restoring) {
    this.arrays = arrays;
    this.prefix = prefix;
    this.restoring = restoring;
  }

  /** Returns a snapshot that writes state into the map. */
  public static Snapshot into(Map<String, double[]> arrays) {
    return new Snapshot(arrays, "", false);
  }

  /** Returns a snapshot that reads state from the map. */
  public static Snapshot from(Map<String, double[]> arrays) {
    return new Snapshot(arrays, "", true);
  }

  /** Returns the part of this snapshot that belongs to one component. */
  public Snapshot part(String name) {
    return new Snapshot(arrays, prefix + name + ".", restoring);
  }

  /** Saves or restores an array in place. */
  public void array(String name, double[] values) {
    if (!restoring) {
      arrays.put(prefix + name, values.clone());
      return;
    }
    double[] saved = arrays.get(prefix + name);
    if (saved != null && saved.length == values.length) {
      System.arraycopy(saved, 0, values, 0, values.length);
    }
  }

  /** Saves or restores an array of floats in place. */
  public void array(String name, float[] values) {
    float[] saved = list(name, values);
    if (restoring && saved.length == values.length) {
      System.arraycopy(saved, 0, values, 0, values.length);
    }
  }

  /** Saves floats of any number, or returns the saved ones. */
  public float[] list(String name, float[] values) {
    if (!restoring) {
      double[] wide = new double[values.length];
      for (int k = 0; k < values.length; k++) {
        wide[k] = values[k];
      }
      list(name, wide);
      return values;
    }
    double[] saved = arrays.get(prefix + name);
    if (saved == null) {
      return values;
    }
    float[] narrow = new float[saved.length];
    for (int k = 0; k < saved.length; k++) {
      narrow[k] = (float) saved[k];
    }
    return narrow;
  }

  /**
   * Saves or restores floats of which only the first are in memory, because the others are still
   * zero. It returns what should now be in memory, which is a multiple of {@code unit}.
   */
  public float[] leading(String name, float[] values, int unit, int length) {
    if (!restoring) {
      if (values.length > 0) {
        list(name, Arrays.copyOf(values, length));
      }
      return values;
    }
    float[] saved = list(name, values);
    int used = saved.length;
    while (used > 0 && saved[used - 1] == 0) {
      used--;
    }
    return saved.length == length ? Arrays.copyOf(saved, (used + unit - 1) / unit * unit) : values;
  }

  /** Saves 16-bit codes of any number, or returns the saved ones, padded to a multiple of three. */
  public char[] codes(String name, char[] codes) {
    double[] packed =
        new double[restoring ? 0 : (codes.length + CODES_PER_DOUBLE - 1) / CODES_PER_DOUBLE];
    for (int k = 0; !restoring && k < codes.length; k++) {
      packed[k / CODES_PER_DOUBLE] += (double) ((long) codes[k] << shift(k));
    }
    packed = list(name, packed);
    if (!restoring) {
      return codes;
    }
    char[] saved = new char[CODES_PER_DOUBLE * packed.length];
    for (int k = 0; k < saved.length; k++) {
      saved[k] = (char) ((long) packed[k / CODES_PER_DOUBLE] >> shift(k));
    }
    return saved;
  }

  private static int shift(int code) {
    return Character.SIZE * (code % CODES_PER_DOUBLE);
  }

  /** Returns whether it is being restored from, and has a positive number under a name. */
  public boolean holds(String name) {
    return restoring && value(name, 0) > 0;
  }

  /** Returns whether state is being read from it. */
  public boolean restoring() {
    return restoring;
  }

  /** Saves or restores a number, and returns what it should now be. */
  public double value(String name, double value) {
    double[] box = list(name, new double[] {value});
    return box.length == 1 ? box[0] : value;
  }

  /** Saves an array of any length, or returns the saved one. */
  public double[] list(String name, double[] values) {
    if (!restoring) {
      arrays.put(prefix + name, values);
    }
    return arrays.getOrDefault(prefix + name, values);
  }

  /** Copies learnt state from one component to another of its kind. */
  public static void copy(Consumer<Snapshot> source, Consumer<Snapshot> target) {
    Map<String, double[]> state = new HashMap<>();
    source.accept(into(state));
    target.accept(from(state));
  }
}
