package org.queuecast.agent.sink.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.pipeline.report.Codec;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.forecast.Forecaster;
import org.queuecast.sample.Link;

class HistoryTest {
  private static final QueueId ID = new QueueId("r", "ge-0/0/1");

  @TempDir private Path folder;

  private static List<Double> fill(History history, int reports) {
    for (int k = 0; k < reports; k++) {
      history.add(new Report(ID, k, List.of(new Series(Kind.QUEUE, List.of(), 1, k))));
      if (k % 500 == 0 || k >= reports - 2) {
        history.flush();
      }
    }
    List<Double> times = new ArrayList<>();
    history.read(ID, 0, reports, report -> times.add(report.measured().get("offered_packets")));
    return times;
  }

  @Test
  void oldReportsGoOnlyOnceInfluxDbHasThem() {
    try (History history = new History(folder, new Retention(100, 1e9))) {
      history.keepAfter(300);
      assertThat(fill(history, 1000)).hasSize(700).startsWith(300.0).isSorted();
      assertThat(history.lost()).isZero();
    }
  }

  @Test
  void theSizeCapHoldsAndCountsWhatItCosts() throws IOException {
    try (History history = new History(folder, new Retention(1e9, 1 << 20))) {
      int kept = fill(history, 30_000).size();
      assertThat(history.lost()).isEqualTo(30_000 - kept).isPositive();
    }
    assertThat(Files.size(folder.resolve("history.db"))).isBetween(900_000L, 1_200_000L);
  }

  @ParameterizedTest
  @CsvSource({"63,from a newer queuecast", "0,is damaged", "8192,is damaged"})
  void aNewerOrDamagedStoreIsRefusedUntouched(int offset, String message) throws IOException {
    try (History history = new History(folder, Retention.USUAL)) {
      fill(history, 100);
    }
    Path file = folder.resolve("history.db");
    byte[] bytes = Files.readAllBytes(file);
    bytes[offset] = 99;
    Files.write(file, bytes);
    assertThatThrownBy(() -> new History(folder, Retention.USUAL))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(file).hasBinaryContent(bytes);
  }

  /** The file was written by the demo. Every later release must open it whole. */
  @Test
  void opensFormatOne() throws IOException {
    try (InputStream in =
        new GZIPInputStream(getClass().getResourceAsStream("/history-format-1.db.gz"))) {
      Files.copy(in, folder.resolve("history.db"));
    }
    try (History history = new History(folder, Retention.USUAL)) {
      List<Report> reports = new ArrayList<>();
      history.readAfter(0, 1000, reports::add);
      assertThat(reports)
          .hasSize(40)
          .allSatisfy(
              report ->
                  assertThat(report.all(Kind.FORECAST).get(2).get("horizon_seconds"))
                      .isEqualTo(60));
      Forecaster forecaster = new Forecaster(Link.UNKNOWN, 1);
      forecaster.restore(Codec.decodeModel(history.get("model/simulated/uplink").orElseThrow()));
      assertThat(forecaster.fit().linkBitsPerSecond()).isCloseTo(1e7, withinPercentage(2));
      assertThat(forecaster.fit().phases()).hasSizeGreaterThan(1);
      assertThat(forecaster.scores().get(0).outcomes()).isGreaterThan(500);
    }
  }
}
