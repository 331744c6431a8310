package org.queuecast.agent.advice;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.queuecast.forecast.LoadOutlook;

/** Why congestion is expected. */
public enum Cause {
  /** The same hours were as busy on past days. */
  USUAL_PEAK,
  /** The usual peak has grown into the link. */
  GROWTH,
  /** The load is well above what these hours usually have. */
  UNUSUAL_LOAD,
  /** The link has room on average. */
  BURSTS,
  /** The link is short of room, and there is no past to compare with. */
  LOAD;

  /** A load this many times the usual one is unusual. */
  private static final double UNUSUAL = 1.25;

  /** Under this mean load, it takes bursts to fill a buffer. */
  private static final double ROOM = 0.7;

  /** A past hour within this share of the knee was as good as congested. */
  private static final double NEAR_KNEE = 0.95;

  /** Returns the cause, given the peak load that is expected within so many hours. */
  static Cause of(Optional<LoadOutlook> week, double peak, int hours) {
    double usual = week.map(outlook -> usualPeak(outlook, hours)).orElse(Double.NaN);
    if (peak > UNUSUAL * usual && peak > ROOM / 2) {
      return UNUSUAL_LOAD;
    }
    if (peak < ROOM) {
      return BURSTS;
    }
    if (Double.isNaN(usual)) {
      return LOAD;
    }
    LoadOutlook outlook = week.orElseThrow();
    double monthAgo = usual / (1 + outlook.growthPerMonth());
    return outlook.growthPerMonth() > 2 * outlook.growthError()
            && monthAgo < NEAR_KNEE * outlook.kneeLoad()
        ? GROWTH
        : USUAL_PEAK;
  }

  /**
   * Returns the peak of the same hours a week ago, or on the second busiest day if that is higher.
   */
  private static double usualPeak(LoadOutlook outlook, int hours) {
    double[] days =
        IntStream.range(0, 7)
            .mapToDouble(
                day ->
                    outlook.lastWeek().subList(24 * day, 24 * day + Math.min(24, hours)).stream()
                        .mapToDouble(Double::doubleValue)
                        .filter(Double::isFinite)
                        .max()
                        .orElse(Double.NaN))
            .toArray();
    double[] known = Arrays.stream(days).filter(Double::isFinite).sorted().toArray();
    if (known.length == 0) {
      return Double.NaN;
    }
    double second = known[Math.max(0, known.length - 2)];
    return days[0] > second ? days[0] : second;
  }
}
