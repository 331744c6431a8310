package org.queuecast.agent.sink.alert;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Glob;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;

/**
 * When to alert.
 *
 * @param name the alert's name
 * @param when the figure to watch, as kind.field, or {@link #SILENCE}
 * @param horizonSeconds for a forecast or a score, the nearest horizon to this is used
 * @param above whether high values are the bad ones
 * @param threshold the value beyond which the alert fires
 * @param clear the value at which it resolves
 * @param holdSeconds how long the value must stay beyond the threshold first
 * @param severity a label for receivers
 * @param queues the queues that it covers
 */
public record Rule(
    String name,
    String when,
    double horizonSeconds,
    boolean above,
    double threshold,
    double clear,
    double holdSeconds,
    String severity,
    Glob queues) {
  /** The seconds that a source is overdue with its answer. */
  public static final String SILENCE = "source.silence";

  /** A skill from fewer outcomes is mostly luck. */
  private static final double LEAST_OUTCOMES = 100;

  private static final Glob ALL = new Glob("*");

  /** The rules that apply unless the config turns them off. */
  public static final List<Rule> DEFAULTS =
      List.of(
          new Rule(
              "LossLikely", "forecast.loss_probability", 10, true, 0.7, 0.4, 2, "warning", ALL),
          new Rule("DelayHigh", "forecast.delay_mean", 10, true, 0.1, 0.05, 10, "warning", ALL),
          new Rule("SkillLost", "score.skill", 1, false, -0.1, -0.03, 300, "info", ALL),
          new Rule("SourceSilent", SILENCE, 0, true, 30, 1, 0, "critical", ALL));

  /** Reads a rule from the config. */
  public static Rule read(Node node) {
    node.allow("name when horizon above below clear for severity queues");
    String when = node.get("when").text();
    List<String> figures =
        Stream.concat(
                Stream.of(SILENCE),
                Arrays.stream(Kind.values())
                    .flatMap(
                        kind -> kind.fields().stream().map(field -> kind.label() + "." + field)))
            .toList();
    if (!figures.contains(when)) {
      List<String> near =
          figures.stream()
              .filter(figure -> figure.startsWith(when.split("\\.", 2)[0] + "."))
              .toList();
      throw node.get("when")
          .error(
              "'"
                  + when
                  + "' is no figure; use one of "
                  + String.join(", ", near.isEmpty() ? figures : near));
    }
    boolean above = node.get("above").present();
    if (above == node.get("below").present()) {
      throw node.error("give either 'above' or 'below'");
    }
    Function<String, Double> value =
        text ->
            text.endsWith("%")
                ? Units.number(text.replace("%", "")) / 100
                : text.matches(".*\\d *(m?s|m|h)") ? Units.secondsOrZero(text) : Units.number(text);
    double threshold = node.get(above ? "above" : "below").as(value);
    double clear =
        node.get("clear").as(value, threshold + (above ? -0.2 : 0.2) * Math.abs(threshold));
    if (above ? clear > threshold : clear < threshold) {
      throw node.get("clear").error("must lie on the good side of the threshold");
    }
    return new Rule(
        node.get("name").text(),
        when,
        node.get("horizon").as(Units::seconds, 10.0),
        above,
        threshold,
        clear,
        node.get("for").as(Units::secondsOrZero, 0.0),
        node.get("severity").text("warning"),
        new Glob(node.get("queues").text("*")));
  }

  /** Returns the series that this rule judges: that of the nearest horizon, or else the worst. */
  @Nullable Series judged(Report report) {
    Series chosen = null;
    double best = Double.POSITIVE_INFINITY;
    int horizon = 0;
    for (Series series : report.series()) {
      if (!watches(series.kind())) {
        continue;
      }
      // Scores come in the order of the forecasts, which follow the measurement.
      double distance =
          series.kind() == Kind.FORECAST || series.kind() == Kind.SCORE
              ? Math.abs(Math.log(report.series().get(++horizon).get(0) / horizonSeconds))
              : above ? -value(series) : value(series);
      if (distance < best) {
        best = distance;
        chosen = series;
      }
    }
    return chosen;
  }

  /**
   * Returns the figure. It is NaN where it says too little to alert on: a young score, or a queue
   * that is only inferred.
   */
  double value(Series series) {
    boolean young = series.kind() == Kind.SCORE && series.get("outcomes") < LEAST_OUTCOMES;
    boolean inferred =
        series.kind() == Kind.FORECAST
            && series.get("inferred") > 0
            && (when.contains("queue_") || when.contains("delay_"));
    return young || inferred ? Double.NaN : series.get(when.substring(when.indexOf('.') + 1));
  }

  private boolean watches(Kind kind) {
    return when.indexOf('.') == kind.label().length() && when.startsWith(kind.label());
  }

  /** Returns the message: which queue, what is expected, how soon and how sure. */
  String describe(Report report, Series series) {
    String fact =
        when
            + (series.tags().isEmpty() ? "" : " " + series.tags())
            + " is "
            + Words.rounded(value(series), 3)
            + ", "
            + (above ? "above " : "below ")
            + Words.rounded(threshold, 3);
    if (series.kind() == Kind.SCORE) {
      return report.id()
          + ": forecasts have lost their skill against a moving average ("
          + fact
          + ")";
    }
    if (series.kind() != Kind.FORECAST) {
      return report.id() + ": " + fact;
    }
    String outlook =
        String.format(
            "%s: %s chance of packet loss within %s, about %s packets",
            report.id(),
            Words.percent(series.get("loss_probability")),
            Words.duration(series.get("horizon_seconds")),
            Words.count(series.get("expected_losses")));
    String delay =
        series.get("inferred") > 0
            ? "; inferred from slow counters"
            : "; delay about "
                + Words.duration(series.get("delay_mean"))
                + ", and 95% sure under "
                + Words.duration(series.get("delay_p95"));
    return outlook
        + delay
        + (series.get("incomplete") > 0 ? "; the source missed packets" : "")
        + (when.endsWith(".loss_probability") ? "" : " (" + fact + ")");
  }
}
