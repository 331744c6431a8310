package org.queuecast.forecast;

/**
 * A horizon's newest forecast, for as long as it stands. It is overwritten in place: an object that
 * lives from one poll to the next is the costliest kind of garbage. Its figures keep the seven
 * digits that reports have.
 */
final class StandingForecast {
  /**
   * A long forecast stands for up to this long, unless the load moves by this share of the link.
   */
  private static final double LONGEST_SECONDS = 295;

  private static final double SURPRISING_LOAD = 0.05;

  private boolean stands;
  private double madeAt;
  private double bitsPerSecond;
  private float lossProbability;
  private float expectedLosses;
  private float queueMean;
  private float queueP95;
  private float delayMeanSeconds;
  private float delayP95Seconds;
  private float load;
  private float congestionRate;
  private float stableCongestionRate;
  private float modelLossProbability;
  private float modelExpectedLosses;
  private float modelQueueMean;
  private float loadP05;
  private float loadP95;
  private float peakLoad;
  private float congestionProbability;

  /** Takes a forecast that was made at a time and a load. */
  void set(Forecast forecast, double time, double presentBitsPerSecond) {
    stands = true;
    madeAt = time;
    bitsPerSecond = presentBitsPerSecond;
    lossProbability = (float) forecast.lossProbability();
    expectedLosses = (float) forecast.expectedLosses();
    queueMean = (float) forecast.queueMean();
    queueP95 = (float) forecast.queueP95();
    delayMeanSeconds = (float) forecast.delayMeanSeconds();
    delayP95Seconds = (float) forecast.delayP95Seconds();
    load = (float) forecast.load();
    congestionRate = (float) forecast.congestionRate();
    stableCongestionRate = (float) forecast.stableCongestionRate();
    modelLossProbability = (float) forecast.modelLossProbability();
    modelExpectedLosses = (float) forecast.modelExpectedLosses();
    modelQueueMean = (float) forecast.modelQueueMean();
    loadP05 = (float) forecast.loadP05();
    loadP95 = (float) forecast.loadP95();
    peakLoad = (float) forecast.peakLoad();
    congestionProbability = (float) forecast.congestionProbability();
  }

  boolean stands() {
    return stands;
  }

  /** Returns whether it is too old at a time, or the load has moved too far. */
  boolean outdated(double time, double presentBitsPerSecond, double linkBitsPerSecond) {
    return !(Math.abs(time - madeAt) < LONGEST_SECONDS
        && Math.abs(presentBitsPerSecond - bitsPerSecond) < SURPRISING_LOAD * linkBitsPerSecond);
  }

  void expire() {
    stands = false;
  }

  Forecast get(double horizonSeconds, boolean incomplete) {
    return new Forecast(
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
        loadP05,
        loadP95,
        peakLoad,
        congestionProbability);
  }
}
