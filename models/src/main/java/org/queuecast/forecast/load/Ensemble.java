package org.queuecast.forecast.load;

import java.util.List;
import org.queuecast.forecast.mix.Ablation;
import org.queuecast.forecast.mix.Mixer;

/**
 * Predictors that are mixed together. Every queue mixes the same ones, so they share this, and
 * until their first outcome also a mixer.
 */
record Ensemble<K>(List<LoadPredictor<K>> predictors, Mixer.Members members, Mixer untaught) {
  /** The mixer's trust in each predictor's own record. */
  private static final double PULL = 4;

  /** Where the mixer starts to discount one-off events. */
  private static final double OUTLIER = 3;

  /** Returns an ensemble. At least one of its predictors must always be able to tell. */
  static <K> Ensemble<K> of(List<LoadPredictor<K>> predictors) {
    Mixer.Members members =
        new Mixer.Members(
            predictors.stream().map(LoadPredictor::name).toList(),
            predictors.stream().mapToDouble(LoadPredictor::prior).toArray(),
            PULL,
            OUTLIER);
    return new Ensemble<>(predictors, members, new Mixer(members));
  }

  Ensemble<K> without(Ablation ablation) {
    return members.names().stream().allMatch(ablation::keeps)
        ? this
        : of(predictors.stream().filter(each -> ablation.keeps(each.name())).toList());
  }

  /** Returns what each predictor says. */
  float[] predict(K known) {
    float[] parts = new float[predictors.size()];
    for (int k = 0; k < parts.length; k++) {
      parts[k] = (float) predictors.get(k).predict(known);
    }
    return parts;
  }
}
