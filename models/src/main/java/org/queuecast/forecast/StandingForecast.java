package org.queuecast.forecast;

/**
 * A horizon's newest forecast, for as long as it stands. It is overwritten in place: an object that
 * lives from one poll to the next is the costliest kind of garbage.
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
  private double lossProbability;
  private double expectedLosses;
  private double queueMean;
  private double queueP95;
  private double delayMeanSeconds;
  private double delayP95Seconds;
  private double load;
  private double congestionRate;
  private double stableCongestionRate;
  private double modelLossProbability;
  private double modelExpectedLosses;
  private double modelQueueMean;
  private double loadP05;
  private double loadP95;
  private double peakLoad;
  private double congestionProbability;

  /** Takes a forecast that was made at a time and a load. */
  void set(Forecast forecast, double time, double presentBitsPerSecond) {
    stands = true;
    madeAt = time;
    bitsPerSecond = presentBitsPerSecond;
    lossProbability = forecast.lossProbability();
    expectedLosses = forecast.expectedLosses();
    queueMean = forecast.queueMean();
    queueP95 = forecast.queueP95();
    delayMeanSeconds = forecast.delayMeanSeconds();
    delayP95Seconds = forecast.delayP95Seconds();
    load = forecast.load();
    congestionRate = forecast.congestionRate();
    stableCongestionRate = forecast.stableCongestionRate();
    modelLossProbability = forecast.modelLossProbability();
    modelExpectedLosses = forecast.modelExpectedLosses();
    modelQueueMean = forecast.modelQueueMean();
    loadP05 = forecast.loadP05();
    loadP95 = forecast.loadP95();
    peakLoad = forecast.peakLoad();
    congestionProbability = forecast.congestionProbability();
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
