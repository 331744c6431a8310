package org.queuecast.agent.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.queuecast.agent.document.Document;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.report.Json;
import org.queuecast.plan.Performance;
import org.queuecast.plan.Planner;
import org.queuecast.plan.Setting;
import org.queuecast.sample.Buffer;
import org.queuecast.solver.BirthDeath;

/**
 * What the parts of a plan share: the evidence, the question, the model and the packets to check it
 * on.
 */
record Study(
    Evidence evidence, Question question, Planner planner, Optional<Spool> packets, Document page) {
  /** Runs the packets, if there are any, through a queue with one class. */
  Optional<Performance> replay(Setting setting) {
    return packets.map(
        spool -> spool.replay(setting, Buffer.packets(setting.bufferPackets()), dscp -> 0));
  }

  /** Returns a setting's figures from the model and, for packets, from the replay. */
  Map<String, Object> figures(Setting setting) {
    Map<String, Object> figures = Evidence.describe(setting, planner.evaluate(setting));
    figures.put(
        "mm1k_loss_ratio",
        BirthDeath.full(
            setting.loadFactor() * evidence.bitsPerSecond() / setting.linkBitsPerSecond(),
            setting.bufferPackets()));
    replay(setting)
        .ifPresent(
            real ->
                figures.putAll(
                    Json.object(
                        "replayed_loss_ratio",
                        real.lossRatio(),
                        "replayed_mean_delay",
                        real.meanDelaySeconds(),
                        "replayed_p99_delay",
                        real.p99DelaySeconds(),
                        "replayed_throughput",
                        real.throughputBitsPerSecond())));
    return figures;
  }

  /** Adds a table with a row for each named setting, and another for its replay. */
  void tabulate(Map<String, Setting> settings) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of("", "link", "buffer", "loss", "mean delay", "p99 delay", "throughput")));
    settings.forEach(
        (name, setting) -> {
          rows.add(
              row(
                  name + ", model",
                  Words.rate(setting.linkBitsPerSecond()),
                  "" + setting.bufferPackets(),
                  planner.evaluate(setting)));
          replay(setting).ifPresent(real -> rows.add(row(name + ", replayed", "", "", real)));
        });
    page.table(rows);
  }

  private static List<String> row(String name, String link, String buffer, Performance result) {
    return List.of(
        name,
        link,
        buffer,
        Words.percent(result.lossRatio()),
        Words.duration(result.meanDelaySeconds()),
        Words.duration(result.p99DelaySeconds()),
        Words.rate(result.throughputBitsPerSecond()));
  }

  /** Returns the command for a shaper with a packet-limited queue. */
  String shaper(Setting setting) {
    return tbf(setting)
        + " && tc qdisc replace dev "
        + question.device()
        + " parent 1:1 pfifo limit "
        + setting.bufferPackets();
  }

  /**
   * Returns the command for a token bucket that holds a millisecond, and at least two full packets.
   */
  String tbf(Setting setting) {
    return String.format(
        Locale.ROOT,
        "tc qdisc replace dev %s root handle 1: tbf rate %.0fkbit burst %.0f limit %d",
        question.device(),
        Math.ceil(setting.linkBitsPerSecond() / 1000),
        Math.max(3200, setting.linkBitsPerSecond() / 8000),
        Math.min(1L << 30, 1600L * setting.bufferPackets()));
  }
}
