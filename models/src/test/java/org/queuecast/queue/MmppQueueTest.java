package org.queuecast.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.queuecast.Reference.DROP;
import static org.queuecast.Reference.SERVICE;
import static org.queuecast.Reference.TRAFFIC;
import static org.queuecast.Reference.matches;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.queuecast.Reference;
import org.queuecast.traffic.Mmpp;

class MmppQueueTest {
  private static final MmppQueue PAPER = new MmppQueue(TRAFFIC, SERVICE, 40, DROP);

  @ParameterizedTest
  @CsvSource({
    "0,1,5,0.002372638317,0.003874318337,6.031755508,0.001965735954",
    "20,1,5,0.9854741252,0.3297955321,22.40079596,0.376083795",
    "40,1,5,9.676653902,0.953046371,33.70892449,0.9680083051",
    "0,1,50,2.62431342,0.06158891391,6.980155007,0.2715824876",
    "20,1,50,7.133504341,0.06961924318,7.617880644,0.6137392429",
    "40,1,50,19.81106685,0.07815539367,8.295503662,0.9862455511",
    "0,1,500,30.29330539,0.06148350635,6.971710336,0.948995264",
    "20,1,500,34.90966259,0.06148350635,6.971710336,0.9729553472",
    "40,1,500,47.70110641,0.06148350635,6.971710336,0.999037219",
    "0,1,5000,306.9690839,0.06148350635,6.971710336,1.0",
    "20,1,5000,311.5854412,0.06148350635,6.971710336,1.0",
    "40,1,5000,324.376885,0.06148350635,6.971710336,1.0",
    "20,2,10,0.4242859063,0.08208835653,11.01566105,0.1088067411",
    "20,3,10,0.3710183936,0.07284731909,9.984534325,0.095699518"
  })
  void reproducesTable2(
      int queue,
      int phase,
      double t,
      double losses,
      double intensity,
      double meanQueue,
      double anyLoss) {
    Outlook outlook = PAPER.at(t);
    matches(outlook.meanLosses(queue, phase - 1), losses);
    matches(outlook.lossIntensity(queue, phase - 1), intensity);
    matches(outlook.meanQueue(queue, phase - 1), meanQueue);
    matches(outlook.anyLoss(queue, phase - 1), anyLoss);
  }

  @Test
  void reproducesTable1() {
    double[] expected = {
      0.2156909301,
      0.1360196361,
      0.09463286483,
      0.06825620528,
      0.04982951627,
      0.0365201058,
      0.02679928297,
      0.0196738279,
      0.0144447597,
      0.01060595013
    };
    matches(TRAFFIC.interarrivalScv(), 6.545101751);
    for (int lag = 1; lag <= 10; lag++) {
      matches(TRAFFIC.interarrivalAutocorrelation(lag), expected[lag - 1]);
    }
  }

  private static void assertSteady(SteadyState steady, double... expected) {
    double[] actual = {
      steady.offered(),
      steady.lossRatio(),
      steady.meanQueue(),
      steady.throughput(),
      steady.meanDelay(),
      steady.lossRatio(0),
      steady.lossRatio(1),
      steady.lossRatio(2)
    };
    for (int k = 0; k < actual.length; k++) {
      matches(actual[k], expected[k]);
    }
  }

  @Test
  void matchesTheSteadyReference() {
    assertSteady(
        PAPER.steady(),
        1.000001679,
        0.0614834031,
        6.971710336,
        0.9385181729,
        7.428423378,
        0.07004292434,
        0.0152987874,
        0.01602936805);
    for (ServiceTime erlang : List.of(ServiceTime.erlang(4, 0.6), ServiceTime.gamma(4, 0.6))) {
      assertSteady(
          new MmppQueue(TRAFFIC, erlang, 40, DROP).steady(),
          1.000001679,
          0.05234674435,
          6.6431129,
          0.947654847,
          7.010055318,
          0.06017838573,
          0.01008577631,
          0.01078455713);
    }
    matches(new MmppQueue(Mmpp.poisson(1), SERVICE, 40, DROP).steady().lossRatio(), 9.51801083e-05);
  }

