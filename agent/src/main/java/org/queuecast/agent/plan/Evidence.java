package org.queuecast.agent.plan;

import java.util.List;
import java.util.Map;
import org.queuecast.agent.packet.FlowSummary;
import org.queuecast.agent.report.Json;
import org.queuecast.forecast.Fit;
import org.queuecast.plan.Performance;
import org.queuecast.plan.Planner;
import org.queuecast.plan.Setting;

/**
 * What is known of one queue's traffic. It travels as JSON from a running agent to {@code plan}.
 *
 * @param fits fits from equal parts of the time
 * @param flows the flows, if headers were seen
 * @param linkBitsPerSecond the link's rate
 * @param bufferPackets its buffer
 * @param bitsPerSecond the mean offered load
 * @param lossRatio the measured share of packets dropped
 * @param drops how many drops that ratio rests on
 */
public record Evidence(
    List<Fit> fits,
    FlowSummary flows,
    double linkBitsPerSecond,
    double bufferPackets,
    double bitsPerSecond,
    double lossRatio,
    double drops) {
  /** Fewer drops say too little about burstiness. */
  private static final double LEAST_DROPS = 10;

  /** Returns the evidence of a live queue. */
  public static Evidence of(Fit fit, FlowSummary flows) {
    return new Evidence(
        List.of(fit),
        flows,
        fit.linkBitsPerSecond(),
        fit.bufferPackets(),
        fit.phases().stream().mapToDouble(phase -> phase.share() * phase.bitsPerSecond()).sum(),
        fit.lossRatio(),
        fit.lossRatio() > 1e-5 ? LEAST_DROPS : 0);
  }

  /** Returns the present setting. */
  public Setting now() {
    return Setting.dropTail(linkBitsPerSecond, bufferPackets);
  }

  /** Returns a planner, calibrated to the measured loss if there was enough of it. */
  public Planner planner() {
    return calibrated() ? new Planner(fits).calibrated(now(), lossRatio) : new Planner(fits);
  }

  /** Early drops say nothing of how often the buffer would fill. */
  boolean calibrated() {
    return drops >= LEAST_DROPS && !last().dropsEarly();
  }

  Fit last() {
    return fits.get(fits.size() - 1);
  }

  /** Returns the mean packet size. */
  public double packetBytes() {
    return last().packetBytes();
  }

  /** Returns a performance as the API and {@code plan --json} show it. */
  public static Map<String, Object> describe(Setting setting, Performance model) {
    return Json.object(
        "link_rate",
        setting.linkBitsPerSecond(),
        "buffer",
        setting.bufferPackets(),
        "load",
        setting.loadFactor(),
        "model_loss_ratio",
        model.lossRatio(),
        "model_mean_delay",
        model.meanDelaySeconds(),
        "model_p99_delay",
        model.p99DelaySeconds(),
        "model_throughput",
        model.throughputBitsPerSecond());
  }
}
