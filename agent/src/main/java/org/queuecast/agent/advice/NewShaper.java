package org.queuecast.agent.advice;

import java.util.Optional;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.plan.Setting;

/** The {@code tc} commands that build a queue on a bare interface. */
record NewShaper(String device, Evidence evidence) implements Wording {
  @Override
  public Optional<Change> resize(Setting setting) {
    return shaped(setting, "pfifo limit " + setting.bufferPackets());
  }

  @Override
  public Optional<Change> red(int min, int max, double maxProbability) {
    return shaped(evidence.now(), Tc.red(evidence, min, max, maxProbability));
  }

  @Override
  public Optional<Change> manage(AqmAdvice aqm) {
    return shaped(evidence.now(), aqm.fqCodel());
  }

  @Override
  public Optional<Change> police(double bitsPerSecond, double burstBytes) {
    String filter = " dev " + Tc.quoted(device) + " egress pref 4242";
    return Optional.of(
        new Change(
            "tc qdisc replace dev "
                + Tc.quoted(device)
                + " clsact && tc filter add"
                + filter
                + " matchall action "
                + Tc.police(bitsPerSecond, burstBytes),
            "tc filter del" + filter));
  }

  private Optional<Change> shaped(Setting setting, String child) {
    String replace = "tc qdisc replace dev " + Tc.quoted(device);
    return Optional.of(
        new Change(
            replace
                + " root handle 1: tbf rate "
                + Tc.rate(setting.linkBitsPerSecond())
                + " burst "
                + Tc.burst(setting.linkBitsPerSecond())
                + " limit "
                + Math.min(1L << 30, 1600L * setting.bufferPackets())
                + " && "
                + replace
                + " parent 1:1 "
                + child,
            "tc qdisc del dev " + Tc.quoted(device) + " root"));
  }
}
