package org.queuecast.agent.advice;

import java.util.List;
import java.util.Optional;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.Targets;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Months;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.pipeline.report.Verdicts;
import org.queuecast.agent.sample.Direction;
import org.queuecast.forecast.LoadOutlook;
import org.queuecast.plan.Setting;

/**
 * An alert's message: when, how sure, how bad, why, and what would prevent it.
 *
 * @param text the sentences, without the queue's name
 * @param unusual whether it is news even on a queue that is often congested
 */
public record Explanation(String text, boolean unusual) {
  /** The link should stand this far above the knee of the peak, which is itself only a mean. */
  private static final double HEADROOM = 1.1;

  /** Explains congestion within the horizon that is nearest to one. */
  public static Explanation ofCongestion(Situation now, double horizonSeconds) {
    Report report = now.report();
    Series forecast = report.forecast(horizonSeconds).orElseThrow();
    double horizon = forecast.get("horizon_seconds");
    double chance = forecast.get("congestion_probability");
    boolean present = report.measured().get("congested") > 0;
    double peak =
        horizon < 3600
            ? Math.max(forecast.get("load"), present ? report.measured().get("load") : 0)
            : forecast.get("load_peak");
    Optional<LoadOutlook> week = now.outlook().get();
    int hours = (int) Math.ceil(horizon / 3600);
    double onset = present || horizon < 3600 ? report.time() : onset(week, hours, report.time());
    Cause cause = Cause.of(week, peak, hours);

    String when =
        present
            ? "congested now, losing "
                + Words.percent(
                    report.measured().get("dropped")
                        / Math.max(1, report.measured().get("offered_packets")))
                + " of its packets, with "
                + a(Words.chance(chance))
                + " chance of more within "
                + Words.duration(horizon)
            : Words.chance(chance)
                + " chance of congestion within "
                + Words.duration(horizon)
                + (onset > report.time() ? ", most likely from " + Words.at(onset, "HH:mm z") : "");
    double lost =
        forecast.get("expected_losses") / Math.max(0.05, forecast.get("loss_probability"));
    String howBad =
        "Expect "
            + (horizon < 3600 ? "a load" : "a peak")
            + " of "
            + Words.percent(peak)
            + " of the link"
            + (lost >= 0.5 ? ", and " + Words.packets(lost) + " lost" : "")
            + (report.id().direction() == Direction.INBOUND
                ? ". Inbound drops happen at the far end, so no counter here shows them"
                : "");
    return new Explanation(
        when
            + ". "
            + howBad
            + ". "
            + why(cause, week, onset)
            + ". "
            + (horizon < 3600 && !(forecast.get("inferred") > 0)
                ? fromModel(now)
                : fromKnee(report, week, peak)),
        cause == Cause.UNUSUAL_LOAD);
  }

  private static String a(String chance) {
    return (chance.matches("(8\\d?|1[18])%|[ou].*") ? "an " : "a ") + chance;
  }

  /** Returns the start of the first hour that is half as likely to be congested as the worst. */
  private static double onset(Optional<LoadOutlook> week, int hours, double otherwise) {
    List<LoadOutlook.Hour> next =
        week.map(outlook -> outlook.hours().stream().limit(hours + 1L).toList()).orElse(List.of());
    double worst =
        next.stream().mapToDouble(LoadOutlook.Hour::congestionProbability).max().orElse(0);
    return next.stream()
        .filter(hour -> hour.congestionProbability() >= worst / 2)
        .findFirst()
        .map(LoadOutlook.Hour::time)
        .orElse(otherwise);
  }

  private static String why(Cause cause, Optional<LoadOutlook> week, double onset) {
    int hour = Integer.parseInt(Words.at(onset, "H"));
    String peak =
        (hour < 5 || hour >= 23
                ? "night"
                : hour < 12 ? "morning" : hour < 17 ? "afternoon" : "evening")
            + " peak";
    return switch (cause) {
      case USUAL_PEAK -> "This is the usual " + peak;
      case GROWTH ->
          "The cause is growth: the "
              + peak
              + " rises by "
              + Words.percent(week.orElseThrow().growthPerMonth())
              + " a month";
      case UNUSUAL_LOAD -> "The load is unusually high for this time of day";
      case BURSTS -> "The cause is bursts: on average the link has room";
      case LOAD -> "The link has too little room for its load";
    };
  }

