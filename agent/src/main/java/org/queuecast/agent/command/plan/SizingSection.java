package org.queuecast.agent.command.plan;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.queuecast.agent.advice.Finding;
import org.queuecast.agent.advice.Question;
import org.queuecast.agent.advice.Sizing;
import org.queuecast.agent.advice.Study;
import org.queuecast.agent.advice.Upgrade;
import org.queuecast.agent.command.document.Document;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.declared.Tape;
import org.queuecast.plan.Setting;

/** Writes the least link, the least buffer, and the growth that is left. */
final class SizingSection {
  private final Sheet sheet;
  private final Study study;
  private final Map<String, Object> json = new LinkedHashMap<>();

  SizingSection(Sheet sheet) {
    this.sheet = sheet;
    study = sheet.study();
  }

  Map<String, Object> write() {
    Question question = study.question();
    sheet
        .page()
        .heading(
            "To keep loss within "
                + Words.percent(question.lossTarget())
                + (Double.isFinite(question.delayTargetSeconds())
                    ? " and 99% of delays within " + Words.duration(question.delayTargetSeconds())
                    : "")
                + (question.loadFactor() == 1
                    ? ""
                    : ", at " + Words.rounded(question.loadFactor(), 3) + " times the load"));
    json.put(
        "target",
        Json.object(
            "loss_ratio", question.lossTarget(), "p99_delay", question.delayTargetSeconds()));
    Sizing sizing = new Sizing(study);
    Finding leastRate = sizing.leastRate();
    Upgrade upgrade = Upgrade.of(study, () -> leastRate);
    boolean polled = study.evidence().fit().burstsInferred();
    if (upgrade.due() && (polled || !upgrade.shaped())) {
      buy(upgrade);
    } else if (polled && upgrade.needed() > 0) {
      sheet.page().say("The present rate is enough for the forecast peaks.");
    }
    // Polls are sized by their forecasts, so the model's least rate is left to programs.
    SizingSection rates =
        polled && upgrade.needed() > 0
            ? new SizingSection(new Sheet(study, new Document(""), false))
            : this;
    rates.write(
        "least_rate",
        leastRate,
        setting ->
            rates.recommend(
                "The least link rate is "
                    + Words.rate(setting.linkBitsPerSecond())
                    + (setting.bufferPackets() != study.evidence().now().bufferPackets()
                        ? ", with a buffer of " + setting.bufferPackets() + " packets."
                        : "."),
                setting));
    json.putAll(rates.json);
    write(
        "least_buffer",
        sizing.leastBuffer(),
        setting ->
            recommend(
                "At the present rate, the least buffer is "
                    + Words.count(setting.bufferPackets())
                    + " packets.",
                setting));
    write("growth", sizing.growth(), setting -> growth(setting.loadFactor()));
    sheet
        .page()
        .note(
            study.taped()
                ? "Each figure comes from a replay of the last "
                    + Words.duration(study.evidence().tape().sum(Tape.Moment::seconds))
                    + " of samples, and aims below the loss target."
                : study.packets().isPresent()
                    ? "Each figure is the model's, raised where the replay still missed the target."
                    : "With no packets to check on, each figure aims at half the loss target.");
    return json;
  }

  private void write(String key, Finding finding, Function<Setting, Map<String, Object>> found) {
    Map<String, Object> figures = Json.object("possible", finding.setting().isPresent());
    if (finding.setting().isPresent()) {
      figures.putAll(found.apply(finding.setting().get()));
    } else {
      sheet.page().say("%s", finding.reason());
      figures.put("reason", finding.reason());
    }
    json.put(key, figures);
  }

  private Map<String, Object> recommend(String sentence, Setting setting) {
    sheet.page().say("%s", sentence);
    sheet.tabulate(Map.of("then", setting));
    Map<String, Object> figures = sheet.show(words -> words.resize(setting));
    figures.putAll(sheet.figures(setting));
    return figures;
  }

  private void buy(Upgrade upgrade) {
    sheet.page().say("The link is short of room. %s", upgrade.sentence());
    Map<String, Object> figures =
        Json.object(
            "advice",
            upgrade.sentence(),
            "rates",
            upgrade.rates(),
            "move_bps",
            upgrade.move(),
            "lasts_days",
            upgrade.lastsDays(upgrade.rates().get(0)));
    if (upgrade.shaped() && upgrade.demand().ceiling() == 0) {
      figures.putAll(
          sheet.show(words -> words.resize(study.evidence().now().withRate(upgrade.needed()))));
    }
    json.put("upgrade", figures);
  }

  private Map<String, Object> growth(double most) {
    sheet
        .page()
        .say(
            "%s",
            most >= 1
                ? "As it is, the queue can take "
                    + Words.percent(most - 1)
                    + " more load before the target breaks."
                : "As it is, the queue misses the target: the load would have to fall by "
                    + (most < 0.1
                        ? "a factor of " + Words.rounded(1 / most, 2)
                        : Words.percent(1 - most))
                    + ".");
    return Json.object("load_factor", most);
  }
}
