package org.queuecast.agent.advice;

import java.util.Locale;
import java.util.Optional;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.plan.Setting;

/** The {@code tc} commands that build a queue on a bare interface, for a trace that names none. */
public record NewShaper(String device, Evidence evidence) implements Wording {
  @Override
  public Optional<Change> resize(Setting setting) {
    return root(
        tbf(setting)
            + " && tc qdisc replace dev "
            + device
            + " parent 1:1 pfifo limit "
            + setting.bufferPackets());
  }

  @Override
  public Optional<Change> red(int min, int max, double maxProbability) {
    Setting now = evidence.now();
    double size = Math.ceil(evidence.profile().packetBytes());
    return root(
        tbf(now)
            + String.format(
                Locale.ROOT,
                " && tc qdisc replace dev %s parent 1:1 red limit %.0f min %.0f max %.0f avpkt %.0f"
                    + " burst %d probability %s bandwidth %.0fkbit",
                device,
                size * Math.max(max, now.bufferPackets()),
                size * min,
                size * max,
                size,
                min + 2,
                maxProbability,
                Math.ceil(now.linkBitsPerSecond() / 1000)));
  }

  @Override
  public Optional<Change> police(double bitsPerSecond, double burstBytes) {
    return Optional.of(
        new Change(
            String.format(
                Locale.ROOT,
                "tc qdisc replace dev %1$s clsact && tc filter add dev %1$s egress matchall action"
                    + " police rate %2$.0fkbit burst %3$.0f conform-exceed drop/ok",
                device,
                bitsPerSecond / 1000,
                burstBytes),
            ""));
  }

  private Optional<Change> root(String command) {
    return Optional.of(new Change(command, "tc qdisc del dev " + device + " root"));
  }

  /** Returns a token bucket that holds a millisecond, and at least two full packets. */
  private String tbf(Setting setting) {
    return String.format(
        Locale.ROOT,
        "tc qdisc replace dev %s root handle 1: tbf rate %.0fkbit burst %.0f limit %d",
        device,
        Math.ceil(setting.linkBitsPerSecond() / 1000),
        Math.max(3200, setting.linkBitsPerSecond() / 8000),
        Math.min(1L << 30, 1600L * setting.bufferPackets()));
  }
}
