package org.queuecast.agent.sink.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.queuecast.agent.pipeline.report.Codec;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.ModelCodec;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.testing.Finds;

public class ChunkTest {
  private static final QueueId ID = new QueueId("r", "q");

  private static Series series(Random random, Kind kind) {
    return new Series(
        kind,
        kind.tags().stream().map(tag -> "é" + random.nextInt(3)).toList(),
        random
            .doubles(kind.fields().size())
            .map(
                u ->
                    u < 0.1
                        ? Double.NaN
                        : u < 0.3
                            ? 0
                            : (u < 0.4 ? -1 : 1) * Math.pow(10, 13 * random.nextDouble() - 7))
            .toArray());
  }

  @Test
  void anyReportsComeBackWithinTheirScales() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      List<Report> written = new ArrayList<>();
      Chunk chunk = new Chunk();
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      for (int k = 0; k < 12; k++) {
        written.add(
            new Report(
                ID,
                1.8e9 + 60 * k + random.nextInt(5000) / 1000.0,
                random.ints(1 + random.nextInt(9), 0, Kind.HOUR.ordinal()).boxed().toList().stream()
                    .map(kind -> series(random, Kind.values()[kind]))
                    .toList()));
        chunk = random.nextBoolean() ? chunk : new Chunk(packed.toByteArray());
        packed.writeBytes(chunk.add(written.get(k)));
      }
      Iterator<Report> expected = written.iterator();
      new Chunk(packed.toByteArray(), ID, report -> compare(report, expected.next()));
      assertThat(expected).isExhausted();
    }
  }

  @Test
  void fieldsThatStandStillCostNothingUntilTheyMove() {
    Random random = new Random(1);
    for (Kind kind : List.of(Kind.QUEUE, Kind.FORECAST)) {
      Series now = series(random, kind);
      double[] values = IntStream.range(0, kind.fields().size()).mapToDouble(now::get).toArray();
      List<Report> written = new ArrayList<>();
      Chunk chunk = new Chunk();
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      for (int k = 0; k < 200; k++) {
        if (k >= 10 && random.nextBoolean()) {
          values[random.nextInt(values.length)] = Math.pow(10, 6 * random.nextDouble());
          now = new Series(kind, now.tags(), values.clone());
        }
        written.add(new Report(ID, 60 * k, List.of(now)));
        int before = chunk.size();
        packed.writeBytes(chunk.add(written.get(k)));
        if (k >= 2 && k < 10 && kind == Kind.FORECAST) {
          assertThat(chunk.size() - before).isEqualTo(1);
        }
      }
      Iterator<Report> expected = written.iterator();
      new Chunk(packed.toByteArray(), ID, report -> compare(report, expected.next()));
      assertThat(expected).isExhausted();
    }
  }

  private static void compare(Report read, Report written) {
    assertThat(read.time()).isCloseTo(written.time(), within(0.001));
    assertThat(read.series())
        .zipSatisfy(
            written.series(),
            (got, given) -> {
              assertThat(got.tags()).isEqualTo(given.tags());
              for (int k = 0; k < given.kind().fields().size(); k++) {
                double size = Double.isNaN(given.get(k)) ? 0 : Math.abs(given.get(k));
                double slack =
                    switch (Scale.of(given.kind())[k]) {
                      case COUNT -> 0.5;
                      case MILLIS -> 0.0005;
                      case TENTHS -> 0.05;
                      case SETTING -> 1e-7 * size;
                      case LOAD -> 0.001 * size + 1e-7;
                      case FIGURE -> 0.011 * size + 2e-6;
                      case DELAY -> 0.011 * size + 2e-7;
                    };
                assertThat(got.get(k)).isCloseTo(given.get(k), within(slack));
              }
            });
  }

  /** A damaged record is reported as that, whichever form it has. */
  public static void fuzzerTestOneInput(byte[] input) {
    for (Runnable reading :
        List.<Runnable>of(
            () -> new Chunk(input, ID, report -> {}),
            () -> new Chunk(input),
            () -> Codec.decode(input),
            () -> ModelCodec.decode(input))) {
      try {
        reading.run();
      } catch (UncheckedIOException refused) {
        assertThat(refused).hasMessageContaining("damaged");
      }
    }
  }

  @Test
  void aChunkThatWasEmptiedPacksAsANewOneDoes() {
    Random random = new Random(3);
    Chunk used = new Chunk();
    for (int round = 0; round < 20; round++) {
      Chunk fresh = new Chunk();
      used.clear();
      for (int k = 1; k < 6; k++) {
        Kind second = random.nextBoolean() ? Kind.FORECAST : Kind.RISK;
        Report report =
            new Report(
                ID, 100 * round + k, List.of(series(random, Kind.QUEUE), series(random, second)));
        assertThat(used.add(report)).isEqualTo(fresh.add(report));
      }
      assertThat(used.size()).isEqualTo(fresh.size());
    }
  }

  @Test
  void anyTagIsStoredAsDataOutputWritesIt() {
    for (String tag : List.of("", "10s", "a\0b", "Zürich", "📈", "\ud83d?")) {
      byte[] stored = Codec.encode(List.of(new Series(Kind.PHASE, List.of(tag), 1)));
      assertThat(Codec.decode(stored).get(0).tags()).containsExactly(tag);
    }
  }

  @Test
  void damageIsNoCrash() throws IOException {
    List<Series> series =
        List.of(series(new Random(1), Kind.QUEUE), series(new Random(2), Kind.FORECAST));
    Chunk chunk = new Chunk();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    packed.writeBytes(chunk.add(new Report(ID, 1, series)));
    packed.writeBytes(chunk.add(new Report(ID, 2, series)));
    Finds.of("ChunkTest", packed.toByteArray(), Codec.encode(series))
        .forEach(ChunkTest::fuzzerTestOneInput);
  }
}
