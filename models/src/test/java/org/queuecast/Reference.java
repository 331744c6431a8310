package org.queuecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.queuecast.queue.DropCurve;
import org.queuecast.queue.ServiceTime;
import org.queuecast.traffic.Mmpp;

/** The parameters of Chydzinski's examples, and the tolerance for reference values. */
public final class Reference {
  public static final Mmpp TRAFFIC =
      new Mmpp(
          new double[][] {
            {-0.2772, 0.131, 0.1462}, {0.0734, -0.1458, 0.0724}, {0.0664, 0.0973, -0.1637}
          },
          4.17575,
          0.3202,
          0.05271);
  public static final ServiceTime SERVICE =
      ServiceTime.hyperexponential(new double[] {0.2, 0.8}, new double[] {0.6, 3});
  public static final DropCurve DROP = DropCurve.power(20, 40, 0, 1);

  private Reference() {}

  public static void matches(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-6 * Math.abs(expected)));
  }

  public static void matchesOrIsTiny(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(Math.max(1e-9, 1e-6 * Math.abs(expected))));
  }

  public static double exponential(Random random, double rate) {
    return -Math.log(1 - random.nextDouble()) / rate;
  }

  /** Draws the phase after this one, given that the phase changes. */
  public static int nextPhase(Mmpp traffic, int phase, Random random) {
    double left = random.nextDouble() * -traffic.switching(phase, phase);
    for (int to = 0; to < traffic.phases(); to++) {
      left -= to == phase ? 0 : traffic.switching(phase, to);
      if (left < 0) {
        return to;
      }
    }
    return phase;
  }
}
