package org.queuecast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.queuecast.queue.DropCurve;
import org.queuecast.queue.MmppQueue;
import org.queuecast.queue.Outlook;
import org.queuecast.queue.ServiceTime;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;
import org.queuecast.traffic.Mmpp;

class ForecasterTest {
  private static final Mmpp TWO = new Mmpp(new double[][] {{-0.5, 0.5}, {1, -1}}, 400, 1200);
  private static final Mmpp THREE =
      new Mmpp(
          new double[][] {{-0.3, 0.2, 0.1}, {0.2, -0.4, 0.2}, {0.3, 0.3, -0.6}}, 150, 650, 1400);

  private static Fit fit(Link link, long seed, Mmpp... regimes) {
    Forecaster forecaster = new Forecaster(link, 1);
    SimulatedQueue queue = new SimulatedQueue(seed);
    for (Mmpp regime : regimes) {
      queue.feed(forecaster, regime, 400);
    }
    return forecaster.fit();
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 100, 800})
  void poissonTrafficIsPlainMm1(double rate) {
    Fit fit = fit(SimulatedQueue.LINK, 1, Mmpp.poisson(rate));
    assertThat(fit.poisson()).as("%s", fit).isTrue();
    assertThat(fit.phases().get(0).packetsPerSecond()).isCloseTo(rate, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void recoversPhasesRatesAndSwitching(long seed) {
    for (Mmpp traffic : List.of(TWO, THREE)) {
      List<Fit.Phase> phases = fit(SimulatedQueue.LINK, seed, traffic, traffic).phases();
      assertThat(phases).hasSize(traffic.phases());
      for (int i = 0; i < phases.size(); i++) {
        assertThat(phases.get(i).packetsPerSecond())
            .isCloseTo(traffic.rate(i), withinPercentage(5));
        assertThat(phases.get(i).meanSeconds())
            .isCloseTo(-1 / traffic.switching(i, i), withinPercentage(50));
      }
    }
  }

  @Test
  void followsAChangeOfRegime() {
    Mmpp heavier = new Mmpp(new double[][] {{-0.5, 0.5}, {1, -1}}, 800, 2200);
    List<Fit.Phase> common =
        fit(SimulatedQueue.LINK, 1, TWO, heavier).phases().stream()
            .filter(phase -> phase.share() > 0.1)
            .toList();
    assertThat(common).hasSize(2);
    assertThat(common.get(0).packetsPerSecond()).isCloseTo(800, withinPercentage(5));
    assertThat(common.get(1).packetsPerSecond()).isCloseTo(2200, withinPercentage(5));
  }

  @Test
  void learnsAnUndeclaredRateAndBuffer() {
    Fit fit = fit(Link.UNKNOWN, 1, TWO);
    assertThat(fit.linkBitsPerSecond()).isCloseTo(8e6, withinPercentage(2));
    assertThat(fit.bufferPackets()).isEqualTo(50);
    assertThat(fit.linkRateKnown() && fit.bufferKnown()).isTrue();
  }

  @Test
  void learnsTheDropFunctionOfAQueueThatDropsFarBelowItsLimit() {
    Forecaster forecaster = new Forecaster(new Link(8e6, Buffer.packets(10_240)), 1);
    new SimulatedQueue(1).feed(forecaster, TWO, 600);
    assertThat(forecaster.fit().dropsEarly()).isTrue();
    assertThat(forecaster.scores().get(0).modelLossProbabilitySkill()).isGreaterThan(0.1);
    assertThat(forecaster.scores().get(0).modelLossesSkill()).isGreaterThan(0.1);
  }

  @Test
  void restoredStateNeedsNoWarmUp() {
    Forecaster first = new Forecaster(SimulatedQueue.LINK, 1);
    SimulatedQueue queue = new SimulatedQueue(1);
    queue.feed(first, TWO, 300);
    Forecaster second = new Forecaster(SimulatedQueue.LINK, 1);
    second.restore(first.save());
    assertThat(second.scores()).isEqualTo(first.scores());
    for (int k = 0; k < 10; k++) {
      first.observe(queue.next(TWO));
      second.observe(queue.sample);
    }
    assertThat(second.forecast().get(0).modelLossProbability())
        .isCloseTo(first.forecast().get(0).modelLossProbability(), within(0.05));
  }

  @Test
  void aSolverThatFallsBehindShowsItsLagAndForecastsGoOn() {
    Forecaster forecaster = new Forecaster(SimulatedQueue.LINK, task -> {}, 1);
    new SimulatedQueue(1).feed(forecaster, TWO, 30);
    assertThat(forecaster.solverLagSeconds()).isGreaterThan(29);
    assertThat(forecaster.forecast().get(0).lossProbability()).isBetween(0.0, 1.0);
  }

  @Test
  @Tag("slow")
  void silenceGapsAndHugeBurstsNeverGiveNaN() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Forecaster forecaster =
          new Forecaster(
              seed % 2 == 0
                  ? Link.UNKNOWN
                  : new Link(
                      Math.pow(10, 3 + random.nextInt(9)),
                      Buffer.packets(1 + random.nextInt(seed * seed))),
              0.1,
              10,
              3600);
      double time = 0;
      double tick = Math.pow(10, -random.nextInt(4));
      for (int run = 0; run < 12; run++) {
        int kind = random.nextInt(4);
        time += kind == 1 ? 1e6 : 0;
        for (int k = random.nextInt(kind == 2 ? 3 : 150); k >= 0; k--) {
          double packets = kind == 0 ? 0 : kind == 2 ? 1e12 : random.nextInt(50);
          time += tick;
          forecaster.observe(
              new Sample()
                  .interval(time, tick)
                  .offered(packets, packets * random.nextInt(1500))
                  .sent(Math.min(packets, 20), Math.min(packets, 20) * 700)
                  .dropped(Math.max(0, packets - 40))
                  .queue(seed % 3 == 0 ? Double.NaN : Math.min(packets, 30)));
          forecaster
              .forecast()
              .forEach(
                  forecast ->
                      assertThat(forecast.toString()).doesNotContain("NaN", "Infinity", "=-"));
        }
        assertThat(forecaster.fit().toString()).doesNotContain("NaN", "Infinity");
      }
    }
  }

  /** The rival knows the true parameters, and filters the phase from the same packet counts. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1})
  @Tag("slow")
  void isWithinFivePercentOfAForecasterThatKnowsTheTruth(double horizon) {
    for (Mmpp traffic : List.of(TWO, THREE)) {
      Outlook truth =
          new MmppQueue(
                  traffic,
                  ServiceTime.exponential(SimulatedQueue.SERVICE),
                  SimulatedQueue.BUFFER,
                  DropCurve.tail())
              .at(horizon);
      Forecaster forecaster = new Forecaster(SimulatedQueue.LINK, horizon);
      SimulatedQueue queue = new SimulatedQueue(7);
      int ticks = 150_000;
      int ahead = (int) Math.round(horizon / SimulatedQueue.TICK);
      double[] drops = new double[ticks + 1];
      double[][] made = new double[ticks + 1][];
      double[] belief = IntStream.range(0, traffic.phases()).mapToDouble(traffic::share).toArray();
      double[] errors = new double[6];
      for (int k = 1; k <= ticks; k++) {
        Sample sample = queue.next(traffic);
        forecaster.observe(sample);
        drops[k] = drops[k - 1] + sample.dropped();
        belief = filter(traffic, belief, sample.offeredPackets());
        if (k % 5 != 0) {
          continue;
        }
        Forecast ours = forecaster.forecast().get(0);
        made[k] =
            new double[] {ours.lossProbability(), ours.expectedLosses(), ours.queueMean(), 0, 0, 0};
        for (int i = 0; i < belief.length; i++) {
          made[k][3] += belief[i] * truth.anyLoss((int) sample.queue(), i);
          made[k][4] += belief[i] * truth.meanLosses((int) sample.queue(), i);
          made[k][5] += belief[i] * truth.meanQueue((int) sample.queue(), i);
        }
        for (int c = 0; c < 6 && k > ticks / 5; c++) {
          double lost = drops[k] - drops[k - ahead];
          errors[c] +=
              Math.pow(
                  made[k - ahead][c]
                      - new double[] {Math.min(1, lost), lost, sample.queue()}[c % 3],
                  2);
        }
      }
      System.out.printf(
          "%d phases, %.1f s: error over the truth's %.3f %.3f %.3f%n",
          traffic.phases(),
          horizon,
          errors[0] / errors[3],
          errors[1] / errors[4],
          errors[2] / errors[5]);
      for (int c = 0; c < 3; c++) {
        assertThat(errors[c] / errors[c + 3]).isLessThan(1.05);
      }
    }
  }

  private static double[] filter(Mmpp traffic, double[] belief, double packets) {
    double[] next = new double[belief.length];
    for (int j = 0; j < next.length; j++) {
      for (int i = 0; i < next.length; i++) {
        next[j] += belief[i] * ((i == j ? 1 : 0) + traffic.switching(i, j) * SimulatedQueue.TICK);
      }
      next[j] *=
          Math.pow(traffic.rate(j) * SimulatedQueue.TICK, packets)
              * Math.exp(-traffic.rate(j) * SimulatedQueue.TICK);
    }
    double total = Arrays.stream(next).sum();
    return Arrays.stream(next).map(chance -> chance / total).toArray();
  }

  @Test
  void trafficWithNoVarianceReportsTheLeastBurst() {
    Forecaster forecaster = new Forecaster(new Link(20e6, Buffer.packets(100)), 1);
    Sample sample = new Sample();
    for (int k = 1; k <= 500; k++) {
      forecaster.observe(
          sample.interval(k * 0.02, 0.02).offered(20, 25_000).sent(20, 25_000).queue(1));
    }
    assertThat(forecaster.fit().phases().get(0).burstPackets()).isEqualTo(0.02);
  }
}
