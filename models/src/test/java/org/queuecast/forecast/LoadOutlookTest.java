package org.queuecast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.queuecast.forecast.SimulatedLink.usual;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.queuecast.sample.Sample;

class LoadOutlookTest {
  private static LoadOutlook outlook(int seed, int days, DoubleUnaryOperator shape) {
    OutlookForecaster forecaster = new OutlookForecaster(SimulatedLink.GIGABIT, Budget.USUAL);
    double[] weeks = new Random(seed).doubles(60).map(share -> 0.93 + 0.14 * share).toArray();
    new SimulatedLink(seed)
        .run(0, days, day -> shape.applyAsDouble(day) * weeks[(int) day / 7], forecaster::observe);
    return forecaster.outlook(0.8).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.06, 0.12})
  void findsTheGrowthAndTheDate(double monthly) {
    LoadOutlook outlook =
        outlook(1, 182, day -> usual(day) * Math.pow(1 + monthly, (day - 182) / 30));
    assertThat(outlook.growthPerMonth()).isCloseTo(monthly, within(0.01));
    double busy = IntStream.range(0, 672).mapToDouble(k -> usual(k / 96.0)).sorted().toArray()[638];
    double days = 30 * Math.log(0.8 / busy) / Math.log1p(monthly);
    assertThat(days).isBetween(outlook.daysToFull().p10(), outlook.daysToFull().p90());
    assertThat(outlook.daysToFull().p50()).isCloseTo(days, withinPercentage(30));
  }

  @Test
  void flatLinksGetNoMedianDateEvenAfterRerouting() {
    assertThat(
            IntStream.range(0, 20)
                .filter(
                    seed ->
                        Double.isFinite(
                            outlook(
                                    seed,
                                    182,
                                    day ->
                                        usual(day)
                                            * (seed % 2 == 0 && day < 30 + 6 * seed ? 0.6 : 1))
                                .daysToFull()
                                .p50()))
                .boxed())
        .hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void theNextWeekHasItsWeekendWithinTheBand() {
    LoadOutlook outlook = outlook(3, 35, SimulatedLink::usual);
    assertThat(outlook.hours()).hasSize(168);
    assertThat(outlook.hours().get(5 * 24 + 12).load())
        .isCloseTo(usual(5.52), withinPercentage(12));
    assertThat(outlook.hours().get(2 * 24 + 12).load())
        .isCloseTo(usual(2.52), withinPercentage(12));
    assertThat(
            IntStream.range(0, 168)
                .filter(
                    k ->
                        usual((k + 0.5) / 24) > outlook.hours().get(k).loadP05()
                            && usual((k + 0.5) / 24) < outlook.hours().get(k).loadP95())
                .count())
        .isGreaterThan(150);
  }

  @Test
  void aShortHistorySaysNothingOfGrowthAndAFullLinkIsFullNow() {
    LoadOutlook young = outlook(1, 10, SimulatedLink::usual);
    assertThat(young.growthPerMonth()).isNaN();
    assertThat(young.daysToFull().p50()).isNaN();
    assertThat(young.hours()).hasSize(168);
    assertThat(outlook(1, 10, day -> 1.8 * usual(day)).daysToFull().p90()).isZero();
  }

  @Test
  void theChancesTheBandAndTheDatesAgree() {
    LoadOutlook outlook = outlook(2, 182, day -> usual(day) * Math.pow(1.06, (day - 182) / 30));
    List<LoadOutlook.Week> ahead = outlook.months().ahead();
    assertThat(ahead)
        .hasSize(52)
        .allMatch(week -> week.busyP10() < week.busyP50() && week.busyP50() < week.busyP90());
    assertThat(ahead.stream().map(LoadOutlook.Week::fullProbability).toList()).isSorted();
    assertThat(ahead)
        .allMatch(
            week -> (week.fullProbability() >= 0.5) == (week.days() >= outlook.daysToFull().p50()));
    assertThat(outlook.months().reason()).isEqualTo(LoadOutlook.Reason.GROWTH);
  }

  private static LoadOutlook exactly(DoubleUnaryOperator bitsPerSecond) {
    OutlookForecaster forecaster = new OutlookForecaster(SimulatedLink.GIGABIT, Budget.USUAL);
    for (int k = 1; k <= 14 * 288; k++) {
      double bytes = bitsPerSecond.applyAsDouble(k / 288.0) * 300 / 8;
      forecaster.observe(
          new Sample()
              .interval(300.0 * k, 300)
              .offered(bytes / 1000, bytes)
              .sent(bytes / 1000, bytes)
              .dropsCounted(false));
    }
    return forecaster.outlook(0.8).orElseThrow();
  }

  @Test
  void aPolicedLinkIsFullAtItsCeilingAndASteadyOneHasNone() {
    Random random = new Random(1);
    LoadOutlook policed =
        exactly(
            day ->
                Math.min(
                    2e8 * (1 + 0.003 * random.nextGaussian()),
                    1.5e8
                        * (1 + 0.6 * Math.sin(2 * Math.PI * day))
                        * (1 + 0.05 * random.nextGaussian())));
    assertThat(policed.ceilingBitsPerSecond()).isCloseTo(2e8, withinPercentage(2));
    assertThat(policed.daysToFull().p90()).isZero();
    assertThat(exactly(day -> 2e8 * (1 + 0.003 * random.nextGaussian())).ceilingBitsPerSecond())
        .isNaN();
  }

  @ParameterizedTest
  @ValueSource(doubles = {45, 400, -400})
  void aClockThatJumpsAndComesBackLosesNoPastEvenOverARestart(double days) {
    Forecaster before = new Forecaster(SimulatedLink.GIGABIT, 3600);
    new SimulatedLink(1).run(0, 42, SimulatedLink::usual, before::observe);
    LoadOutlook known = before.outlook(0.8).orElseThrow();
    before.observe(
        new Sample().interval(known.time() + days * 86_400, 300).offered(1e6, 1e9).sent(1e6, 1e9));
    Forecaster after = new Forecaster(SimulatedLink.GIGABIT, 3600);
    after.restore(before.save());
    after.observe(new Sample().interval(known.time() + 600, 300).offered(1e6, 1e9).sent(1e6, 1e9));
    assertThat(after.outlook(0.8).orElseThrow().weeks()).isEqualTo(known.weeks()).isEqualTo(6);
    assertThat(after.outlook(0.8).orElseThrow().busyLoad())
        .isCloseTo(known.busyLoad(), withinPercentage(1));
  }

  @Test
  void aLinkThatLostNearlyAllItsTrafficIsForecastFromWhatIsLeft() {
    LoadOutlook outlook = outlook(1, 252, day -> usual(day) * (day < 182 ? 1 : 0.01));
    assertThat(outlook.months().ahead().get(3).busyP50())
        .isCloseTo(outlook.busyLoad(), withinPercentage(20));
  }
}
