package org.queuecast.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.queuecast.Reference.DROP;
import static org.queuecast.Reference.TRAFFIC;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.queuecast.Reference;

/**
 * Service that is not phase-type, against an event simulation that shares no code with the solver.
 */
class GeneralServiceTest {
  private record Case(String name, ServiceTime service, ToDoubleFunction<Random> draw) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> cases() {
    return Stream.of(
        new Case("deterministic", ServiceTime.deterministic(0.6), random -> 0.6),
        new Case("uniform", ServiceTime.uniform(0.1, 1.1), random -> 0.1 + random.nextDouble()),
        new Case(
            "gamma",
            ServiceTime.gamma(0.5, 0.6),
            random -> 0.6 * Math.pow(random.nextGaussian(), 2)),
        new Case(
            "mix",
            ServiceTime.empirical(new double[] {0.05, 1.15}, new double[] {0.5, 0.5}),
            random -> random.nextBoolean() ? 0.05 : 1.15));
  }

  /** Returns the losses, the arrivals and the final queue. */
  private static double[] simulate(Case given, Random random, int start, double end) {
    int queue = start;
    int phase = 0;
    double lost = 0;
    double arrived = 0;
    double leaves = start > 0 ? given.draw.applyAsDouble(random) : Double.POSITIVE_INFINITY;
    for (double now = 0; ; ) {
      double rate = TRAFFIC.rate(phase) - TRAFFIC.switching(phase, phase);
      double event = now + Reference.exponential(random, rate);
      now = Math.min(event, leaves);
      if (now > end) {
        return new double[] {lost, arrived, queue};
      }
      if (leaves < event) {
        leaves = --queue > 0 ? now + given.draw.applyAsDouble(random) : Double.POSITIVE_INFINITY;
      } else if (random.nextDouble() * rate > TRAFFIC.rate(phase)) {
        phase = Reference.nextPhase(TRAFFIC, phase, random);
      } else {
        arrived++;
        if (random.nextDouble() < DROP.probability(queue)) {
          lost++;
        } else if (queue++ == 0) {
          leaves = now + given.draw.applyAsDouble(random);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  @Tag("slow")
  void agreesWithSimulation(Case given) {
    MmppQueue queue = new MmppQueue(TRAFFIC, given.service, 40, DROP);
    Random random = new Random(3);
    double[] steady = simulate(given, random, 0, 5e6);
    List<double[]> runs =
        Stream.generate(() -> simulate(given, random, 20, 10.1)).limit(100_000).toList();
    Outlook outlook = queue.at(10.1);
    double[] solved = {
      queue.steady().lossRatio(),
      outlook.meanLosses(20, 0),
      outlook.anyLoss(20, 0),
      outlook.meanQueue(20, 0)
    };
    double[] simulated = {
      steady[0] / steady[1],
      mean(runs, run -> run[0]),
      mean(runs, run -> Math.min(1, run[0])),
      mean(runs, run -> run[2])
    };
    System.out.printf(
        "%s: solved %s, simulated %s%n",
        given, Arrays.toString(solved), Arrays.toString(simulated));
    for (int k = 0; k < solved.length; k++) {
      assertThat(solved[k]).isCloseTo(simulated[k], withinPercentage(2));
    }
  }

  private static double mean(List<double[]> runs, ToDoubleFunction<double[]> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }
}
