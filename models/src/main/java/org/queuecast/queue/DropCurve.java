package org.queuecast.queue;

import java.util.Arrays;
import org.queuecast.solver.Require;

/**
 * The chance that an arriving packet is dropped, given the queue that it finds. A full buffer
 * always drops.
 */
@FunctionalInterface
public interface DropCurve {
  /** Returns d(n), where n counts the packet in service. */
  double probability(int queue);

  /** Returns the curve that drops only at a full buffer. */
  static DropCurve tail() {
    return queue -> 0;
  }

  /** Returns the curve d(0), d(1), …, which is 1 beyond its last entry. */
  static DropCurve of(double... probabilities) {
    double[] d = Arrays.stream(probabilities).map(p -> Require.probability("drop", p)).toArray();
    return queue -> queue < d.length ? d[queue] : 1;
  }

  /**
   * Returns RED on the instantaneous queue: 0 up to min, rising to the given chance, and 1 from
   * max.
   */
  static DropCurve red(double min, double max, double maxProbability) {
    Require.that(Require.nonNegative("min", min) < max, "max must be above min");
    Require.probability("max_probability", maxProbability);
    return queue -> queue >= max ? 1 : maxProbability * Math.max(0, queue - min) / (max - min);
  }

  /** Returns gentle RED, which goes on rising from max to reach 1 at twice max. */
  static DropCurve gentleRed(double min, double max, double maxProbability) {
    DropCurve red = red(min, max, maxProbability);
    return queue ->
        queue < max
            ? red.probability(queue)
            : Math.min(1, maxProbability + (1 - maxProbability) * (queue - max) / max);
  }

  /**
   * Returns Chydzinski's d(n + p)^q (eq. 54), where d is a parabola from 0 at min to 1 at max (eq.
   * 53).
   */
  static DropCurve power(double min, double max, double p, double q) {
    Require.that(Require.nonNegative("min", min) < max, "max must be above min");
    Require.that(Double.isFinite(p), "p must be a number");
    Require.positive("q", q);
    return queue -> Math.pow(Math.min(1, Math.max(0, queue + p - min) / (max - min)), 2 * q);
  }
}