  @ParameterizedTest
  @CsvSource({"0,5,0.02312732476", "0,20,4.402253766", "20,5,2.349950331", "20,20,13.53835021"})
  void matchesTheReferenceWithoutService(int queue, double t, double losses) {
    matches(PAPER.withoutService(queue, 0, t).meanLosses(), losses);
  }

  @Test
  void withoutServicePoissonPacketsFillTheBufferAndThenAreLost() {
    NoService joint =
        new MmppQueue(Mmpp.poisson(2), SERVICE, 3, DropCurve.tail()).withoutService(1, 0, 1);
    matches(joint.probability(2, 1, 0), Math.exp(-2) * 8 / 6);
    assertThat(joint.probability(1, 1, 0)).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 5, 1e5})
  void theGeneralSolverAgreesWithThePhaseTypeOne(double t) {
    Outlook staged = new MmppQueue(TRAFFIC, ServiceTime.erlang(3, 0.6), 40, DROP).at(t);
    Outlook general = new MmppQueue(TRAFFIC, ServiceTime.gamma(3, 0.6), 40, DROP).at(t);
    for (int queue : new int[] {0, 21, 40}) {
      Reference.matchesOrIsTiny(general.meanLosses(queue, 0), staged.meanLosses(queue, 0));
      Reference.matchesOrIsTiny(general.anyLoss(queue, 1), staged.anyLoss(queue, 1));
      matches(general.meanQueue(queue, 2), staged.meanQueue(queue, 2));
    }
  }

  @Test
  @Tag("slow")
  void tinyLossRatiosKeepSixDigitsAndHugeBuffersSolve() {
    for (ServiceTime service : List.of(ServiceTime.exponential(1), ServiceTime.gamma(1, 1))) {
      matches(
          new MmppQueue(Mmpp.poisson(0.5), service, 50, DropCurve.tail()).steady().lossRatio(),
          Math.pow(0.5, 51));
      double exact = 0.0003 * Math.pow(0.9997, 100_000) / (1 - Math.pow(0.9997, 100_001));
      matches(
          new MmppQueue(Mmpp.poisson(0.9997), service, 100_000, DropCurve.tail())
              .steady()
              .lossRatio(),
          exact);
      matches(
          new MmppQueue(Mmpp.poisson(2), service, 20_000, DropCurve.tail()).steady().lossRatio(),
          0.5);
    }
    Outlook draining =
        new MmppQueue(Mmpp.poisson(500), ServiceTime.exponential(1000), 100_000, DropCurve.tail())
            .at(10);
    matches(draining.meanQueue(50_000, 0), 45_000);
  }

  @Test
  void percentilesReachThoseOfMm1() {
    Percentiles late =
        new MmppQueue(Mmpp.poisson(0.7), ServiceTime.exponential(1), 64, DropCurve.tail())
            .percentilesAt(1e4);
    assertThat(late.queue(30, 0, 0.95)).isEqualTo(8);
    assertThat(late.delay(30, 0, 0.95))
        .isCloseTo(Math.log(0.7 / 0.05) / 0.3, withinPercentage(1e-3));
    Percentiles large =
        new MmppQueue(Mmpp.poisson(0.99), ServiceTime.exponential(1), 2000, DropCurve.tail())
            .percentilesAt(1e7);
    assertThat((double) large.queue(0, 0, 0.95)).isCloseTo(298, withinPercentage(2));
  }

  @Test
  void namedCurvesHaveTheirShapes() {
    assertThat(IntStream.of(10, 20, 30).mapToDouble(DropCurve.red(10, 30, 0.1)::probability))
        .containsExactly(0.0, 0.05, 1.0);
    assertThat(IntStream.of(30, 45, 60).mapToDouble(DropCurve.gentleRed(10, 30, 0.1)::probability))
        .containsExactly(0.1, 0.55, 1.0);
    matches(DropCurve.power(20, 40, 5, 0.5).probability(25), 0.5);
  }

  @Test
  void aBadGeneratorNamesTheRowAndTheFix() {
    assertThatThrownBy(() -> new Mmpp(new double[][] {{-1, 1}, {2, -3}}, 1, 2))
        .hasMessage("generator row 2 must sum to zero: set entry 2 to -2.0");
    assertThatThrownBy(() -> new Mmpp(new double[][] {{-1, 1}, {0, 0}}, 1, 2))
        .hasMessageContaining("no way from phase 2 to phase 1");
  }
}
