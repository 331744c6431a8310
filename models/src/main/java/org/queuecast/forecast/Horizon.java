package org.queuecast.forecast;

import org.queuecast.fit.Snapshot;

/** Forecasts at one horizon, and learns from each forecast once its horizon has passed. */
sealed interface Horizon permits NearHorizon, FarHorizon {
  /** Returns a forecast from the end of the last sample. */
  Forecast forecast(double time, boolean incomplete);

  Score score();

  void visit(Snapshot snapshot);
}