  private static String fromKnee(Report report, Optional<LoadOutlook> week, double peak) {
    double link = report.get(Kind.FIT, "link_bps");
    double knee = Math.min(1, week.map(LoadOutlook::kneeLoad).orElse(1.0));
    double factor = HEADROOM * Math.max(1, peak / knee);
    return "A link of "
        + Words.rate(link * factor)
        + " would prevent it, or moving "
        + Words.rate(link * peak * (1 - 1 / factor))
        + " elsewhere.";
  }

  private static String fromModel(Situation now) {
    Evidence evidence = now.evidence().get();
    if (!(evidence.bitsPerSecond() > 0)) {
      return "It is too early to say which setting would prevent it.";
    }
    if (Senders.of(evidence).elastic()) {
      return "The senders are TCP, which fills any rate. An AQM such as fq_codel would keep the"
          + " delay low.";
    }
    // A queue that was idle for long has a profile far below its present load.
    double least = HEADROOM * now.report().measured().get("offered_bps");
    Sizing sizing =
        new Sizing(
            Study.of(
                evidence,
                Question.ofTarget(Math.max(1e-6, now.report().get(Kind.RISK, "loss_budget"))),
                Optional.empty()));
    double rate =
        Math.max(least, sizing.leastRate().setting().map(Setting::linkBitsPerSecond).orElse(0.0));
    return "A rate of "
        + Words.rate(Math.max(rate, HEADROOM * evidence.linkBitsPerSecond()))
        + " would prevent it, unless the senders are TCP, which fills any rate.";
  }

  /** Explains a delay above the budget. */
  public static Explanation ofDelay(Situation now) {
    Report report = now.report();
    double budget = report.get(Kind.RISK, "delay_budget");
    if (report.measured().get("sent_bytes") == 0 && report.measured().get("queue_packets") > 0) {
      return new Explanation(
          "the queue is stalled: it holds "
              + Words.packets(report.measured().get("queue_packets"))
              + " and has sent nothing for "
              + Words.duration(budget * report.get(Kind.RISK, "delay_share"))
              + ". Look for pause frames, a priority class that starves it, or a hung port.",
          true);
    }
    double fitting = Math.max(2, Math.floor(budget * report.get(Kind.FIT, "service_rate")));
    return new Explanation(
        "packets wait about "
            + Words.duration(budget * report.get(Kind.RISK, "delay_share"))
            + ", against a budget of "
            + Words.duration(budget)
            + ". "
            + (report.get(Kind.RISK, "managed") > 0
                ? "Its AQM is overrun by senders that do not slow down. A rate of "
                    + Words.rate(
                        HEADROOM
                            * Math.max(
                                report.measured().get("offered_bps"),
                                report.get(Kind.FIT, "link_bps")))
                    + " would prevent it."
                : "A queue stands in a buffer that is too deep. An AQM such as fq_codel would"
                    + " prevent it, or a buffer of "
                    + Words.count(fitting)
                    + " packets."),
        false);
  }

  /** Explains a link that will soon be full. */
  public static Explanation ofFilling(Situation now) {
    Report report = now.report();
    Series outlook = report.first(Kind.OUTLOOK).orElseThrow();
    double growth = outlook.get("growth_per_month");

    double year = outlook.get("busy_load") * Math.pow(1 + (growth > 0 ? growth : 0), 365 / 30.0);
    return new Explanation(
        Months.summary(outlook)
            + (outlook.get("days_to_full_p50") > 0
                ? " The likely date is " + Verdicts.ofFilling(outlook, report.time()) + "."
                : "")
            + " Its busy hours take "
            + Words.percent(outlook.get("busy_load"))
            + " of it"
            + (growth > 0.005 ? ", and grow by " + Words.percent(growth) + " a month" : "")
            + (outlook.get("ceiling_bps") > 0
                ? ". Raising the ceiling would prevent it."
                : ". At that growth, a link of "
                    + Words.rate(
                        report.get(Kind.FIT, "link_bps")
                            * Math.max(HEADROOM, year / Targets.USUAL.fullLoad()))
                    + " would last a year."),
        false);
  }

  /** Explains a bundle or a group that would be full without its largest member. */
  public static Explanation ofFailure(Series failure) {
    boolean busy = !Double.isNaN(failure.get("busy_load"));
    return new Explanation(
        failure.get("link_bps") == 0
            ? "it would not survive a failure: only one of its members is up."
            : "it would not survive a failure. Without its largest member it has "
                + Words.rate(failure.get("link_bps"))
                + ", of which "
                + (busy ? "its busy hours" : "its present traffic")
                + " would take "
                + Words.percent(failure.get(busy ? "busy_load" : "load"))
                + ". One more member would prevent it.",
        false);
  }
}
