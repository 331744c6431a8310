package org.queuecast.forecast;

import java.util.List;

/**
 * A link's next week, its growth, and when it fills. Loads are shares of the link, and what the
 * history is too short to tell is NaN or empty. The growth, the dates and the months come from the
 * same simulated paths, so they agree.
 *
 * @param time the end of the last sample
 * @param linkBitsPerSecond the link's rate
 * @param weeks the weeks that the months ahead rest on; they need four
 * @param busyLoad the 95th percentile of the last week's quarter hours
 * @param kneeLoad the load above which a step is more likely congested than not
 * @param growthPerMonth the growth in 30 days, as far as it is clear: 0.05 is 5%
 * @param growthError the standard error of the measured slope
 * @param daysToFull when the busy load passes the share that counts as full
 * @param lastWeek the measured load of the last 168 hours, which end where the next begin
 * @param hours the next 168 hours; they need a day of history
 * @param months the weeks of the last year and of the next
 * @param ceilingBitsPerSecond a rate under the link's that its traffic presses against, or NaN. A
 *     link at its ceiling is full now.
 */
public record LoadOutlook(
    double time,
    double linkBitsPerSecond,
    int weeks,
    double busyLoad,
    double kneeLoad,
    double growthPerMonth,
    double growthError,
    Days daysToFull,
    List<Double> lastWeek,
    List<Hour> hours,
    Months months,
    double ceilingBitsPerSecond) {
  /**
   * Creates an outlook that says nothing of the months or of a ceiling.
   *
   * @deprecated take one from a {@link Forecaster}, which fills every field. This still works.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // Its annotation would give the library a dependency.
  public LoadOutlook(
      double time,
      double linkBitsPerSecond,
      int weeks,
      double busyLoad,
      double kneeLoad,
      double growthPerMonth,
      double growthError,
      Days daysToFull,
      List<Double> lastWeek,
      List<Hour> hours) {
    this(
        time,
        linkBitsPerSecond,
        weeks,
        busyLoad,
        kneeLoad,
        growthPerMonth,
        growthError,
        daysToFull,
        lastWeek,
        hours,
        new Months(Double.NaN, List.of(), List.of(), Reason.NONE),
        Double.NaN);
  }

  /** Percentiles of a number of days. Each is infinite if it lies over two years away. */
  public record Days(double p10, double p50, double p90) {}

  /**
   * One hour.
   *
   * @param time its start
   * @param load its mean load
   * @param loadP05 the 5th percentile of that
   * @param loadP95 the 95th
   * @param congestionProbability the chance that some step in it is congested
   */
  public record Hour(
      double time, double load, double loadP05, double loadP95, double congestionProbability) {}

  /**
   * The busy load, week by week.
   *
   * @param full the busy load at which the link counts as full
   * @param past that of each past week, oldest first; NaN where it is unknown
   * @param ahead each of the next 52 weeks, or none
   * @param reason what most makes the link likely to fill
   */
  public record Months(double full, List<Double> past, List<Week> ahead, Reason reason) {}

  /**
   * One coming week.
   *
   * @param days how far ahead it ends
   * @param fullProbability the chance that any week until then is full
   * @param busyP10 the 10th percentile of its busy load
   * @param busyP50 the median
   * @param busyP90 the 90th percentile
   */
  public record Week(
      int days, double fullProbability, double busyP10, double busyP50, double busyP90) {}

  /** Why a link may fill. */
  public enum Reason {
    /** It is unlikely to, or too little is known. */
    NONE,
    /** Its load grows steadily. */
    GROWTH,
    /** Its load has lately stepped up. */
    STEP,
    /** Its busy load swings widely from week to week. */
    SWINGS,
    /** It is already close to full. */
    LITTLE_ROOM,
    /** Its traffic presses against a ceiling. */
    CEILING
  }
}
