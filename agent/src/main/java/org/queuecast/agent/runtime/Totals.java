package org.queuecast.agent.runtime;

import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;

/**
 * All that a queue has been offered while it was watched, from which groups are added up.
 *
 * @param time the end of its last sample
 * @param seconds the time that was measured
 * @param packets the packets
 * @param bytes the bytes
 * @param dropped the drops; NaN while they are not counted
 */
record Totals(double time, double seconds, double packets, double bytes, double dropped) {
  static final Totals NONE = new Totals(0, 0, 0, 0, 0);

  Totals plus(Report report) {
    Series step = report.measured();
    return new Totals(
        report.time(),
        seconds + step.get("seconds"),
        packets + step.get("offered_packets"),
        bytes + step.get("offered_bytes"),
        step.get("dropped_total"));
  }
}
