package org.queuecast.queue;

import org.queuecast.solver.Require;
import org.queuecast.solver.Transient;

/**
 * What a queue does from time 0 to t, for every start. Inversion leaves noise of about 1e-10 of the
 * largest value over all starts; values are clamped to their range.
 */
public final class Outlook {
  private final Admission admission;
  private final Transient table;

  Outlook(Admission admission, Transient table) {
    this.admission = admission;
    this.table = table;
  }

  static int state(Admission admission, int queue, int phase) {
    return Require.between("queue", queue, 0, admission.buffer()) * admission.phases()
        + Require.between("phase", phase, 0, admission.phases() - 1);
  }

  /** Returns the mean number of packets lost in (0, t). */
  public double meanLosses(int queue, int phase) {
    return Math.max(0, table.until[0][state(admission, queue, phase)]);
  }

  /** Returns the packets lost per unit of time at t. */
  public double lossIntensity(int queue, int phase) {
    return Math.max(0, table.at[0][state(admission, queue, phase)]);
  }

  /** Returns the mean queue at t. */
  public double meanQueue(int queue, int phase) {
    return Math.min(admission.buffer(), Math.max(0, table.at[1][state(admission, queue, phase)]));
  }

  /** Returns the chance of at least one loss in (0, t). */
  public double anyLoss(int queue, int phase) {
    return Math.min(1, Math.max(0, table.anyLoss[state(admission, queue, phase)]));
  }
}
