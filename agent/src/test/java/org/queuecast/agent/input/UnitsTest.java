package org.queuecast.agent.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({
    "20000000,2e7",
    "20M,2e7",
    "20Mbit,2e7",
    "1.5 Gbit/s,1.5e9",
    "450kbps,4.5e5",
    "2e7,2e7"
  })
  void readsRates(String text, double bitsPerSecond) {
    assertThat(Units.rate(text)).isEqualTo(bitsPerSecond);
  }

  @ParameterizedTest
  @ValueSource(strings = {"20MB/s", "0", "-1M", "fast", "NaN", "1,5G"})
  void refusesWhatIsNoBitRate(String text) {
    assertThatThrownBy(() -> Units.rate(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(text);
  }

  @Test
  void readsDurationsAndBuffers() {
    assertThat(Stream.of("100ms", "10", "5m").map(Units::seconds))
        .containsExactly(0.1, 10.0, 300.0);
    assertThat(
            Stream.of("100", "256KiB", "50ms").map(text -> Units.buffer(text).inPackets(8e6, 1000)))
        .containsExactly(100.0, 262.144, 50.0);
  }
}
