package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;

/** The squared errors of our forecast of one quantity, of the model's own, and of each rival. */
final class Scoreboard {
  /** A rival whose mean squared error is smaller had nothing to get wrong. */
  private static final double NOTHING = 1e-6;

  private final float[] rivals = new float[Queries.COUNT];
  private double ours;
  private double model;
  private double outcomes;

  /** Scores an outcome. The rivals' forecasts begin at an index. */
  void learn(
      double forecast, double modelled, float[] others, int from, double outcome, Lesson lesson) {
    outcomes = lesson.keep() * outcomes + lesson.weight();
    ours = lesson.keep() * ours + lesson.weight() * Math.pow(forecast - outcome, 2);
    model = lesson.keep() * model + lesson.weight() * Math.pow(modelled - outcome, 2);
    for (int k = 0; k < rivals.length; k++) {
      rivals[k] =
          (float)
              (lesson.keep() * rivals[k]
                  + lesson.weight() * Math.pow(others[from + k] - outcome, 2)
                  + 1e-25);
    }
  }

  double skill() {
    return skillOf(ours);
  }

  double modelSkill() {
    return skillOf(model);
  }

  private double skillOf(double error) {
    double best = Double.POSITIVE_INFINITY;
    for (float rival : rivals) {
      best = Math.min(best, rival);
    }
    return best > NOTHING * outcomes ? 1 - error / best : Double.NaN;
  }

  void visit(Snapshot snapshot) {
    snapshot.array("rivals", rivals);
    ours = snapshot.value("ours", ours);
    model = snapshot.value("model", model);
    outcomes = snapshot.value("outcomes", outcomes);
  }
}
