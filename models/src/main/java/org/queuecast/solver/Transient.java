package org.queuecast.solver;

/**
 * What a chain does up to one time, from every start state. States are {@code level * phases +
 * phase}.
 */
public final class Transient {
  /** For each reward and start state, the reward's mean at the time. */
  public final double[][] at;

  /** For each reward and start state, the reward's mean integral up to the time. */
  public final double[][] until;

  /** For each start state, the chance of a losing event by the time. */
  public final double[] anyLoss;

  /** Creates a table of zeros. */
  public Transient(int rewards, int states) {
    at = new double[rewards][states];
    until = new double[rewards][states];
    anyLoss = new double[states];
  }

  /**
   * Returns whether every entry is within a relative tolerance, or the noise floor, of the other's.
   */
  public boolean agreesWith(Transient other, double tolerance) {
    boolean agrees = close(anyLoss, other.anyLoss, tolerance);
    for (int r = 0; r < at.length; r++) {
      agrees &= close(at[r], other.at[r], tolerance) && close(until[r], other.until[r], tolerance);
    }
    return agrees;
  }

  private static boolean close(double[] a, double[] b, double tolerance) {
    double largest = 0;
    for (double value : a) {
      largest = Math.max(largest, Math.abs(value));
    }
    double floor = Math.max(1e-10 * largest, 1e-12);
    for (int k = 0; k < a.length; k++) {
      if (Math.abs(a[k] - b[k]) > tolerance * Math.abs(a[k]) + floor) {
        return false;
      }
    }
    return true;
  }
}
