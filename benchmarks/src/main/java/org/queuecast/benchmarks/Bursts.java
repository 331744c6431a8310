package org.queuecast.benchmarks;

import java.util.SplittableRandom;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** Samples of a fluid queue on a 100 Mbit/s link whose load switches among three levels. */
final class Bursts {
  private static final double PACKETS_PER_SECOND = 10_000;
  private static final double[] LOADS = {0.3, 0.8, 1.15};

  private final SplittableRandom random;
  private final Sample sample = new Sample();
  private final int buffer;
  private int phase;
  private double queue;

  Bursts(int seed, int buffer) {
    random = new SplittableRandom(seed);
    this.buffer = buffer;
  }

  Link link() {
    return new Link(1e8, Buffer.packets(buffer));
  }

  Sample next(double time, double seconds) {
    phase = random.nextInt(20) == 0 ? random.nextInt(LOADS.length) : phase;
    double offered =
        Math.rint(PACKETS_PER_SECOND * seconds * LOADS[phase] * (0.85 + 0.3 * random.nextDouble()));
    double sent = Math.min(PACKETS_PER_SECOND * seconds, queue + offered);
    double dropped = Math.max(0, queue + offered - sent - buffer);
    queue += offered - sent - dropped;
    return sample
        .interval(time, seconds)
        .offered(offered, 1250 * offered)
        .sent(sent, 1250 * sent)
        .dropped(dropped)
        .queue(queue);
  }
}
