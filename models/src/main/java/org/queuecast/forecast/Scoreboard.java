package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;

/**
 * The squared errors of our forecast of one quantity, of the model's own, and of each rival. A
 * rival is compared only on the outcomes that it had the history for, so its warm-up is no lead of
 * ours.
 */
final class Scoreboard {
  /** A rival whose mean squared error is smaller had nothing to get wrong. */
  private static final double NOTHING = 1e-6;

  /** A rival counts once it has forecast this share of the outcomes that are remembered. */
  private static final double LEAST_SHARE = 0.2;

  private final float[] outcomes = new float[Queries.COUNT];
  private final float[] rivals = new float[Queries.COUNT];
  private final float[] ours = new float[Queries.COUNT];
  private final float[] model = new float[Queries.COUNT];

  /** Scores an outcome. A rival that made no forecast is NaN. */
  void learn(double forecast, double modelled, float[] others, double outcome, Lesson lesson) {
    for (int k = 0; k < rivals.length; k++) {
      if (!Float.isNaN(others[k])) {
        add(outcomes, k, 1, lesson);
        add(rivals, k, others[k] - outcome, lesson);
        add(ours, k, forecast - outcome, lesson);
        add(model, k, modelled - outcome, lesson);
      }
    }
  }

  private static void add(float[] squares, int k, double error, Lesson lesson) {
    squares[k] = (float) (lesson.keep() * squares[k] + lesson.weight() * error * error + 1e-25);
  }

  double skill() {
    return skillOf(ours);
  }

  double modelSkill() {
    return skillOf(model);
  }

  private double skillOf(float[] errors) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < rivals.length; k++) {
      if (outcomes[k] > LEAST_SHARE * outcomes[0]) {
        least =
            Math.min(
                least, rivals[k] > NOTHING * outcomes[k] ? 1 - errors[k] / rivals[k] : Double.NaN);
      }
    }
    return outcomes[0] > 0 ? least : Double.NaN;
  }

  void visit(Snapshot snapshot) {
    snapshot.array("outcomes", outcomes);
    snapshot.array("rivals", rivals);
    snapshot.array("ours", ours);
    snapshot.array("model", model);
  }
}
