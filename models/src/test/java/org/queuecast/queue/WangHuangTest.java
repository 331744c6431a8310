package org.queuecast.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.queuecast.Reference.matches;
import static org.queuecast.traffic.Meter.Colour.GREEN;
import static org.queuecast.traffic.Meter.Colour.RED;
import static org.queuecast.traffic.Meter.Colour.YELLOW;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.queuecast.Reference;
import org.queuecast.traffic.Meter;

class WangHuangTest {
  @ParameterizedTest
  @CsvSource({
    "0,3,5,0.5,0.375,0.2065016385,0.3748742015,0.375",
    "1,3,5,0.5,0.2079207921,0.03129126921,0.202593759,0.2079207921",
    "2,3,5,0.5,0.142614601,0.003819247552,0.1206000563,0.142614601",
    "10,3,5,0.2,0.02409019474,4.063363533e-13,0.000100013394,0.02102629813",
    "50,800,1000,2,4.656724486e-05,7.689633011e-07,4.651218086e-05,4.656724486e-05"
  })
  void congestionRateMatchesTheReference(
      int room,
      double arrival,
      double service,
      double retry,
      double stable,
      double soon,
      double later,
      double late) {
    CongestionRate model = new CongestionRate(room, arrival, service, retry);
    matches(model.stable(), stable);
    Reference.matchesOrIsTiny(model.at(0.1, 0), soon);
    Reference.matchesOrIsTiny(model.at(1, 0), later);
    Reference.matchesOrIsTiny(model.at(10, 0), late);
  }

  @Test
  void retransmissionsCanFillABufferThatIsAlmostNeverReached() {
    assertThat(new CongestionRate(100_000, 1, 100, 0.01).stable()).isGreaterThan(0.8);
    matches(new CongestionRate(9, 1, 2, 0).stable(), Math.pow(0.5, 11) / (1 - Math.pow(0.5, 11)));
  }

  @ParameterizedTest
  @EnumSource(Mm1.Measure.class)
  void anyTwoGiveTheThird(Mm1.Measure measure) {
    Mm1 queue = new Mm1(3, 5);
    matches(queue.get(Mm1.Measure.MEAN_WAITING), 0.9);
    matches(Mm1.withArrival(3, measure, queue.get(measure)).service(), 5);
    matches(Mm1.withService(5, measure, queue.get(measure)).arrival(), 3);
  }

  @Test
  void greenPacketsDrawOnThePeakBucketButNotOnTheExcessOne() {
    Meter peak = Meter.peak(800, 100, 1600, 200);
    Meter excess = Meter.excess(800, 100, 800, 200);
    assertThat(DoubleStream.of(0, 0, 0, 0, 0.5, 1).mapToObj(t -> peak.mark(t, 100)))
        .containsExactly(GREEN, YELLOW, RED, RED, YELLOW, GREEN);
    assertThat(DoubleStream.of(0, 0, 0, 0, 0.5, 1).mapToObj(t -> excess.mark(t, 100)))
        .containsExactly(GREEN, YELLOW, YELLOW, RED, RED, GREEN);
  }

  @Test
  void colourAwareMetersNeverPromote() {
    for (Meter meter : List.of(Meter.peak(800, 100, 1600, 200), Meter.excess(800, 100, 800, 100))) {
      assertThat(Stream.of(RED, YELLOW, GREEN, YELLOW).map(colour -> meter.mark(0, 100, colour)))
          .containsExactly(RED, YELLOW, GREEN, RED);
    }
  }
}
