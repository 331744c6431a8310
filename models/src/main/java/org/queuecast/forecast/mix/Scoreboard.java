package org.queuecast.forecast.mix;

import java.util.Arrays;
import org.queuecast.fit.Snapshot;

/**
 * The squared errors of our forecast of one quantity, of the model's own, and of each baseline. A
 * baseline is compared only on the outcomes that it had the history for, so its warm-up is no lead
 * of ours.
 */
public final class Scoreboard {
  /** A baseline whose mean squared error is smaller had nothing to get wrong. */
  private static final double NOTHING = 1e-6;

  /** A baseline counts once it has forecast this share of the outcomes that are remembered. */
  private static final double LEAST_SHARE = 0.2;

  /** The sums that are kept for each baseline. */
  private static final int OUTCOMES = 0;

  private static final int BASELINE = 1;
  private static final int OURS = 2;
  private static final int MODEL = 3;
  private static final int SUMS = 4;

  private static final float[] NONE = {};

  private final int length;

  /** It reaches only as far as the last baseline that has made a forecast. */
  private float[] sums = NONE;

  /** Creates a scoreboard for so many baselines. */
  public Scoreboard(int baselines) {
    length = SUMS * baselines;
  }

  /** Scores an outcome. A baseline that made no forecast is NaN. */
  public void learn(
      double forecast, double modelled, float[] baselines, double outcome, Discount discount) {
    for (int k = baselines.length - 1; k >= 0; k--) {
      if (!Float.isNaN(baselines[k])) {
        if (SUMS * k >= sums.length) {
          sums = Arrays.copyOf(sums, SUMS * (k + 1));
        }
        add(SUMS * k + OUTCOMES, 1, discount);
        add(SUMS * k + BASELINE, baselines[k] - outcome, discount);
        add(SUMS * k + OURS, forecast - outcome, discount);
        add(SUMS * k + MODEL, modelled - outcome, discount);
      }
    }
  }

  private void add(int at, double error, Discount discount) {
    sums[at] =
        (float)
            (discount.keep() * sums[at]
                + discount.weight() * Math.min(1e30, error * error)
                + 1e-25);
  }

  /** Returns our skill against the best baseline, or NaN. */
  public double skill() {
    return skillOf(OURS);
  }

  /** Returns that of the model alone. */
  public double modelSkill() {
    return skillOf(MODEL);
  }

  private double skillOf(int whose) {
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < sums.length; at += SUMS) {
      if (sums[at + OUTCOMES] > LEAST_SHARE * sums[OUTCOMES]) {
        boolean erred = sums[at + BASELINE] > NOTHING * sums[at + OUTCOMES];
        least = Math.min(least, erred ? 1 - sums[at + whose] / sums[at + BASELINE] : Double.NaN);
      }
    }
    return sums.length > 0 && sums[OUTCOMES] > 0 ? least : Double.NaN;
  }

  /** Saves or restores the sums. */
  public void visit(Snapshot snapshot) {
    sums = snapshot.leading("sums", sums, SUMS, length);
  }
}
