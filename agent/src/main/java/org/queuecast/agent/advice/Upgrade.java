package org.queuecast.agent.advice;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.declared.Demand;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.TcFacts;
import org.queuecast.plan.Setting;

/**
 * The rate to give a queue, in a form that can be bought or set. Alerts, {@code plan}, the CSV and
 * the digest all take their advice from here.
 *
 * @param link its rate now
 * @param needed the least rate that would do
 * @param shaped whether a setting gives it its rate, and not a port's speed
 * @param demand what the forecasts ask of it
 * @param buffer the packets that its buffer must grow to with that rate, or 0
 */
public record Upgrade(double link, double needed, boolean shaped, Demand demand, int buffer) {
  /** The port speeds to move up to, and those that a port may also have. */
  private static final List<Double> SOLD = List.of(1e8, 1e9, 1e10, 25e9, 40e9, 1e11, 4e11, 8e11);

  private static final List<Double> ALSO_PORTS = List.of(1e7, 2.5e9, 5e9, 5e10, 2e11);
  private static final double WEEKS_PER_MONTH = 30 / 7.0;

  /**
   * Returns the upgrade of a studied queue. Polls are sized by the forecasts, and faster samples by
   * their bursts.
   */
  public static Upgrade of(Study study) {
    return of(study, () -> new Sizing(study).leastRate());
  }

  /** Does the same for a caller that needs the least rate too, which takes many replays to find. */
  public static Upgrade of(Study study, Supplier<Finding> leastRate) {
    Evidence evidence = study.evidence();
    Demand demand = evidence.demand().times(study.question().loadFactor());
    boolean polled = evidence.fit().burstsInferred() && demand.needed() > 0;
    Optional<Setting> least = polled ? Optional.empty() : leastRate.get().setting();
    double needed =
        polled ? demand.needed() : least.map(Setting::linkBitsPerSecond).orElse(Double.NaN);
    Placement site = evidence.site();
    boolean set =
        site.dialect().equals(TcFacts.DIALECT)
            ? !site.fact(TcFacts.SHAPER).isEmpty()
            : !site.port().isEmpty();
    return new Upgrade(
        evidence.linkBitsPerSecond(),
        needed,
        set || !isPort(evidence.linkBitsPerSecond(), demand),
        demand,
        least
            .map(Setting::bufferPackets)
            .filter(packets -> packets > evidence.now().bufferPackets())
            .orElse(0));
  }

  /** Returns that of a link which is known only by its outlook. */
  static Upgrade ofLink(double link, Demand demand) {
    return new Upgrade(link, demand.needed(), !isPort(link, demand), demand, 0).urgent(0);
  }

  /** A rate that no port has, and no bundle of like ports, was set by a shaper or a contract. */
  private static boolean isPort(double link, Demand demand) {
    return member(link, demand) > 0;
  }

  private static double member(double link, Demand demand) {
    return demand.member() > 0
        ? demand.member()
        : Stream.concat(
                Stream.concat(SOLD.stream(), ALSO_PORTS.stream())
                    .filter(speed -> Math.abs(link / speed - 1) < 0.01),
                SOLD.stream().filter(speed -> speed >= 1e10 && link % speed == 0))
            .reduce(0.0, Math::max);
  }

  /** Returns it for a queue that is known to be short of room, and is offered so much now. */
  Upgrade urgent(double offered) {
    return new Upgrade(
        link,
        needed > Math.max(link, offered) ? needed : Demand.HEADROOM * Math.max(link, offered),
        shaped,
        demand,
        buffer);
  }

  /** Returns whether the queue needs more than it has. */
  public boolean due() {
    return needed > link || demand.ceiling() > 0;
  }

  /**
   * Returns the rates that would do, the least first: a shaper's own, or more members and a faster
   * port.
   */
  public List<Double> rates() {
    if (shaped) {
      return List.of(needed);
    }
    double bundled = link + member(link, demand) * members();
    Optional<Double> port =
        SOLD.stream().filter(speed -> speed >= needed && speed > link).findFirst();
    return Stream.concat(
            port.stream(), Stream.of(bundled).filter(rate -> members() == 1 || port.isEmpty()))
        .sorted()
        .distinct()
        .toList();
  }

  private int members() {
    return (int) Math.max(1, Math.ceil((needed - link) / member(link, demand)));
  }

  /** Returns the traffic to move elsewhere instead, in bits a second, or 0 if that is not known. */
  public double move() {
    return demand.peak() * Math.max(0, 1 - link / needed);
  }

  /**
   * Returns the days for which a rate should last: infinite if over a year, and NaN if not known.
   */
  public double lastsDays(double rate) {
    return demand.fullAt().isEmpty()
        ? Double.NaN
        : IntStream.range(0, demand.fullAt().size())
            .filter(week -> demand.fullAt().get(week) > 1.001 * rate)
            .mapToDouble(week -> 7.0 * week)
            .findFirst()
            .orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns the advice in words. */
  public String sentence() {
    if (demand.ceiling() > 0) {
      return "Raising its ceiling of "
          + Words.rate(demand.ceiling())
          + " would prevent it. The ceiling hides how much more is wanted.";
    }
    List<Double> rates = rates();
    String last = lasting(rates.get(0));
    List<String> others = new ArrayList<>();
    rates.stream()
        .skip(1)
        .forEach(
            rate -> others.add(name(rate) + (last.isEmpty() ? "" : " (" + lasting(rate) + ")")));
    if (move() > 0) {
      others.add(
          "moving "
              + Words.rate(Double.parseDouble(Words.rounded(move(), 2)))
              + " of its peak elsewhere");
    }
    return Words.sentence(name(rates.get(0)))
        + " would prevent it"
        + (last.isEmpty() ? "." : ", and should last " + last + ".")
        + (others.isEmpty() ? "" : " So would " + String.join(", or ", others) + ".")
        + (last.isEmpty() && !shaped
            ? " How long that lasts is known after four weeks of history."
            : "");
  }

  private String name(double rate) {
    double member = member(link, demand);
    return shaped
        ? "a rate of "
            + Words.rate(rate)
            + (buffer > 0 ? ", with a buffer of " + Words.count(buffer) + " packets," : "")
        : rate != link + member * members()
            ? "a port of " + Words.rate(rate)
            : members() > 1
                ? members() + " more members of " + Words.rate(member)
                : link > 1.5 * member
                    ? "one more member of " + Words.rate(member)
                    : "a second link of " + Words.rate(member) + " in a bundle";
  }

  private String lasting(double rate) {
    double days = lastsDays(rate);
    long months = Math.round(days / 7 / WEEKS_PER_MONTH);
    return Double.isNaN(days)
        ? ""
        : Double.isInfinite(days)
            ? "over a year"
            : months < 2 ? "only weeks" : "about " + months + " months";
  }
}
