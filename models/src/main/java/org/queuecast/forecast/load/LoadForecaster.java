package org.queuecast.forecast.load;

import java.util.function.DoubleUnaryOperator;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.mix.Discount;
import org.queuecast.forecast.mix.Mixer;

/**
 * Mixes predictors of one load, in bits a second, and learns how far outcomes fall from the mix.
 */
public final class LoadForecaster {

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

  /** A forecast, with what each predictor said. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Prediction(float[] parts, double value, ErrorDistribution.Estimate estimate) {}

  private static final ErrorDistribution NO_ERRORS = new ErrorDistribution();

  private final Mixer.Members members;

  /** Until the first outcome, which may be a day away, these are shared with other queues. */
  private ErrorDistribution errors = NO_ERRORS;

  private Mixer mixer;

  LoadForecaster(Ensemble<?> predictors) {
    members = predictors.members();
    mixer = predictors.untaught();
  }

  /** Returns how far outcomes have fallen from the mix so far. */
  ErrorDistribution errors() {
    return errors;
  }

  private void makeRoom() {
    if (errors == NO_ERRORS) {
      errors = new ErrorDistribution();
      mixer = new Mixer(members);
    }
  }

  /** Mixes what the predictors say, given the load's present and its usual level. */
  Prediction predict(float[] parts, double present, double usual) {
    double value = mixer.mix(parts);
    double unit = Math.max(usual, QUIET * value) + 1;
    double root = Math.sqrt(value / unit);
    double disagreement = mixer.mean(parts, part -> Math.abs(Math.sqrt(part / unit) - root));
    return new Prediction(parts, value, errors.estimate(value, present, unit, disagreement));
  }

  /** Returns the mean of a function of the load, over what the load may turn out to be. */
  double expect(Prediction made, DoubleUnaryOperator function) {
    return VOTE * mixer.mean(made.parts, function)
        + (1 - VOTE) * errors.expect(made.estimate, function);
  }

  /** Learns from an outcome. Errors grow with the root of the load, and are measured so. */
  void learn(Prediction made, double outcome, Discount discount) {
    makeRoom();
    double usual = Math.max(made.estimate.unit(), QUIET * outcome);
    mixer.learn(made.parts, outcome, usual * Math.sqrt(made.value / usual + QUIET), discount);
    errors.learn(made.estimate, outcome, discount);
  }

  /** Saves or restores what was learnt. */
  void visit(Snapshot snapshot) {
    if (errors == NO_ERRORS
        && !snapshot.holds("mix.named.evidence")
        && !snapshot.holds("spread.total")) {
      return;
    }
    makeRoom();
    mixer.visit(snapshot.part("mix"));

    errors.visit(snapshot.part("spread"));
  }
}
