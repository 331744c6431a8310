package org.queuecast.forecast.load;

/** Predicts a level that moves a share of the way to each new load, by their ratio. */
final class ExponentialSmoothing implements LoadPredictor {
  private final double share;
  private double level = Double.NaN;

  ExponentialSmoothing(double share) {
    this.share = share;
  }

  @Override
  public String name() {
    return "smoothing-" + share;
  }

  @Override
  public void observe(double end, double seconds, double bitsPerSecond) {
    level = Double.isNaN(level) ? bitsPerSecond : level * Math.pow(bitsPerSecond / level, share);
  }

  @Override
  public double predict(double from, double to) {
    return level;
  }
}
