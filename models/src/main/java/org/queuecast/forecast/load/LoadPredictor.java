package org.queuecast.forecast.load;

import java.util.function.ToDoubleFunction;

/**
 * One way to predict a load. To add one, implement this and list it in {@link Predictors}. Its
 * weight is stored under its name, so the others keep theirs. One instance serves every queue, so
 * it keeps no state.
 *
 * @param <K> what is known when it is asked
 */
interface LoadPredictor<K> {
  /** Returns a name that never changes. */
  String name();

  /** Returns its starting weight, where 1 is usual. */
  default double prior() {
    return 1;
  }

  /** Returns the bits a second, or NaN if it cannot tell. */
  double predict(K known);

  /** Returns a predictor that is a formula. */
  static <K> LoadPredictor<K> of(String name, double prior, ToDoubleFunction<K> formula) {
    return new Formula<>(name, prior, formula);
  }

  /** A predictor that needs no class of its own. */
  record Formula<K>(String name, double prior, ToDoubleFunction<K> formula)
      implements LoadPredictor<K> {
    @Override
    public double predict(K known) {
      return formula.applyAsDouble(known);
    }
  }
}
