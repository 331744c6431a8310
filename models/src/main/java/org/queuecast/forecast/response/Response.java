package org.queuecast.forecast.response;

/** The queueing model's figures for one horizon. */
public final class Response {
  public double lossProbability;
  public double congestion;
  public double losses;
  public double queueMean;
  public double queueP95;

  /** The chance of a full buffer at the horizon's end, and in the long run at that load. */
  public double full;

  public double stableFull;
}
