package org.queuecast.agent.pipeline.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.forecast.Score;

class VerdictsTest {
  @ParameterizedTest
  @CsvSource({"0.3,better", "0.01,no better", "-0.01,no better", "-0.2,worse", "-4,worse"})
  void aForecastThatLosesToItsRivalIsCalledWorse(double skill, String verdict) {
    Score score = new Score(10, 100, skill, skill, skill, 0, 0, 0, 0.95, skill, skill, 0.9);
    assertThat(Verdicts.ofScore(Series.of(score, List.of("10s")))).isEqualTo(verdict);
  }
}
