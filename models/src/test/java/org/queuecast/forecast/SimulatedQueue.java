package org.queuecast.forecast;

import java.util.ArrayDeque;
import java.util.Random;
import org.queuecast.Reference;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;
import org.queuecast.traffic.Mmpp;

/** MMPP packets of exponential size through a drop-tail queue, cut into samples. */
final class SimulatedQueue {
  static final double TICK = 0.02;
  static final int BUFFER = 50;
  static final double SERVICE = 1000;
  static final Link LINK = new Link(SERVICE * 8000, Buffer.packets(BUFFER));

  final Sample sample = new Sample();
  private final Random random;
  private final ArrayDeque<double[]> queue = new ArrayDeque<>();
  private int ticks;
  private int phase;
  private double free;

  SimulatedQueue(long seed) {
    random = new Random(seed);
  }

  Sample next(Mmpp traffic) {
    double now = ticks * TICK;
    double end = ++ticks * TICK;
    double[] counts = new double[5];
    phase = Math.min(phase, traffic.phases() - 1);
    while (now < end) {
      double rate = traffic.rate(phase) - traffic.switching(phase, phase);
      now += Reference.exponential(random, rate);
      while (!queue.isEmpty() && queue.element()[0] <= Math.min(now, end)) {
        counts[2]++;
        counts[3] += queue.remove()[1];
      }
      if (now >= end) {
        break;
      }
      if (random.nextDouble() * rate > traffic.rate(phase)) {
        phase = Reference.nextPhase(traffic, phase, random);
        continue;
      }
      double bytes = Reference.exponential(random, 1e-3);
      counts[0]++;
      counts[1] += bytes;
      if (queue.size() >= BUFFER) {
        counts[4]++;
      } else {
        free = Math.max(free, now) + bytes / 1000 / SERVICE;
        queue.add(new double[] {free, bytes});
      }
    }
    return sample
        .interval(end, TICK)
        .offered(counts[0], counts[1])
        .sent(counts[2], counts[3])
        .dropped(counts[4])
        .queue(queue.size());
  }

  void feed(Forecaster forecaster, Mmpp traffic, double seconds) {
    for (int k = 0; k < seconds / TICK; k++) {
      forecaster.observe(next(traffic));
      if (k % 5 == 0) {
        forecaster.forecast();
      }
    }
  }
}
