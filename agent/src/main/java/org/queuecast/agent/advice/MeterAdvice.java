package org.queuecast.agent.advice;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.queuecast.agent.pipeline.declared.Evidence;
import org.queuecast.plan.Planner;
import org.queuecast.traffic.Meter;

/**
 * Two token buckets that mark the asked shares of the fitted traffic green and red.
 *
 * @param cir the committed rate, in bits a second
 * @param pir the peak rate
 * @param burstBytes the depth of both buckets
 * @param model the shares that the model gives
 * @param replayed those of the packets, if there are any
 */
public record MeterAdvice(
    double cir, double pir, double burstBytes, Shares model, Optional<Shares> replayed) {
  /** Two full-size packets. */
  private static final double LEAST_BURST_BYTES = 3200;

  /** The shares of packets in each colour. */
  public record Shares(double green, double yellow, double red) {}

  /** Returns the advice, if buckets as deep as the buffer can give those shares. */
  public static Optional<MeterAdvice> of(Study study) {
    Planner planner = study.planner();
    Evidence evidence = study.evidence();
    double burst =
        Math.max(
            LEAST_BURST_BYTES,
            Math.ceil(evidence.bufferPackets() * evidence.profile().packetBytes()));
    DoubleUnaryOperator least =
        share ->
            1000
                * Math.ceil(
                    planner
                            .leastRate(
                                evidence.linkBitsPerSecond(),
                                bits -> evidence.bucket(bits, burst),
                                result -> result.lossRatio() <= share)
                            .orElse(Double.NaN)
                        / 1000);
    double cir = least.applyAsDouble(1 - study.question().greenShare());
    double pir = Math.max(cir, least.applyAsDouble(study.question().redShare()));
    if (Double.isNaN(pir)) {
      return Optional.empty();
    }
    double red = evidence.exceeding(planner, pir, burst);
    double green = 1 - evidence.exceeding(planner, cir, burst);
    return Optional.of(
        new MeterAdvice(
            cir,
            pir,
            burst,
            new Shares(green, Math.max(0, 1 - green - red), red),
            study
                .packets()
                .map(spool -> spool.colour(Meter.peak(cir, burst, pir, burst)))
                .map(shares -> new Shares(shares[0], shares[1], shares[2]))));
  }
}
