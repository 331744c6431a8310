package org.queuecast.forecast;

import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/**
 * Polls of a link with a daily peak, quiet weekends, noise that lingers, and drops near its rate.
 */
final class SimulatedLink {
  static final double DAY = 86_400;
  static final double POLL = 900;
  static final Link GIGABIT = new Link(1e9, Buffer.packets(5000));

  /** A Monday, at midnight. */
  static final double START = 1_704_067_200;

  private final Random random;
  private double noise;

  SimulatedLink(long seed) {
    random = new Random(seed);
  }

  /** Returns the usual load on a day since the start, as a share of a gigabit. */
  static double usual(double day) {
    return 0.1
        + (Math.floorMod((int) Math.floor(day), 7) < 5 ? 0.45 : 0.15)
            * Math.pow(Math.sin(Math.PI * day), 4);
  }

  /** Returns the poll that ends on a day since the start. */
  Sample poll(double day, DoubleUnaryOperator shape, double linkBitsPerSecond) {
    noise = 0.9 * noise + 0.02 * random.nextGaussian();
    double bits = 1e9 * shape.applyAsDouble(day - POLL / 2 / DAY) * Math.exp(noise);
    double packets = bits * POLL / 8000;
    double lost = Math.max(0, bits / linkBitsPerSecond - 0.8) / 10;
    return new Sample()
        .interval(START + day * DAY, POLL)
        .offered(packets, 1000 * packets)
        .dropped(Math.rint(lost * packets));
  }

  /** Sends the polls between two days. */
  void run(int from, int to, DoubleUnaryOperator shape, Consumer<Sample> out) {
    for (int k = from * 96 + 1; k <= to * 96; k++) {
      out.accept(poll(k / 96.0, shape, 1e9));
    }
  }
}
