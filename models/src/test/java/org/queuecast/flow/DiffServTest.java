package org.queuecast.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.queuecast.Reference.matches;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.flow.DiffServ.Elastic;
import org.queuecast.flow.DiffServ.Streaming;

class DiffServTest {
  private static final List<Streaming> STREAMING =
      List.of(new Streaming(1, 10), new Streaming(2, 5));
  private static final List<Elastic> ELASTIC =
      List.of(new Elastic(3, 1, 0.2), new Elastic(5, 2, 0.3), new Elastic(2, 3, 0.5));
  private static final DiffServ PAPER = new DiffServ(STREAMING, ELASTIC);

  @ParameterizedTest
  @CsvSource({
    "51,0.1419129591,0.8978569825,1.742054097,2.860298536,0.03627239436,0.01279671332",
    "61,0.04565071777,0.9679068483,1.913297925,2.959304315,0.009731300999,0.003200497949",
    "71,0.01187376812,0.9917496759,1.976111464,2.990205263,0.002163520998,0.0006696368254",
    "81,0.002570704306,0.9982188991,1.994462192,2.998005864,0.000408066167,0.0001197144151"
  })
  void matchesTheReference(
      double capacity,
      double instability,
      double first,
      double second,
      double third,
      double wide,
      double narrow) {
    DiffServ.Performance performance = PAPER.at(capacity);
    matches(performance.instability(), instability);
    matches(performance.throughput().get(0), first);
    matches(performance.throughput().get(1), second);
    matches(performance.throughput().get(2), third);
    matches(performance.blocking().get(0), wide);
    matches(performance.blocking().get(1), narrow);
  }

  @Test
  void findsTheLeastCapacity() {
    matches(PAPER.psi(), 16.66666667);
    assertThat(DoubleStream.of(0.05, 0.015, 0.001).map(PAPER::leastCapacity))
        .containsExactly(61.0, 71.0, 91.0);
  }

  @Test
  void staysFiniteAtAHundredGigabits() {
    DiffServ core =
        new DiffServ(
            List.of(new Streaming(200_000, 0.064), new Streaming(5000, 5)),
            List.of(new Elastic(30_000, 10, 0.5), new Elastic(30_000, 100, 0.5)));
    DiffServ.Performance performance = core.at(100_000);
    assertThat(performance.instability()).isBetween(1e-12, 1e-6);
    assertThat(performance.throughput().get(0)).isBetween(9.9, 10.0);
    // The streaming load is nearly normal: 37,800 with a deviation of 354.7.
    assertThat(core.leastCapacity(0.02275)).isCloseTo(97_800 + 2 * 354.7, within(10.0));
  }

  @ParameterizedTest
  @CsvSource({"51,30", "61,7", "71,1", "81,1"})
  void agreesWithAFlowSimulation(double capacity, double percent) {
    Random random = new Random(5);
    double[] holding = {10, 20};
    int[] flows = new int[5];
    double[] flowSeconds = new double[3];
    double[] asked = new double[2];
    double[] refused = new double[2];
    double seconds = 0;
    for (int event = 0; event < 2_000_000; event++) {
      double left = capacity - 10 * flows[3] - 5 * flows[4];
      double[] shares = weightedShares(left, flows);
      // Elastic flows carry 1 Mbit on average.
      double[] rates = {
        3,
        5,
        2,
        0.1,
        0.1,
        shares[0],
        shares[1],
        shares[2],
        flows[3] / holding[0],
        flows[4] / holding[1]
      };
      double total = Arrays.stream(rates).sum();
      seconds += 1 / total;
      for (int m = 0; m < 3; m++) {
        flowSeconds[m] += flows[m] / total;
      }
      int which = 0;
      for (double u = random.nextDouble() * total; which < 9 && u >= rates[which]; which++) {
        u -= rates[which];
      }
      boolean blocked = (which == 3 || which == 4) && left < STREAMING.get(which - 3).rate();
      if (which == 3 || which == 4) {
        asked[which - 3]++;
        refused[which - 3] += blocked ? 1 : 0;
      }
      flows[which % 5] += which >= 5 ? -1 : blocked ? 0 : 1;
    }
    DiffServ.Performance model = PAPER.at(capacity);
    for (int m = 0; m < 3; m++) {
      double simulated = ELASTIC.get(m).load() * seconds / flowSeconds[m];
      System.out.printf(
          "C = %.0f, queue %d: model %.4f, simulated %.4f%n",
          capacity, m + 1, model.throughput().get(m), simulated);
      assertThat(model.throughput().get(m)).isCloseTo(simulated, withinPercentage(percent));
    }
    assertThat(model.blocking().get(0)).isCloseTo(refused[0] / asked[0], within(0.004));
  }

  /** Fills the queues by weight; what one cannot use goes to the others. */
  private static double[] weightedShares(double capacity, int[] flows) {
    double[] shares = new double[3];
    double left = capacity;
    for (int round = 0; round < 3 && left > 1e-9; round++) {
      double weights = 0;
      for (int m = 0; m < 3; m++) {
        weights += shares[m] < flows[m] * ELASTIC.get(m).peakRate() ? ELASTIC.get(m).weight() : 0;
      }
      for (int m = 0; m < 3 && weights > 0; m++) {
        shares[m] =
            Math.min(
                flows[m] * ELASTIC.get(m).peakRate(),
                shares[m] + left * ELASTIC.get(m).weight() / weights);
      }
      left = capacity - shares[0] - shares[1] - shares[2];
    }
    return shares;
  }
}
