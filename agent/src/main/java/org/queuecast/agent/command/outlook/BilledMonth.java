package org.queuecast.agent.command.outlook;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.queuecast.agent.command.fleet.Recorded;

/**
 * A calendar month as carriers bill it, in this machine's zone.
 *
 * @param month the month
 * @param p95BitsPerSecond the 95th percentile of its five-minute rates
 * @param stepSeconds the longest interval that was recorded. Above five minutes, the percentile
 *     reads low.
 */
public record BilledMonth(YearMonth month, double p95BitsPerSecond, double stepSeconds) {
  private static final int SLOT_SECONDS = 300;

  /** So much of the month must be known. */
  private static final double COVERED = 0.9;

  /** Returns the last whole month of a history that ends at one of its own times. */
  static Optional<BilledMonth> of(Recorded link, double end) {
    if (Double.isNaN(link.origin())) {
      return Optional.empty();
    }
    ZoneId zone = ZoneId.systemDefault();
    YearMonth month =
        YearMonth.from(
                Instant.ofEpochSecond(Math.round(link.origin() + end) + SLOT_SECONDS).atZone(zone))
            .minusMonths(1);
    long from = month.atDay(1).atStartOfDay(zone).toEpochSecond();
    int slots =
        (int) (month.plusMonths(1).atDay(1).atStartOfDay(zone).toEpochSecond() - from)
            / SLOT_SECONDS;
    double[] bits = new double[slots];
    double[] seconds = new double[slots];
    DoubleSummaryStatistics steps = new DoubleSummaryStatistics();
    link.samples()
        .accept(
            sample -> {
              double stop = link.origin() + sample.time() - (double) from;
              double start = stop - sample.duration();
              for (int k = (int) Math.max(0, start / SLOT_SECONDS);
                  k < slots && k * SLOT_SECONDS < stop;
                  k++) {
                double shared =
                    Math.min(stop, (k + 1) * SLOT_SECONDS) - Math.max(start, k * SLOT_SECONDS);
                bits[k] += 8 * sample.sentBytes() * shared / sample.duration();
                seconds[k] += shared;
                steps.accept(sample.duration());
              }
            });
    double[] rates =
        IntStream.range(0, slots)
            .filter(k -> seconds[k] >= SLOT_SECONDS / 2.0)
            .mapToDouble(k -> bits[k] / seconds[k])
            .sorted()
            .toArray();
    return rates.length < COVERED * slots
        ? Optional.empty()
        : Optional.of(
            new BilledMonth(
                month, rates[(int) Math.ceil(0.95 * rates.length) - 1], steps.getMax()));
  }
}
