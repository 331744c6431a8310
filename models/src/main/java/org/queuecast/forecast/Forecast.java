package org.queuecast.forecast;

import org.jspecify.annotations.Nullable;

/**
 * What one queue is expected to do over one horizon.
 *
 * @param horizonSeconds how far ahead
 * @param lossProbability the chance of at least one drop within the horizon
 * @param expectedLosses the mean number of packets dropped within it
 * @param queueMean the mean queue at its end, in packets
 * @param queueP95 the 95th percentile of that queue
 * @param delayMeanSeconds the mean queueing delay at its end
 * @param delayP95Seconds the 95th percentile of that delay
 * @param load the mean offered load within it, as a share of the link
 * @param congestionRate Wang and Huang's chance of a full buffer at its end, with retries, over the
 *     fitted phases
 * @param stableCongestionRate the same in the long run, at that load
 * @param modelLossProbability the queueing model's own chance of a drop, before blending
 * @param modelExpectedLosses the model's own mean drops
 * @param modelQueueMean the model's own mean queue
 * @param incomplete whether the source missed traffic within the last horizon
 * @param loadP05 the 5th percentile of the mean load
 * @param loadP95 its 95th percentile
 * @param peakLoad the load of the busiest step
 * @param congestionProbability the chance that some step within the horizon breaks the {@link
 *     Budget}
 */
public record Forecast(
    double horizonSeconds,
    double lossProbability,
    double expectedLosses,
    double queueMean,
    double queueP95,
    double delayMeanSeconds,
    double delayP95Seconds,
    double load,
    double congestionRate,
    double stableCongestionRate,
    double modelLossProbability,
    double modelExpectedLosses,
    double modelQueueMean,
    boolean incomplete,
    double loadP05,
    double loadP95,
    double peakLoad,
    double congestionProbability) {
  /**
   * Creates a forecast that says nothing of the load's band, its peak, or congestion.
   *
   * @deprecated take one from a {@link Forecaster}, which fills every field. This still works.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // Its annotation would give the library a dependency.
  public Forecast(
      double horizonSeconds,
      double lossProbability,
      double expectedLosses,
      double queueMean,
      double queueP95,
      double delayMeanSeconds,
      double delayP95Seconds,
      double load,
      double congestionRate,
      double stableCongestionRate,
      double modelLossProbability,
      double modelExpectedLosses,
      double modelQueueMean,
      boolean incomplete) {
    this(
        horizonSeconds,
        lossProbability,
        expectedLosses,
        queueMean,
        queueP95,
        delayMeanSeconds,
        delayP95Seconds,
        load,
        congestionRate,
        stableCongestionRate,
        modelLossProbability,
        modelExpectedLosses,
        modelQueueMean,
        incomplete,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        Double.NaN);
  }

  /** The forecast of no time at all. */
  static final Forecast NOTHING =
      new Forecast(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, false, 0, 0, 0, 0);

  /** Returns this forecast with no chance or loss below that of a shorter horizon. */
  Forecast atLeast(@Nullable Forecast shorter, boolean missed) {
    Forecast least = shorter == null ? NOTHING : shorter;
    if (missed == incomplete
        && lossProbability >= least.lossProbability
        && expectedLosses >= least.expectedLosses
        && modelLossProbability >= least.modelLossProbability
        && modelExpectedLosses >= least.modelExpectedLosses
        && congestionProbability >= least.congestionProbability) {
      return this;
    }
    return new Forecast(
        horizonSeconds,
        Math.max(lossProbability, least.lossProbability),
        Math.max(expectedLosses, least.expectedLosses),
        queueMean,
        queueP95,
        delayMeanSeconds,
        delayP95Seconds,
        load,
        congestionRate,
        stableCongestionRate,
        Math.max(modelLossProbability, least.modelLossProbability),
        Math.max(modelExpectedLosses, least.modelExpectedLosses),
        modelQueueMean,
        missed,
        loadP05,
        loadP95,
        peakLoad,
        Math.max(congestionProbability, least.congestionProbability));
  }
}
