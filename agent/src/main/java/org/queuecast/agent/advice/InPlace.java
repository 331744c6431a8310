package org.queuecast.agent.advice;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.sample.TcFacts;
import org.queuecast.plan.Setting;

/**
 * The {@code tc} commands that change one queue of a user's tree, and leave the rest of it alone.
 */
record InPlace(Evidence evidence) implements Wording {
  private static final Pattern BURST = Pattern.compile("burst (\\d+)");

  /** The holders that can be put back exactly, and so may be swapped for another kind. */
  private static final String PLAIN = "default|pfifo|bfifo|pfifo_head_drop|pfifo_fast";

  @Override
  public Optional<Change> resize(Setting setting) {
    Setting now = evidence.now();
    boolean faster = setting.linkBitsPerSecond() != now.linkBitsPerSecond();
    boolean deeper = setting.bufferPackets() != now.bufferPackets();
    if (fact(TcFacts.SHAPER).equals("police") || limitIsTheShapers()) {
      return shape(setting, deeper);
    }
    Optional<Change> rate = faster ? shape(setting, false) : Optional.of(Change.NONE);
    // A change to a tbf overwrites the limit of a FIFO below it.
    boolean overwritten =
        faster
            && fact(TcFacts.SHAPER).equals("tbf")
            && fact(TcFacts.HOLDER).matches("[bp]fifo(_head_drop)?");
    Optional<Change> limit =
        deeper || overwritten ? limit(setting, deeper) : Optional.of(Change.NONE);
    return rate.flatMap(first -> limit.map(first::then))
        .filter(change -> !change.equals(Change.NONE));
  }

  private boolean limitIsTheShapers() {
    return (fact(TcFacts.SHAPER).equals("tbf")
            && fact(TcFacts.HOLDER).equals("default")
            && evidence.site().port().isEmpty())
        || (fact(TcFacts.SHAPER).equals("netem") && fact(TcFacts.HOLDER).equals("netem"));
  }

  private Optional<Change> shape(Setting setting, boolean deeper) {
    double bits = setting.linkBitsPerSecond();
    String rate = Tc.rate(bits);
    String kept =
        BURST
            .matcher(fact(TcFacts.SHAPER_KEPT))
            .replaceAll(
                burst -> "burst " + Math.max(Long.parseLong(burst.group(1)), Tc.millisecond(bits)));
    String kind = fact(TcFacts.SHAPER);
    String arguments =
        switch (kind) {
          case "tbf" ->
              "rate " + rate + " " + kept + " limit " + (deeper ? bytes(setting) : now("limit"));
          // A rate that must be borrowed is not sure to be there.
          case "htb" -> "rate " + rate + " ceil " + rate + " " + kept;
          case "hfsc" -> kept + " ul m2 " + rate;
          case "cake" -> "bandwidth " + rate;
          case "netem" ->
              kept
                  + " rate "
                  + rate
                  + " limit "
                  + (limitIsTheShapers() ? setting.bufferPackets() + inFlight(bits) : now("limit"));
          case "police" ->
              "rate " + rate + " burst " + (deeper ? bytes(setting) : now("burst")) + " " + kept;
          default -> "";
        };
    UnaryOperator<String> command =
        given ->
            kind.equals("police")
                ? "tc actions change action police " + given + " " + fact(TcFacts.SHAPER_AT)
                : tc(
                    kind.matches("htb|hfsc") ? "class change" : "qdisc change",
                    fact(TcFacts.SHAPER_AT),
                    kind + " " + given);
    return arguments.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Change(command.apply(arguments), command.apply(fact(TcFacts.SHAPER_NOW))));
  }

  private Optional<Change> limit(Setting setting, boolean deeper) {
    String kind = fact(TcFacts.HOLDER);
    int packets = setting.bufferPackets();
    if (kind.matches("default|pfifo_fast")) {
      return swap("pfifo limit " + packets);
    }
    String arguments =
        !deeper
            ? fact(TcFacts.HOLDER_NOW)
            : switch (kind) {
              case "bfifo" -> "limit " + bytes(setting);
              case "fq" -> "limit " + Math.max(10_000, packets) + " flow_limit " + packets;
              case "pfifo",
                  "pfifo_head_drop",
                  "hhf",
                  "skbprio",
                  "codel",
                  "fq_codel",
                  "pie",
                  "fq_pie" ->
                  "limit " + packets;
              default -> "";
            };
    String at = fact(TcFacts.HOLDER_AT);
    return arguments.isEmpty() || !at.contains("handle")
        ? Optional.empty()
        : Optional.of(
            new Change(
                tc("qdisc change", at, kind + " " + arguments),
                tc("qdisc change", at, kind + " " + fact(TcFacts.HOLDER_NOW))));
  }

  @Override
  public Optional<Change> red(int min, int max, double maxProbability) {
    return swap(Tc.red(evidence, min, max, maxProbability));
  }

  @Override
  public Optional<Change> manage(AqmAdvice aqm) {
    return swap(aqm.fqCodel());
  }

  /** A policer would act on the whole interface, so only a queue that is one is given one. */
  @Override
  public Optional<Change> police(double bitsPerSecond, double burstBytes) {
    return fact(TcFacts.SHAPER).equals("police")
        ? shape(evidence.bucket(bitsPerSecond, burstBytes), true)
        : evidence.site().port().isEmpty()
            ? new NewShaper(fact(TcFacts.DEVICE), evidence).police(bitsPerSecond, burstBytes)
            : Optional.empty();
  }

  private Optional<Change> swap(String qdisc) {
    String under = fact(TcFacts.HOLDER_UNDER);
    if (under.isEmpty() || !fact(TcFacts.HOLDER).matches(PLAIN)) {
      return Optional.empty();
    }
    String undo =
        fact(TcFacts.HOLDER_AT).contains("handle")
            ? tc(
                "qdisc replace",
                fact(TcFacts.HOLDER_AT),
                fact(TcFacts.HOLDER) + " " + fact(TcFacts.HOLDER_NOW))
            : tc("qdisc del", under, "");
    // A tbf that has lost its child drops everything, until a change makes it a new one.
    undo +=
        limitIsTheShapers()
            ? " && "
                + tc("qdisc change", fact(TcFacts.SHAPER_AT), "tbf " + fact(TcFacts.SHAPER_NOW))
            : "";
    return Optional.of(new Change(tc("qdisc replace", under, qdisc), undo));
  }

  private String tc(String verb, String place, String arguments) {
    return ("tc "
            + verb
            + " dev "
            + Tc.quoted(fact(TcFacts.DEVICE))
            + " "
            + place
            + " "
            + arguments)
        .strip();
  }

  private long bytes(Setting setting) {
    return (long)
        Math.min(
            Integer.MAX_VALUE,
            Math.ceil(setting.bufferPackets() * evidence.profile().packetBytes()));
  }

  private long inFlight(double bitsPerSecond) {
    return Math.round(
        Double.parseDouble(fact(TcFacts.DELAY))
            * bitsPerSecond
            / 8
            / evidence.profile().packetBytes());
  }

  /** Returns one of the shaper's present numbers. */
  private long now(String argument) {
    return Long.parseLong(
        fact(TcFacts.SHAPER_NOW).replaceAll(".*\\b" + argument + " (\\d+).*", "$1"));
  }

  private String fact(String name) {
    return evidence.site().fact(name);
  }
}
