package org.queuecast.agent.advice;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.plan.Performance;
import org.queuecast.plan.Setting;
import org.queuecast.queue.ClassRed;
import org.queuecast.queue.DropCurve;
import org.queuecast.sample.Buffer;

/** RED thresholds, with the trade between delay and loss, for all packets and for each DSCP. */
public final class RedAdvice {
  /** The drop probability at the upper threshold: Floyd's usual value. */
  public static final double MAX_PROBABILITY = 0.1;

  /** The upper thresholds to try, as shares of the buffer. */
  private static final double[] MAX_THRESHOLDS = {0.1, 0.2, 0.35, 0.5, 0.75, 1};

  private static final int MOST_CLASSES = 4;

  /** One pair of thresholds, in packets, with what the model and the replay give. */
  public record Choice(
      int min, int max, Setting setting, Performance model, Optional<Performance> replayed) {}

  /** One DSCP's thresholds and loss. The replayed loss is NaN without packets. */
  public record ForClass(
      int dscp,
      double share,
      ClassRed.Thresholds thresholds,
      double modelLoss,
      double replayedLoss) {}

  /** Thresholds for each class, and the delay that they give together. */
  public record Staggered(List<ForClass> classes, double p99DelaySeconds) {}

  private final Study study;
  private final Setting now;
  private final List<Choice> choices;

  /** Works out each choice. */
  public RedAdvice(Study study) {
    this.study = study;
    now = study.evidence().now();
    choices =
        Arrays.stream(MAX_THRESHOLDS)
            .mapToObj(share -> (int) Math.max(3, Math.round(share * now.bufferPackets())))
            .distinct()
            .map(this::choice)
            .toList();
  }

  private Choice choice(int max) {
    int min = max / 3;
    Setting setting = now.withDrop(DropCurve.red(min, max, MAX_PROBABILITY));
    return new Choice(min, max, setting, study.planner().evaluate(setting), study.replay(setting));
  }

  /** Returns the choices, from low thresholds to high. */
  public List<Choice> choices() {
    return choices;
  }

  /** Returns the choice that loses least within the delay target, if one is within it. */
  public Optional<Choice> best() {
    return choices.stream()
        .filter(
            each ->
                each.replayed().orElse(each.model()).p99DelaySeconds()
                    <= study.question().delayTargetSeconds())
        .reduce((lower, higher) -> higher);
  }

  /**
   * Staggers the thresholds up to a length, so that each class is dropped outright before the next
   * higher DSCP loses much. It needs two classes.
   */
  public Optional<Staggered> byClass(int top) {
    FlowSummary flows = study.evidence().flows();
    List<Integer> dscps =
        flows.classes().stream()
            .sorted(Comparator.comparingDouble(each -> -each.packetShare()))
            .limit(MOST_CLASSES)
            .map(FlowSummary.DscpClass::dscp)
            .sorted()
            .toList();
    if (dscps.size() < 2) {
      return Optional.empty();
    }
    IntUnaryOperator classOf = dscp -> Math.max(0, dscps.indexOf(dscp));
    IntFunction<ClassRed.Thresholds> thresholds =
        c ->
            new ClassRed.Thresholds(
                Math.floor(top * (c + 1.0) / (dscps.size() + 1)),
                Math.floor(top * (c + 2.0) / (dscps.size() + 1)) + 1,
                1);
    double all = flows.sum(dscp -> true, FlowSummary.DscpClass::packetShare);
    IntToDoubleFunction share =
        c ->
            flows.sum(dscp -> classOf.applyAsInt(dscp) == c, FlowSummary.DscpClass::packetShare)
                / all;
    Setting setting =
        now.withClasses(
            IntStream.range(0, dscps.size())
                .mapToObj(
                    c -> new Setting.TrafficClass(share.applyAsDouble(c), thresholds.apply(c)))
                .toList());
    Performance model = study.planner().evaluate(setting);
    Optional<Performance> real =
        study
            .packets()
            .map(spool -> spool.replay(setting, Buffer.packets(now.bufferPackets()), classOf));
    return Optional.of(
        new Staggered(
            IntStream.range(0, dscps.size())
                .mapToObj(
                    c ->
                        new ForClass(
                            dscps.get(c),
                            share.applyAsDouble(c),
                            thresholds.apply(c),
                            model.classLossRatios().get(c),
                            real.map(each -> each.classLossRatios().get(c)).orElse(Double.NaN)))
                .toList(),
            model.p99DelaySeconds()));
  }
}
