package org.queuecast.forecast;

/**
 * The queueing model's figures for one horizon. Filled in place, so that a forecast allocates
 * nothing on the way.
 */
final class Outcome {
  double lossProbability;
  double losses;
  double queueMean;
  double queueP95;

  /** The chance of a full buffer at the horizon's end, and in the long run at that load. */
  double full;

  double stableFull;
}
