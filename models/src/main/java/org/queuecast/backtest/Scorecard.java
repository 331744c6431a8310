package org.queuecast.backtest;

/** How the forecasts of one link did at one horizon. What was not scored has a count of 0. */
public final class Scorecard {
  public final double horizonSeconds;

  /** The errors of the load, or of the busy load from weeks ahead. */
  public final Errors load = new Errors();

  public final Errors congestion = new Errors();
  public final Errors losses = new Errors();
  public final Errors queue = new Errors();

  /** The chances of congestion, or of being full from weeks ahead. */
  public final Chances chances = new Chances();

  private int inside;

  Scorecard(double horizonSeconds) {
    this.horizonSeconds = horizonSeconds;
  }

  void band(double low, double outcome, double high) {
    inside += low <= outcome && outcome <= high ? 1 : 0;
  }

  /** Returns the share of loads that lay within their band. */
  public double coverage() {
    return inside / (double) load.count();
  }
}
