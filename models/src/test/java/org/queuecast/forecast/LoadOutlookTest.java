package org.queuecast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.queuecast.forecast.SimulatedLink.usual;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
  void flatLinksGetNoDateEvenAfterRerouting() {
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
                                .p10()))
                .count())
        .isLessThanOrEqualTo(1);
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
}
