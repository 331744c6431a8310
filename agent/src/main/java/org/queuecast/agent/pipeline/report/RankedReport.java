package org.queuecast.agent.pipeline.report;

/**
 * A queue's present state, with what places it in the fleet. That is worked out when the state is
 * made, so that ranking a large fleet need not read every forecast again.
 *
 * @param report the newest report, with the newest scores, fit and outlook
 * @param risk the mean chance of congestion over the horizons, so that near ranks above far
 * @param filling a key that sorts the links that fill soonest first
 */
public record RankedReport(Report report, double risk, double filling) {
  private static final int CHANCE = Kind.FORECAST.fields().indexOf("congestion_probability");

  /** A link with no outlook comes after all that have one. */
  private static final double NO_OUTLOOK = 1e7;

  /** Returns the standing of a state. */
  public static RankedReport of(Report state) {
    double sum = 0;
    int horizons = 0;
    for (Series series : state.series()) {
      if (series.kind() == Kind.FORECAST) {
        sum += series.get(CHANCE);
        horizons++;
      }
    }
    return new RankedReport(
        state,
        sum / Math.max(1, horizons),
        state.first(Kind.OUTLOOK).map(Verdicts::fillingRank).orElse(NO_OUTLOOK));
  }
}
