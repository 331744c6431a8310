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
}
