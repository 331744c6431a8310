package org.queuecast.forecast.load;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.Baselines;
import org.queuecast.forecast.history.LoadHistory.Figure;
import org.queuecast.forecast.history.MovingAverages;
import org.queuecast.forecast.history.QueueHistory;
import org.queuecast.forecast.history.SameHours;
import org.queuecast.forecast.mix.Ablation;
import org.queuecast.forecast.mix.Discount;
import org.queuecast.forecast.mix.Scoreboard;

/** Forecasts the mean load over one horizon, and that of its busiest step, in bits a second. */
public final class LoadStage {
  /** The horizons over which the usual ratio of peak to mean is averaged. */
  private static final double RATIO_MEMORY = 20;

  private static final Baselines BASELINES =
      new Baselines(Figure.LOAD, bits -> bits, Double.MAX_VALUE);

  /** The two forecasts. At a short horizon the peak has no predictors of its own. */
  public record Prediction(LoadForecaster.Prediction mean, LoadForecaster.Prediction peak) {}

  public final MovingAverages recent = new MovingAverages();
  public final Scoreboard scores;
  private final Ensemble<Conditions> ofMean;
  private final Ensemble<Conditions> ofPeak;
  private final LoadForecaster mean;
  private final @Nullable LoadForecaster peak;
  private double peaks = 1;
  private double means = 1;
  private double scored;
  private double covered;

  /** Creates the stage of a long horizon, or of a short one. */
  public LoadStage(boolean far, Ablation ablation) {
    scores = new Scoreboard(Baselines.count(far));
    ofMean = (far ? Predictors.HOURS : Predictors.SECONDS).without(ablation);
    ofPeak = far ? Predictors.PEAK.without(ablation) : Predictors.PEAK;
    mean = new LoadForecaster(ofMean);
    peak = far ? new LoadForecaster(ofPeak) : null;
  }

  private double peakRatio() {
    return (peaks + 1) / (means + 1);
  }

  /** Predicts a horizon, given its hours on past days and what the traffic's phases expect. */
  public Prediction predict(SameHours.Span days, double phases) {
    double present = recent.get(MovingAverages.FAST);
    double usual = recent.get(MovingAverages.USUAL);
    double ratio = peakRatio();
    LoadForecaster.Prediction made =
        mean.predict(ofMean.predict(new Conditions(recent, days, phases, ratio)), present, usual);
    return new Prediction(
        made,
        peak == null
            ? new LoadForecaster.Prediction(new float[0], ratio * made.value(), made.estimate())
            : peak.predict(
                ofPeak.predict(new Conditions(recent, days, made.value(), ratio)),
                ratio * present,
                ratio * usual));
  }

  /** Returns the 5th percentile of the mean load. */
  public double low(Prediction made) {
    return mean.errors().low(made.mean.estimate());
  }

  /** Returns its 95th percentile. */
  public double high(Prediction made) {
    return mean.errors().high(made.mean.estimate());
  }

  /** Returns the mean of a function of the peak, over what the peak may turn out to be. */
  public double overPeak(Prediction made, DoubleUnaryOperator function) {
    return peak == null
        ? function.applyAsDouble(made.peak.value())
        : peak.expect(made.peak, function);
  }

  /** Returns what the baselines forecast now. */
  public float[] baselines(QueueHistory history, double horizon) {
    return BASELINES.forecast(recent, history, horizon, peak != null);
  }

  /** Learns from the mean load that came, and from its busiest step. */
  public void learn(
      Prediction made, float[] baselines, double outcome, double highest, Discount discount) {
    scored = discount.keep() * scored + discount.weight();
    boolean inside = mean.errors().covers(made.mean.estimate(), outcome);
    covered += ((inside ? 1 : 0) - covered) * discount.weight() / scored;
    scores.learn(made.mean.value(), made.mean.value(), baselines, outcome, discount);
    mean.learn(made.mean, outcome, discount);
    if (peak != null) {
      peak.learn(made.peak, highest, discount);
    }
    peaks += discount.weight() * (highest - peaks / RATIO_MEMORY);
    means += discount.weight() * (outcome - means / RATIO_MEMORY);
  }

  /** Returns the share of loads that lay within their band, or NaN. */
  public double coverage() {
    return scored > 0 ? covered : Double.NaN;
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    recent.visit(snapshot.part("recentLoad"));
    scores.visit(snapshot.part("loadScores"));
    mean.visit(snapshot.part("load"));
    if (peak != null) {
      peak.visit(snapshot.part("peak"));
    }
    peaks = snapshot.value("peaks", peaks);
    means = snapshot.value("means", means);
    scored = snapshot.value("bandScored", scored);
    covered = snapshot.value("bandCovered", covered);
  }

  /**
   * Returns a number that changes with the list of predictors, whose figures a prediction holds in
   * order.
   */
  public int layout() {
    return 31 * ofMean.members().names().hashCode() + ofPeak.members().names().hashCode();
  }
}
