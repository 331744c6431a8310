package org.queuecast.forecast.load;

import java.util.function.DoubleBinaryOperator;
import org.queuecast.fit.Snapshot;

/**
 * One way to predict a load. To add one, implement this and list it in {@code Predictors}. Its
 * weight is stored under its name, so the others keep theirs.
 */
public interface LoadPredictor {
  /** Returns a name that never changes. */
  String name();

  /** Returns its starting weight, where 1 is usual. */
  default double prior() {
    return 1;
  }

  /** Returns whether it has state of its own. If not, it is shown no load and is not stored. */
  default boolean learns() {
    return true;
  }

  /** Takes the load of the interval that has just ended. */
  default void observe(double end, double seconds, double bitsPerSecond) {}

  /** Returns the bits a second between two times, or NaN if it cannot tell. It changes nothing. */
  double predict(double from, double to);

  /** Saves or restores what it has learnt. */
  default void visit(Snapshot snapshot) {}

  /** Returns a predictor that only reads what others keep. */
  static LoadPredictor of(String name, double prior, DoubleBinaryOperator predict) {
    return new Reader(name, prior, predict);
  }

  /** A predictor with no state of its own. */
  record Reader(String name, double prior, DoubleBinaryOperator function) implements LoadPredictor {
    @Override
    public boolean learns() {
      return false;
    }

    @Override
    public double predict(double from, double to) {
      return function.applyAsDouble(from, to);
    }
  }
}
