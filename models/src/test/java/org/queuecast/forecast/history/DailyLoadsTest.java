package org.queuecast.forecast.history;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.queuecast.sample.Sample;

class DailyLoadsTest {
  private static final double MIDNIGHT = 20_000 * 86_400.0;

  private static Step until(double hour, double hours, double bitsPerSecond) {
    Step step = new Step();
    double seconds = 3600 * hours;
    step.add(
        new Sample()
            .interval(MIDNIGHT + 3600 * hour, seconds)
            .offered(1, bitsPerSecond * seconds / 8),
        Double.NaN,
        new Step.Limits(0, 0, 0));
    return step;
  }

  @Test
  void aDayThatWasImportedInItsEveningOutlastsThePollsAfterIt() {
    DailyLoads imported = new DailyLoads();
    imported.add(until(21, 21 + 48, 500));
    DailyLoads live = new DailyLoads();
    live.add(until(21.1, 0.1, 100));
    assertThat(live.fillFrom(imported)).isEqualTo(3);

    live.add(until(21.2, 0.1, 100));
    assertThat(live.ago(0)).isEqualTo(500);
    assertThat(live.fillFrom(imported)).isZero();
    live.add(until(24.1, 0.1, 100));
    assertThat(live.ago(0)).isNaN();
    assertThat(live.ago(1)).isEqualTo(500);
  }
}
