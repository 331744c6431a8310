package org.queuecast.forecast;

import org.queuecast.fit.DailyPattern;
import org.queuecast.fit.Rhythm;

/**
 * What the regressions of a near horizon see of the recent traffic. Their order is stored state.
 */
final class Clues {
  /** The clues to the mean load, and those that correct the model's figures. */
  static final int OF_LOAD = 5 + Recent.COUNT;

  static final int COUNT = 14 + 2 * Recent.COUNT;

  /** A heavier average says no more about loss. */
  private static final double HEAVIEST_LOAD = 4;

  /** Losses are seen as a multiple of the usual ones, which levels off here. */
  private static final double MOST_LOSSES = 20;

  final Recent recent;
  private final double horizon;
  private final DailyPattern daily;
  private final Rhythm rhythm;

  Clues(double horizon, DailyPattern daily, Rhythm rhythm) {
    this.horizon = horizon;
    this.daily = daily;
    this.rhythm = rhythm;
    recent = new Recent(horizon);
  }

  /**
   * Writes what may correct the phases' own idea of the load: slower levels, trend, time of day.
   */
  void ofLoad(double time, double phasesLoad, double fill, float[] into) {
    int k = 0;
    into[k++] = 1;
    into[k++] = (float) phasesLoad;
    into[k++] = (float) fill;
    into[k++] = (float) rhythm.loadUntil(horizon);
    for (double average : recent.load) {
      into[k++] = (float) (average - phasesLoad);
    }
    double ahead = (daily.usual(time + horizon / 4) + daily.usual(time + 3 * horizon / 4)) / 2;
    into[k] = (float) (Double.isNaN(ahead) ? 0 : ahead - recent.usualLoad[Recent.HORIZON]);
  }

  /** Writes what may correct the model's figures. */
  void ofHarm(Outcome model, double usualLosses, double fill, double ceiling, float[] into) {
    int k = 0;
    into[k++] = 1;
    into[k++] = (float) Corrected.logOdds(model.lossProbability);
    into[k++] = (float) model.lossProbability;
    into[k++] = (float) (model.losses / (usualLosses + model.losses / MOST_LOSSES + 0.1));
    into[k++] = (float) (model.queueMean / ceiling);
    into[k++] = (float) fill;
    into[k++] = (float) Math.sqrt(fill);
    double fillEcho = rhythm.fillAfter(horizon);
    into[k++] = (float) rhythm.loadUntil(horizon);
    into[k++] = (float) fillEcho;
    into[k++] = (float) (fillEcho * Math.sqrt(recent.fill[Recent.LONG]));

    // Many small packets, or few large ones, are more likely chance than a change of phase.
    double doubt = model.queueMean / ceiling * (1 - model.queueMean / ceiling);
    into[k++] = (float) (doubt * (recent.packetLoad[Recent.SHORT] - recent.load[Recent.SHORT]));
    into[k++] = (float) (recent.packetLoad[Recent.HORIZON] - recent.load[Recent.HORIZON]);
    into[k++] = (float) recent.fill[Recent.SHORT];
    into[k++] = (float) recent.fill[Recent.LONG];
    for (int scale = 0; scale < Recent.COUNT; scale++) {
      into[k++] = (float) Math.min(HEAVIEST_LOAD, recent.load[scale]);
      into[k++] = (float) Math.log1p(recent.dropsPerSecond[scale] * horizon);
    }
  }
}
