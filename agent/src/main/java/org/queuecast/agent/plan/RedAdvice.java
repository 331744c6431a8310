package org.queuecast.agent.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.queuecast.agent.document.Chart;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.packet.FlowSummary;
import org.queuecast.agent.report.Json;
import org.queuecast.plan.Performance;
import org.queuecast.plan.Setting;
import org.queuecast.queue.ClassRed;
import org.queuecast.queue.DropCurve;
import org.queuecast.sample.Buffer;

/** RED thresholds, with the trade between delay and loss, for all packets and for each DSCP. */
final class RedAdvice {
  private static final double MAX_PROBABILITY = 0.1;
  private static final double[] MAX_THRESHOLDS = {0.1, 0.2, 0.35, 0.5, 0.75, 1};
  private static final int MOST_CLASSES = 4;

  private final Study study;
  private final Setting now;

  RedAdvice(Study study) {
    this.study = study;
    now = study.evidence().now();
  }

  Map<String, Object> answer() {
    study.page().heading("RED thresholds");
    List<Integer> tops =
        Arrays.stream(MAX_THRESHOLDS)
            .mapToObj(share -> (int) Math.max(3, Math.round(share * now.bufferPackets())))
            .distinct()
            .toList();
    List<Performance> results =
        tops.stream().map(max -> study.planner().evaluate(red(max))).toList();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "min",
                    "max",
                    "loss",
                    "mean delay",
                    "p99 delay",
                    "replayed loss",
                    "replayed p99")));
    List<Map<String, Object>> options = new ArrayList<>();
    int chosen = 0;
    for (int k = 0; k < tops.size(); k++) {
      Performance model = results.get(k);
      Optional<Performance> real = study.replay(red(tops.get(k)));
      rows.add(
          List.of(
              "" + tops.get(k) / 3,
              "" + tops.get(k),
              Words.percent(model.lossRatio()),
              Words.duration(model.meanDelaySeconds()),
              Words.duration(model.p99DelaySeconds()),
              real.map(r -> Words.percent(r.lossRatio())).orElse("-"),
              real.map(r -> Words.duration(r.p99DelaySeconds())).orElse("-")));
      options.add(
          Json.object(
              "min", tops.get(k) / 3, "max", tops.get(k), "max_probability", MAX_PROBABILITY));
      options.get(k).putAll(study.figures(red(tops.get(k))));
      chosen =
          real.orElse(model).p99DelaySeconds() <= study.question().delayTargetSeconds()
              ? k
              : chosen;
    }
    int max = tops.get(chosen);
    String tc = command(max);
    study
        .page()
        .table(rows)
        .charts(
            List.of(
                new Chart(
                    "Loss ratio against p99 delay, as the thresholds rise",
                    "ms",
                    true,
                    List.of(
                        new Chart.Line(
                            "model",
                            results.stream()
                                .map(result -> 1000 * result.p99DelaySeconds())
                                .toList(),
                            results.stream().map(Performance::lossRatio).toList())))));
    study
        .page()
        .say(
            "Lower thresholds buy delay with loss. %s min %d and max %d packets.",
            results.get(chosen).p99DelaySeconds() > study.question().delayTargetSeconds()
                    && chosen == 0
                ? "None of these meets the delay target; the nearest is"
                : Double.isFinite(study.question().delayTargetSeconds())
                    ? "The least loss within the delay target comes with"
                    : "With no --target-delay, the least loss comes with",
            max / 3,
            max)
        .command(tc);
    study
        .page()
        .note(
            "Model: Chydzinski's drop function, on the instantaneous queue. Linux's RED averages"
                + " the queue, so it lets short bursts through; the burst value keeps that memory"
                + " short.");
    return Json.object(
        "options", options, "min", max / 3, "max", max, "tc", tc, "classes", byClass(max));
  }

  private String command(int max) {
    double size = Math.ceil(study.evidence().profile().packetBytes());
    return study.tbf(now)
        + String.format(
            Locale.ROOT,
            " && tc qdisc replace dev %s parent 1:1 red limit %.0f min %.0f max %.0f avpkt %.0f"
                + " burst %d probability %s bandwidth %.0fkbit",
            study.question().device(),
            size * Math.max(max, now.bufferPackets()),
            size * Math.floor(max / 3.0),
            size * max,
            size,
            max / 3 + 2,
            MAX_PROBABILITY,
            Math.ceil(now.linkBitsPerSecond() / 1000));
  }

  private Setting red(int max) {
    return now.withDrop(DropCurve.red(Math.floor(max / 3.0), max, MAX_PROBABILITY));
  }

  /**
   * Staggers the thresholds, so that each class is dropped outright before the next higher DSCP
   * loses much.
   */
  private List<Map<String, Object>> byClass(int top) {
    List<FlowSummary.DscpClass> seen = study.evidence().flows().classes();
    List<Integer> dscps =
        seen.stream()
            .sorted(Comparator.comparingDouble(each -> -each.packetShare()))
            .limit(MOST_CLASSES)
            .map(FlowSummary.DscpClass::dscp)
            .sorted()
            .toList();
    if (dscps.size() < 2) {
      return List.of();
    }
    IntUnaryOperator classOf = dscp -> Math.max(0, dscps.indexOf(dscp));
    List<ClassRed.Thresholds> thresholds =
        IntStream.range(0, dscps.size())
            .mapToObj(
                c ->
                    new ClassRed.Thresholds(
                        Math.floor(top * (c + 1.0) / (dscps.size() + 1)),
                        Math.floor(top * (c + 2.0) / (dscps.size() + 1)) + 1,
                        1))
            .toList();
    double all = study.evidence().flows().sum(dscp -> true, FlowSummary.DscpClass::packetShare);
    Setting setting =
        now.withClasses(
            IntStream.range(0, dscps.size())
                .mapToObj(
                    c ->
                        new Setting.TrafficClass(
                            study
                                    .evidence()
                                    .flows()
                                    .sum(
                                        dscp -> classOf.applyAsInt(dscp) == c,
                                        FlowSummary.DscpClass::packetShare)
                                / all,
                            thresholds.get(c)))
                .toList());
    Performance model = study.planner().evaluate(setting);
    Optional<Performance> real =
        study
            .packets()
            .map(spool -> spool.replay(setting, Buffer.packets(now.bufferPackets()), classOf));
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("DSCP", "packets", "min", "max", "loss", "replayed loss")));
    List<Map<String, Object>> classes = new ArrayList<>();
    for (int c = 0; c < dscps.size(); c++) {
      double replayed = real.isPresent() ? real.get().classLossRatios().get(c) : Double.NaN;
      rows.add(
          List.of(
              "" + dscps.get(c),
              Words.percent(setting.classes().get(c).share()),
              Words.count(thresholds.get(c).min()),
              Words.count(thresholds.get(c).max()),
              Words.percent(model.classLossRatios().get(c)),
              Words.percent(replayed)));
      classes.add(
          Json.object(
              "dscp",
              dscps.get(c),
              "min",
              thresholds.get(c).min(),
              "max",
              thresholds.get(c).max(),
              "model_loss_ratio",
              model.classLossRatios().get(c),
              "replayed_loss_ratio",
              replayed));
    }
    study
        .page()
        .say(
            "With thresholds for each class, a higher DSCP is dropped later, and 99%% of delays"
                + " stay within %s:",
            Words.duration(model.p99DelaySeconds()))
        .table(rows);
    study
        .page()
        .note(
            "Model: Asfand-E-Yar's thresholds for each class. It assumes that every burst holds the"
                + " classes in the same shares. Rare DSCPs go with the lowest.");
    return classes;
  }
}
