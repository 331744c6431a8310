package org.queuecast.forecast;

import org.queuecast.sample.Sample;

/** Samples summed into one step: the unit in which congestion is judged. Filled in place. */
final class Step {
  double end;
  double seconds;
  double packets;
  double dropped;
  boolean congested;

  /** Whether drops were counted, so that a step without any is known not to be congested. */
  boolean judged;

  /** The queue at its end, or NaN. */
  double queue;

  private double bits;
  private double delaySeconds;
  private double overrun;
  private boolean whole = true;

  /**
   * Adds a sample, and returns whether that completes the step. The next sample then starts anew.
   *
   * @param delay the queueing delay at the sample's end, or NaN
   * @param managed whether an AQM runs the queue
   */
  boolean add(Sample sample, double delay, Budget budget, boolean managed) {
    if (whole || !(Math.abs(sample.time() - sample.duration() - end) < sample.duration() / 2)) {
      overrun = whole ? overrun : 0;
      seconds = 0;
      packets = 0;
      dropped = 0;
      bits = 0;
      delaySeconds = 0;
    }
    end = sample.time();
    queue = sample.queue();
    judged = sample.dropsCounted();
    seconds += sample.duration();
    packets += sample.offeredPackets();
    dropped += sample.dropped();
    bits += 8 * sample.offeredBytes();
    delaySeconds += Double.isNaN(delay) ? 0 : delay * sample.duration();
    whole = overrun + seconds + sample.duration() / 2 >= budget.stepSeconds();
    if (whole) {
      overrun = Math.min(overrun + seconds - budget.stepSeconds(), sample.duration() / 2);
      congested =
          dropped > budget.allowedLoss(managed) * packets
              || (managed && delaySeconds > budget.delaySeconds() * seconds);
    }
    return whole;
  }

  double bitsPerSecond() {
    return bits / seconds;
  }
}
