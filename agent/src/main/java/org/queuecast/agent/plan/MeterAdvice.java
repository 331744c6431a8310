package org.queuecast.agent.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.report.Json;
import org.queuecast.plan.Planner;
import org.queuecast.plan.Setting;
import org.queuecast.traffic.Meter;

/**
 * Token buckets on fitted traffic. A bucket passes what a queue of its rate and depth would not
 * lose.
 */
final class MeterAdvice {
  private MeterAdvice() {}

  /** Returns the share of packets that a bucket does not pass. */
  static double exceeding(
      Planner planner, Evidence evidence, double bitsPerSecond, double burstBytes) {
    return bitsPerSecond <= 0
        ? 1
        : planner.evaluate(bucket(evidence, bitsPerSecond, burstBytes)).lossRatio();
  }

  private static Setting bucket(Evidence evidence, double bitsPerSecond, double burstBytes) {
    return evidence
        .now()
        .withRate(bitsPerSecond)
        .withBuffer(Math.min(1e8, burstBytes / evidence.profile().packetBytes()));
  }

  static Map<String, Object> answer(Study study) {
    Question question = study.question();
    Planner planner = study.planner();
    Evidence evidence = study.evidence();
    study
        .page()
        .heading(
            "A meter for "
                + Words.percent(question.greenShare())
                + " green and at most "
                + Words.percent(question.redShare())
                + " red");
    double burst =
        Math.max(3200, Math.ceil(evidence.bufferPackets() * evidence.profile().packetBytes()));
    DoubleUnaryOperator least =
        share ->
            planner
                .leastRate(
                    evidence.linkBitsPerSecond(),
                    bits -> bucket(evidence, bits, burst),
                    result -> result.lossRatio() <= share)
                .orElse(Double.NaN);
    double cir = Math.ceil(least.applyAsDouble(1 - question.greenShare()) / 1000) * 1000;
    double pir = Math.max(cir, Math.ceil(least.applyAsDouble(question.redShare()) / 1000) * 1000);
    if (Double.isNaN(pir)) {
      study.page().say("No rate gives those shares with buckets as deep as the buffer.");
      return Json.object("possible", false);
    }
    double red = exceeding(planner, evidence, pir, burst);
    double green = 1 - exceeding(planner, evidence, cir, burst);
    double[] model = {green, Math.max(0, 1 - green - red), red};
    Optional<double[]> real =
        study.packets().map(spool -> spool.colour(Meter.peak(cir, burst, pir, burst)));
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("", "green", "yellow", "red"), row("model", model)));
    real.ifPresent(shares -> rows.add(row("replayed", shares)));
    String tc =
        String.format(
            Locale.ROOT,
            "tc qdisc replace dev %1$s clsact && tc filter add dev %1$s egress matchall action"
                + " police rate %2$.0fkbit burst %3$.0f conform-exceed drop/ok",
            question.device(),
            pir / 1000,
            burst);
    study
        .page()
        .say(
            "CIR %s and PIR %s, with both burst sizes at %s bytes, the depth of the buffer.",
            Words.rate(cir), Words.rate(pir), Words.count(burst))
        .table(rows)
        .say("This drops the red packets:")
        .command(tc);
    study
        .page()
        .note(
            "Model: Wang and Huang's PIR/CIR buckets (RFC 2698), each taken as a queue of its rate"
                + " and depth. Shares are of packets.");
    Map<String, Object> json =
        Json.object(
            "possible",
            true,
            "cir",
            cir,
            "cbs",
            burst,
            "pir",
            pir,
            "pbs",
            burst,
            "tc",
            tc,
            "model_shares",
            colours(model));
    real.ifPresent(shares -> json.put("replayed_shares", colours(shares)));
    return json;
  }

  private static List<String> row(String name, double[] shares) {
    return Stream.concat(Stream.of(name), Arrays.stream(shares).mapToObj(Words::percent)).toList();
  }

  private static Map<String, Object> colours(double[] shares) {
    return Json.object("green", shares[0], "yellow", shares[1], "red", shares[2]);
  }
}
