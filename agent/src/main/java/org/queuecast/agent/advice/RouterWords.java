package org.queuecast.agent.advice;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.plan.Setting;

/**
 * Advice as lines of a router's configuration. The names that its counters do not show stand in
 * capitals.
 */
record RouterWords(Evidence evidence) implements Wording {
  /** Returns the words for a queue whose vendor's are known. */
  static Optional<Wording> of(Evidence evidence) {
    return evidence.site().dialect().matches("cisco|juniper")
        ? Optional.of(new RouterWords(evidence))
        : Optional.empty();
  }

  @Override
  public Optional<Change> resize(Setting setting) {
    Setting now = evidence.now();
    long bits = Math.round(setting.linkBitsPerSecond());
    List<String> lines = new ArrayList<>();
    if (setting.linkBitsPerSecond() != now.linkBitsPerSecond()) {
      // No setting makes a port faster.
      if (evidence.site().port().isEmpty()
          && setting.linkBitsPerSecond() > now.linkBitsPerSecond()) {
        return Optional.empty();
      }
      lines.add(cisco() ? "shape average " + bits : "shaping-rate " + bits);
    }
    if (setting.bufferPackets() != now.bufferPackets()) {
      lines.add(
          cisco()
              ? "queue-limit " + setting.bufferPackets() + " packets"
              : "buffer-size temporal "
                  + Math.round(
                      1e6
                          * setting.bufferPackets()
                          * 8
                          * evidence.profile().packetBytes()
                          / setting.linkBitsPerSecond()));
    }
    return inClass(lines, "");
  }

  @Override
  public Optional<Change> red(int min, int max, double maxProbability) {
    double buffer = evidence.now().bufferPackets();
    return cisco()
        ? inClass(
            List.of(
                "random-detect",
                "random-detect precedence 0 "
                    + min
                    + " "
                    + max
                    + " "
                    + Math.round(1 / maxProbability)),
            "")
        : inClass(
            List.of("drop-profile-map loss-priority any protocol any drop-profile queuecast"),
            String.format(
                Locale.ROOT,
                "set class-of-service drop-profiles queuecast interpolate fill-level [%.0f %.0f]"
                    + " drop-probability [0 %.0f]\n",
                Math.min(99, 100 * min / buffer),
                Math.min(100, Math.ceil(100 * max / buffer)),
                100 * maxProbability));
  }

  @Override
  public Optional<Change> police(double bitsPerSecond, double burstBytes) {
    return cisco()
        ? inClass(
            List.of(
                String.format(
                    Locale.ROOT,
                    "police %.0f %.0f conform-action transmit exceed-action drop",
                    bitsPerSecond,
                    burstBytes)),
            "")
        : Optional.of(
            new Change(
                String.format(
                    Locale.ROOT,
                    "set firewall policer POLICER if-exceeding bandwidth-limit %.0f"
                        + " burst-size-limit %.0f\n"
                        + "set firewall policer POLICER then discard",
                    bitsPerSecond,
                    burstBytes),
                ""));
  }

  @Override
  public Optional<Change> manage(AqmAdvice aqm) {
    return Optional.empty();
  }

  private Optional<Change> inClass(List<String> lines, String before) {
    String trafficClass = evidence.site().fact("class").replaceAll("\\p{Cntrl}", "");
    String text =
        cisco()
            ? "policy-map POLICY\n class "
                + (trafficClass.isEmpty() ? "class-default" : trafficClass)
                + lines.stream().map(line -> "\n  " + line).collect(Collectors.joining())
            : lines.stream()
                .map(line -> "set class-of-service schedulers SCHEDULER " + line)
                .collect(Collectors.joining("\n"));
    return lines.isEmpty() ? Optional.empty() : Optional.of(new Change(before + text, ""));
  }

  private boolean cisco() {
    return evidence.site().dialect().equals("cisco");
  }
}
