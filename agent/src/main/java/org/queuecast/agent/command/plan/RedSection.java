package org.queuecast.agent.command.plan;

import java.util.List;
import java.util.Map;
import org.queuecast.agent.advice.RedAdvice;
import org.queuecast.agent.command.document.Chart;
import org.queuecast.agent.command.document.Document;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;

/** Writes the RED thresholds. */
final class RedSection {
  private RedSection() {}

  static Map<String, Object> write(Sheet sheet) {
    RedAdvice advice = new RedAdvice(sheet.study());
    List<RedAdvice.Choice> choices = advice.choices();
    RedAdvice.Choice chosen = advice.best().orElse(choices.get(0));
    sheet
        .page()
        .heading("RED thresholds")
        .table(
            List.of(
                "min", "max", "loss", "mean delay", "p99 delay", "replayed loss", "replayed p99"),
            choices,
            each ->
                List.of(
                    "" + each.min(),
                    "" + each.max(),
                    Words.percent(each.model().lossRatio()),
                    Words.duration(each.model().meanDelaySeconds()),
                    Words.duration(each.model().p99DelaySeconds()),
                    each.replayed().map(real -> Words.percent(real.lossRatio())).orElse("-"),
                    each.replayed()
                        .map(real -> Words.duration(real.p99DelaySeconds()))
                        .orElse("-")))
        .charts(
            List.of(
                new Chart(
                    "Loss ratio against p99 delay, as the thresholds rise",
                    "ms",
                    true,
                    List.of(
                        new Chart.Line(
                            "model",
                            choices.stream()
                                .map(each -> 1000 * each.model().p99DelaySeconds())
                                .toList(),
                            choices.stream().map(each -> each.model().lossRatio()).toList())))))
        .say(
            "Lower thresholds buy delay with loss. %s min %d and max %d packets.",
            advice.best().isEmpty()
                ? "None of these meets the delay target; the nearest is"
                : Double.isFinite(sheet.study().question().delayTargetSeconds())
                    ? "The least loss within the delay target comes with"
                    : "With no --target-delay, the least loss comes with",
            chosen.min(),
            chosen.max());
    Map<String, Object> json =
        Json.object("options", choices.stream().map(each -> figures(sheet, each)).toList());
    json.putAll(figures(sheet, chosen));
    json.putAll(
        sheet.show(words -> words.red(chosen.min(), chosen.max(), RedAdvice.MAX_PROBABILITY)));
    sheet
        .page()
        .note(
            "Model: Chydzinski's drop function, on the instantaneous queue. Linux's RED averages"
                + " the queue, so it lets short bursts through; the burst value keeps that memory"
                + " short.");
    json.put(
        "classes",
        advice
            .byClass(chosen.max())
            .map(staggered -> byClass(sheet.page(), staggered))
            .orElse(List.of()));
    return json;
  }

  private static Map<String, Object> figures(Sheet sheet, RedAdvice.Choice choice) {
    Map<String, Object> json =
        Json.object(
            "min", choice.min(), "max", choice.max(), "max_probability", RedAdvice.MAX_PROBABILITY);
    json.putAll(sheet.figures(choice.setting()));
    return json;
  }

  private static List<Map<String, Object>> byClass(Document page, RedAdvice.Staggered advice) {
    page.say(
            "With thresholds for each class, a higher DSCP is dropped later, and 99%% of delays"
                + " stay within %s:",
            Words.duration(advice.p99DelaySeconds()))
        .table(
            List.of("DSCP", "packets", "min", "max", "loss", "replayed loss"),
            advice.classes(),
            each ->
                List.of(
                    "" + each.dscp(),
                    Words.percent(each.share()),
                    Words.count(each.thresholds().min()),
                    Words.count(each.thresholds().max()),
                    Words.percent(each.modelLoss()),
                    Words.percent(each.replayedLoss())))
        .note(
            "Model: Asfand-E-Yar's thresholds for each class. It assumes that every burst holds the"
                + " classes in the same shares. Rare DSCPs go with the lowest.");
    return advice.classes().stream()
        .map(
            each ->
                Json.object(
                    "dscp",
                    each.dscp(),
                    "min",
                    each.thresholds().min(),
                    "max",
                    each.thresholds().max(),
                    "model_loss_ratio",
                    each.modelLoss(),
                    "replayed_loss_ratio",
                    each.replayedLoss()))
        .toList();
  }
}
