package org.queuecast.agent.sink.alert;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;

/**
 * How a rule would have done on a trace, beside the utilisation threshold that raises as many
 * alarms.
 *
 * <p>An episode is harm after a whole horizon without any: for the default rules a congested step,
 * and else any drop. It is caught if the alarm was already on. An alarm is false if no harm comes
 * from its start until a horizon after its end.
 */
public final class Backtest implements Consumer<Report> {
  /** An hour without harm ends an episode, however long the horizon. */
  private static final double QUIET_SECONDS = 3600;

  /**
   * One alarm's record.
   *
   * @param rule what raised it
   * @param alarms how often
   * @param episodes the loss episodes in the trace
   * @param caught those that it foresaw
   * @param falseAlarms the alarms that no drop followed
   * @param medianWarningSeconds the median time from alarm to first drop, over the last thousand
   *     caught
   * @param shareOfTime how much of the time it was on
   */
  public record Result(
      String rule,
      int alarms,
      int episodes,
      int caught,
      int falseAlarms,
      double medianWarningSeconds,
      double shareOfTime) {}

  private final class Tally {
    final Rule rule;
    final Trigger trigger = new Trigger(false);
    final DescriptiveStatistics warnings = new DescriptiveStatistics(1000);
    double raisedAt = Double.NaN;
    double endedAt;
    boolean justified = true;
    int alarms;
    int justifiedAlarms;
    int caught;
    int stepsOn;

    Tally(Rule rule) {
      this.rule = rule;
    }

    void step(double time, double value, boolean dropped, boolean episode) {
      boolean on = !Double.isNaN(raisedAt);
      if (dropped && !justified && (on || time - endedAt <= horizon)) {
        justified = true;
        justifiedAlarms++;
      }
      if (episode && on) {
        caught++;
        warnings.addValue(time - raisedAt);
      }
      boolean firing = trigger.update(rule, time, value);
      if (firing && !on) {
        raisedAt = time;
        alarms++;
        justified = false;
      } else if (on && !firing) {
        raisedAt = Double.NaN;
        endedAt = time;
      }
      stepsOn += firing ? 1 : 0;
    }

    Result result() {
      return new Result(
          rule.name(),
          alarms,
          episodes,
          caught,
          alarms - justifiedAlarms,
          warnings.getPercentile(50),
          stepsOn / (double) Math.max(1, steps));
    }
  }

  private final Tally own;
  private final List<Tally> rivals = new ArrayList<>();
  private double horizon;
  private double utilisation;
  private double lastDrop = Double.NEGATIVE_INFINITY;
  private int episodes;
  private int steps;

  /** Starts a backtest. The rivals have the rule's hold time, on a moving average of the load. */
  public Backtest(Rule rule) {
    own = new Tally(rule);
    horizon = rule.horizonSeconds();
    for (int percent = 2; percent <= 150; percent += 2) {
      double level = percent / 100.0;
      rivals.add(
          new Tally(
              new Rule(
                  "utilisation above " + percent + "%",
                  "queue.load",
                  horizon,
                  true,
                  level,
                  0.8 * level,
                  rule.holdSeconds(),
                  "",
                  rule.queues(),
                  Concern.FIGURE)));
    }
  }

  /** Returns whether a rule is about what traffic does, and so can be backtested. */
  public static boolean covers(Rule rule) {
    return rule.when().matches("(forecast|queue)\\..*|risk.(harm_soon|congestion_ahead)");
  }

  @Override
  public void accept(Report report) {
    Series judged = own.rule.judged(report);
    if (judged != null && judged.kind() != Kind.QUEUE) {
      horizon = report.forecast(own.rule.horizonSeconds()).orElseThrow().get("horizon_seconds");
    }
    double seconds = report.measured().get("seconds");
    if (seconds > 0) {
      utilisation +=
          (report.measured().get("load") - utilisation)
              * seconds
              / (seconds + Math.min(QUIET_SECONDS, horizon) / 2);
    }
    boolean dropped = own.rule.concern().cameTrue(report);
    boolean episode = dropped && report.time() - lastDrop > Math.min(QUIET_SECONDS, horizon) + 1e-6;
    lastDrop = dropped ? report.time() : lastDrop;
    episodes += episode ? 1 : 0;
    steps++;
    own.step(
        report.time(),
        judged == null ? Double.NaN : own.rule.value(report, judged),
        dropped,
        episode);
    for (Tally rival : rivals) {
      rival.step(report.time(), utilisation, dropped, episode);
    }
  }

  /** Returns the rule's record. */
  public Result result() {
    return own.result();
  }

  /**
   * Returns the record of the threshold whose number of alarms is nearest the rule's; of those, the
   * one on for as long.
   */
  public Result rival() {
    return rivals.stream()
        .min(
            Comparator.<Tally>comparingInt(rival -> Math.abs(rival.alarms - own.alarms))
                .thenComparingInt(rival -> Math.abs(rival.stepsOn - own.stepsOn)))
        .orElseThrow()
        .result();
  }
}
