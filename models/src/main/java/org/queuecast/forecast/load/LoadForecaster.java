package org.queuecast.forecast.load;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.mix.Ablation;
import org.queuecast.forecast.mix.Discount;
import org.queuecast.forecast.mix.Mixer;

/**
 * Mixes predictors of one load, in bits a second, and learns how far outcomes fall from the mix.
 */
public final class LoadForecaster {
  /**
   * The mixer's trust in each predictor's own record, and where it starts to discount one-off
   * events.
   */
  private static final double PULL = 4;

  private static final double OUTLIER = 3;

  /**
   * The share of an expectation that comes from the predictors' own figures, and not from past
   * errors.
   */
  private static final double VOTE = 0.3;

  /**
   * Errors are measured against at least this share of the load, for a link that wakes from
   * idleness.
   */
  private static final double QUIET = 0.1;

  /** Every queue mixes the same predictors, so they share the list. */
  private static final Map<List<String>, Mixer.Members> MEMBERS = new ConcurrentHashMap<>();

  /** A forecast, with what each predictor said. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Prediction(float[] parts, double value, ErrorDistribution.Estimate estimate) {}

  public final ErrorDistribution errors = new ErrorDistribution();
  private final List<LoadPredictor> predictors;
  private final Mixer mixer;
  private final LoadPredictor[] learners;

  /** Creates a forecaster. At least one of its predictors must always be able to tell. */
  public LoadForecaster(List<LoadPredictor> offered, Ablation ablation) {
    predictors = offered.stream().filter(each -> ablation.keeps(each.name())).toList();
    mixer = new Mixer(members(predictors));
    learners = predictors.stream().filter(LoadPredictor::learns).toArray(LoadPredictor[]::new);
  }

  static Mixer.Members members(List<LoadPredictor> predictors) {
    return MEMBERS.computeIfAbsent(
        predictors.stream().map(LoadPredictor::name).toList(),
        names ->
            new Mixer.Members(
                names,
                predictors.stream().mapToDouble(LoadPredictor::prior).toArray(),
                PULL,
                OUTLIER));
  }

  /** Shows each predictor the load of the interval that has just ended. */
  public void observe(double end, double seconds, double bitsPerSecond) {
    for (LoadPredictor predictor : learners) {
      predictor.observe(end, seconds, bitsPerSecond);
    }
  }

  /** Predicts the load between two times, given its present and its usual level. */
  public Prediction predict(double from, double to, double present, double usual) {
    float[] parts = new float[predictors.size()];
    for (int k = 0; k < parts.length; k++) {
      parts[k] = (float) predictors.get(k).predict(from, to);
    }
    double value = mixer.mix(parts);
    double unit = Math.max(usual, QUIET * value) + 1;
    double root = Math.sqrt(value / unit);
    double disagreement = mixer.mean(parts, part -> Math.abs(Math.sqrt(part / unit) - root));
    return new Prediction(parts, value, errors.estimate(value, present, unit, disagreement));
  }

  /** Returns the mean of a function of the load, over what the load may turn out to be. */
  public double expect(Prediction made, DoubleUnaryOperator function) {
    return VOTE * mixer.mean(made.parts, function)
        + (1 - VOTE) * errors.expect(made.estimate, function);
  }

  /** Learns from an outcome. Errors grow with the root of the load, and are measured so. */
  public void learn(Prediction made, double outcome, Discount discount) {
    double usual = Math.max(made.estimate.unit(), QUIET * outcome);
    mixer.learn(made.parts, outcome, usual * Math.sqrt(made.value / usual + QUIET), discount);
    errors.learn(made.estimate, outcome, discount);
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    mixer.visit(snapshot.part("mix"));

    errors.visit(snapshot.part("spread"));
    for (LoadPredictor learner : learners) {
      learner.visit(snapshot.part(learner.name()));
    }
  }

  List<String> names() {
    return mixer.names();
  }
}
