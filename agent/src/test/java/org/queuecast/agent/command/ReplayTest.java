package org.queuecast.agent.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.queuecast.agent.testing.Cli;
import org.queuecast.agent.testing.Frames;

class ReplayTest {
  private static final Path COUNTERS = Cli.ROOT.resolve("examples/counters.csv");

  @TempDir private Path folder;

  private List<String> forecasts(byte[] trace) throws IOException {
    Path out = folder.resolve("out.csv");
    Cli.run(
            "replay",
            Files.write(folder.resolve("trace"), trace),
            "--link-rate",
            "2M",
            "--buffer",
            "60",
            "--step",
            "200ms",
            "--horizon",
            "0.2,2",
            "--out",
            out,
            "--json")
        .json();
    return Files.readAllLines(out);
  }

  @Test
  @Tag("slow")
  void cuttingATraceShortChangesNoEarlierForecast() throws IOException {
    List<Frames.Frame> frames = Frames.transfers(60);
    List<String> rows = Files.readAllLines(COUNTERS);
    List<DoubleFunction<byte[]>> traces =
        List.of(
            share -> Frames.pcap(frames.subList(0, (int) (share * frames.size()))),
            share ->
                (String.join("\n", rows.subList(0, (int) (share * rows.size()))) + "\n")
                    .getBytes(UTF_8));
    for (DoubleFunction<byte[]> trace : traces) {
      List<String> whole = forecasts(trace.apply(1));
      assertThat(whole.get(0))
          .startsWith(
              "time,horizon,loss_probability,expected_losses,queue_mean,queue_p95,model_loss_probability,model_expected_losses,model_queue_mean");
      for (double share : new double[] {0.13, 0.5, 0.77}) {
        List<String> cut = forecasts(trace.apply(share));
        assertThat(cut)
            .hasSizeGreaterThan((int) (0.7 * share * whole.size()))
            .isEqualTo(whole.subList(0, cut.size()));
      }
    }
  }

  @Test
  void theBufferCountsThePacketInService() throws IOException {
    Path burst =
        Files.writeString(
            folder.resolve("burst.csv"), "time,bytes\n" + "0,1000\n".repeat(5) + "1,1000\n");
    for (String buffer : List.of("3", "3000B", "3s")) {
      JsonNode totals =
          Cli.run("replay", burst, "--link-rate", "8k", "--buffer", buffer, "--json").json();
      assertThat(
              Stream.of("packets", "bytes", "dropped", "duration")
                  .map(key -> totals.get(key).asInt()))
          .containsExactly(6, 6000, 2, 1);
    }
  }

  @Test
  void infersTheLinkFromCountersAndJudgesItself() {
    JsonNode summary = Cli.run("replay", COUNTERS, "--json").json();
    assertThat(summary.at("/fit/link_bps").asDouble()).isCloseTo(2e6, withinPercentage(1));
    assertThat(summary.at("/fit/buffer_packets").asInt()).isEqualTo(60);
    assertThat(summary.at("/scores/0/skill").asDouble()).isGreaterThan(0.1);
    assertThat(summary.at("/alerts/0/rule/episodes").asInt()).isPositive();
  }

  @Test
  void saysSoWhenItIsNoBetterThanAMovingAverage() throws IOException {
    Random random = new Random(1);
    String noise =
        IntStream.range(0, 3000)
            .mapToObj(
                k -> k + "," + 1000 * k + "," + 1_000_000L * k + ",0," + random.nextInt(20) + "\n")
            .collect(Collectors.joining());
    Path file =
        Files.writeString(
            folder.resolve("noise.csv"),
            "time,sent_packets,sent_bytes,dropped_packets,queue_packets\n" + noise);
    assertThat(
            Cli.run("replay", file, "--link-rate", "20M", "--buffer", "100", "--horizon", "10")
                .out())
        .contains("no better", "inferred");
  }

  @Test
  void asksForWhatIsMissingByNameAndKeepsAnEarlierResult() throws IOException {
    Path out = Files.writeString(folder.resolve("out.csv"), "earlier");
    Cli.run(
            "replay",
            Files.write(folder.resolve("a.pcap"), Frames.pcap(Frames.transfers(1))),
            "--out",
            out)
        .refuses("--link-rate", "--buffer");
    assertThat(out).hasContent("earlier");
    Path stated =
        Files.write(
            folder.resolve("a.pcapng"),
            Frames.section(ByteOrder.BIG_ENDIAN, 6, Frames.transfers(1)));
    assertThat(
            Cli.run("replay", stated, "--buffer", "9", "--json")
                .json()
                .at("/fit/link_bps")
                .asDouble())
        .isEqualTo(8e6);
    Cli.run("replay", stated, "--buffer", "9", "--out", stated).refuses("is the input");
    Cli.run("replay", folder.resolve("absent")).refuses("absent: no such file");
  }
}
