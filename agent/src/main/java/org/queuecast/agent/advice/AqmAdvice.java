package org.queuecast.agent.advice;

import java.util.Locale;
import java.util.Optional;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.forecast.Budget;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/**
 * CoDel in place of a FIFO in which a queue stands.
 *
 * @param targetSeconds the delay that it lets stand
 * @param intervalSeconds how long it bears more before it drops
 * @param limitPackets its buffer, which bounds the delay of senders that do not slow down
 * @param meanDelaySeconds the delay to expect
 * @param lossRatio the loss to expect
 */
public record AqmAdvice(
    double targetSeconds,
    double intervalSeconds,
    int limitPackets,
    double meanDelaySeconds,
    double lossRatio) {
  /** RFC 8289's defaults. */
  private static final double TARGET_SECONDS = 0.005;

  private static final double INTERVAL_SECONDS = 0.1;

  /** On a slow link the target must let a full packet and a half pass. */
  private static final double TARGET_BITS = 1.5 * 8 * 1514;

  /** A queue that stays above this many targets stands. */
  private static final double STANDING_TARGETS = 4;

  private static final int LEAST_LIMIT = 8;

  /** Returns the advice, if a queue stands in a buffer that no AQM runs. */
  public static Optional<AqmAdvice> of(Study study) {
    Evidence evidence = study.evidence();
    double link = evidence.linkBitsPerSecond();
    double target = Math.max(TARGET_SECONDS, TARGET_BITS / link);
    double bearable = Math.min(study.question().delayTargetSeconds(), STANDING_TARGETS * target);
    if (study.managed() || study.senders().standingSeconds() <= bearable) {
      return Optional.empty();
    }
    double packetSeconds = 8 * evidence.profile().packetBytes() / link;
    double longest =
        Double.isFinite(study.question().delayTargetSeconds())
            ? study.question().delayTargetSeconds()
            : Budget.USUAL.delaySeconds();
    int limit = (int) Math.max(LEAST_LIMIT, 0.9 * longest / packetSeconds);
    double interval = INTERVAL_SECONDS + target - TARGET_SECONDS;
    if (!study.senders().elastic()) {
      // CoDel must drop the whole excess, and its queue swings up to the limit while it learns how
      // fast.
      double loss = Math.max(0, 1 - link / Math.max(link, evidence.bitsPerSecond()));
      return Optional.of(
          new AqmAdvice(target, interval, limit, (target + limit * packetSeconds) / 2, loss));
    }
    // To Chen's model, CoDel is a buffer that is full when the delay has been above the target for
    // a while.
    double packets = Math.min(limit, Math.max(2, 3 * target / packetSeconds));
    TcpAdvice.Row row =
        TcpAdvice.settled(study, evidence.at(new Link(link, Buffer.packets(packets))));
    return Optional.of(new AqmAdvice(target, interval, limit, row.meanDelay(), row.lossRatio()));
  }

  /** Returns the arguments of Linux's fq_codel. */
  String fqCodel() {
    return String.format(
        Locale.ROOT,
        "fq_codel limit %d target %.0fus interval %.0fus",
        limitPackets,
        targetSeconds * 1e6,
        intervalSeconds * 1e6);
  }
}
