package org.queuecast.agent.plan;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.report.Json;
import org.queuecast.plan.Performance;
import org.queuecast.plan.Setting;

/** The least link and the least buffer that meet the target, and the growth that is left. */
final class Sizing {
  /**
   * With no packets to check on, the model aims at this share of the loss target, as it can be out
   * by that factor.
   */
  private static final double UNCHECKED_MARGIN = 0.5;

  private static final double NUDGE = 1.02;
  private static final int MOST_NUDGES = 120;

  private final Study study;
  private final Question question;
  private final Setting now;
  private final double lossAim;
  private final Map<String, Object> json = new LinkedHashMap<>();

  Sizing(Study study) {
    this.study = study;
    question = study.question();
    now = study.evidence().now();
    lossAim = question.lossTarget() * (study.packets().isPresent() ? 1 : UNCHECKED_MARGIN);
  }

  Map<String, Object> answer() {
    study
        .page()
        .heading(
            "To keep loss within "
                + Words.percent(question.lossTarget())
                + (Double.isFinite(question.delayTargetSeconds())
                    ? " and 99% of delays within " + Words.duration(question.delayTargetSeconds())
                    : ""));
    json.put(
        "target",
        Json.object(
            "loss_ratio", question.lossTarget(), "p99_delay", question.delayTargetSeconds()));
    leastRate();
    leastBuffer();
    growth();
    study
        .page()
        .note(
            study.packets().isPresent()
                ? "Each figure is the model's, raised where the replay still missed the target."
                : "With no packets to check on, each figure aims at half the loss target.");
    return json;
  }

  /**
   * A buffer longer than the delay target can only do harm, so each rate is tried with no more than
   * that.
   */
  private Setting atRate(double bitsPerSecond) {
    double fitting =
        question.delayTargetSeconds()
            * bitsPerSecond
            / 8
            / study.evidence().profile().packetBytes();
    return now.withRate(bitsPerSecond)
        .withBuffer(Math.min(now.bufferPackets(), Math.floor(0.95 * fitting)));
  }

  private void leastRate() {
    OptionalDouble rate =
        study.planner().leastRate(now.linkBitsPerSecond(), this::atRate, this::aimedAt);
    Optional<Setting> found =
        rate.stream()
            .boxed()
            .findFirst()
            .flatMap(bits -> confirmed(factor -> atRate(Math.ceil(bits * factor / 1000) * 1000)));
    found.ifPresentOrElse(
        setting ->
            recommend(
                "least_rate",
                "The least link rate is "
                    + Words.rate(setting.linkBitsPerSecond())
                    + (setting.bufferPackets() < now.bufferPackets()
                        ? ", with the buffer cut to " + setting.bufferPackets() + " packets."
                        : "."),
                setting),
        () ->
            impossible(
                "least_rate",
                "No link rate meets the target with this buffer: bursts overflow it at any"
                    + " speed."));
  }

  private void leastBuffer() {
    OptionalDouble packets = study.planner().leastBuffer(now, lossAim);
    Optional<Setting> enough = packets.stream().mapToObj(now::withBuffer).findFirst();
    if (enough.isEmpty()
        || study.evidence().bitsPerSecond() * (1 - question.lossTarget())
            >= now.linkBitsPerSecond()) {
      impossible("least_buffer", "No buffer meets the target: the link is too slow for the load.");
      return;
    }
    Optional<Setting> found =
        enough
            .filter(setting -> aimedAt(study.planner().evaluate(setting)))
            .flatMap(
                setting ->
                    confirmed(factor -> now.withBuffer(setting.bufferPackets() * factor * factor)));
    found.ifPresentOrElse(
        setting ->
            recommend(
                "least_buffer",
                "At the present rate, the least buffer is "
                    + Words.count(setting.bufferPackets())
                    + " packets.",
                setting),
        () ->
            impossible(
                "least_buffer",
                "No buffer meets the target at the present rate: one that holds the bursts makes"
                    + " the delay too long. The model needs "
                    + Words.count(enough.get().bufferPackets())
                    + " packets, with 99% of delays within "
                    + Words.duration(study.planner().evaluate(enough.get()).p99DelaySeconds())
                    + "."));
  }

  private void growth() {
    double factor = study.planner().mostLoad(now, this::aimedAt).orElse(0);
    Optional<Setting> found =
        factor > 0 ? confirmed(nudge -> now.withLoad(factor / nudge)) : Optional.empty();
    if (found.isEmpty()) {
      impossible("growth", "The present setting misses the target at any load.");
      return;
    }
    double most = found.get().loadFactor();
    study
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
    json.put("growth", Json.object("possible", true, "load_factor", most));
  }

  private boolean aimedAt(Performance model) {
    return model.lossRatio() <= lossAim && question.metBy(model);
  }

  /**
   * Returns the first setting, of ever more generous ones, in which the packets meet the target.
   */
  private Optional<Setting> confirmed(DoubleFunction<Setting> generous) {
    for (int nudges = 0; nudges <= MOST_NUDGES; nudges += 1 + nudges / 4) {
      Setting setting = generous.apply(Math.pow(NUDGE, nudges));
      if (study.replay(setting).map(question::metBy).orElse(true)) {
        return Optional.of(setting);
      }
    }
    return Optional.empty();
  }

  private void recommend(String key, String sentence, Setting setting) {
    study.page().say("%s", sentence);
    study.tabulate(Map.of("then", setting));
    study.page().command(study.shaper(setting));
    Map<String, Object> figures = Json.object("possible", true, "tc", study.shaper(setting));
    figures.putAll(study.figures(setting));
    json.put(key, figures);
  }

  private void impossible(String key, String why) {
    study.page().say("%s", why);
    json.put(key, Json.object("possible", false, "reason", why));
  }
}
