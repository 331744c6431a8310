package org.queuecast.forecast.load;

/** Predicts a level that moves a share of the way to each week's load, by their ratio. */
record ExponentialSmoothing(double share) implements LoadPredictor<double[]> {
  @Override
  public String name() {
    return "smoothing-" + share;
  }

  @Override
  public double predict(double[] weeks) {
    double level = Math.log(weeks[0]);
    for (double load : weeks) {
      level += share * (Math.log(load) - level);
    }
    return Math.exp(level);
  }
}
