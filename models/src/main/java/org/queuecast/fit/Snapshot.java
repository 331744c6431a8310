package org.queuecast.fit;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Carries learnt state to or from a map of named arrays. A class lists its state once, and that
 * serves both directions. A name that is missing or has another length leaves the state as it is,
 * so that snapshots outlive changes to the model.
 */
public final class Snapshot {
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

  /** Returns whether state is being read from it. */
  public boolean restoring() {
    return restoring;
  }

  /** Saves or restores a number, and returns what it should now be. */
  public double value(String name, double value) {
    double[] box = {value};
    array(name, box);
    return box[0];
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
