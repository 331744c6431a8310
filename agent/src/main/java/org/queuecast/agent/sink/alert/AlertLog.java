package org.queuecast.agent.sink.alert;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;

/**
 * Writes a row of CSV each time that a rule turns on or off, whether or not a message would be
 * sent.
 */
public final class AlertLog implements Consumer<Report> {
  private final Map<Rule, Trigger> triggers = new LinkedHashMap<>();
  private final Set<String> firing = new HashSet<>();
  private final Consumer<String> out;

  /** Writes the header. */
  public AlertLog(List<Rule> rules, Consumer<String> out) {
    this.out = out;
    rules.forEach(rule -> triggers.put(rule, new Trigger(false)));
    out.accept("time,rule,status\n");
  }

  @Override
  public void accept(Report report) {
    triggers.forEach(
        (rule, trigger) -> {
          Series series = rule.judged(report);
          if (series == null || !rule.queues().matches(report.id(), report.labels())) {
            return;
          }
          boolean on = trigger.update(rule, report.time(), rule.value(report, series));
          if (on ? firing.add(rule.name()) : firing.remove(rule.name())) {
            out.accept(
                CSVFormat.DEFAULT.format(
                        Words.rounded(report.time(), 13),
                        Words.cell(rule.name()),
                        on ? "firing" : "resolved")
                    + "\n");
          }
        });
  }
}
