package org.queuecast.agent.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.runtime.config.ConfigFile;
import org.queuecast.agent.testing.Cli;
import org.queuecast.agent.testing.Frames;

/** Whatever is done to a file, the answer is a result or a clear error. */
class MutationTest {
  private static final List<String> TOKENS =
      List.of(
          "-1",
          "1e308",
          "NaN",
          "0",
          "\n",
          "\"",
          "[",
          "{",
          ":",
          ",",
          "*a",
          "&a ",
          "99999999999",
          "\0",
          "null",
          ";",
          "1e-300");

  @TempDir private Path folder;

  private void mutate(byte[] original, int trials, Consumer<Path> use) throws IOException {
    Random random = new Random(original.length);
    for (int trial = 0; trial < trials; trial++) {
      byte[] bytes = original.clone();
      for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 1; edits--) {
        int at = random.nextInt(bytes.length);
        byte[] rest =
            Arrays.copyOfRange(bytes, Math.min(bytes.length, at + random.nextInt(3)), bytes.length);
        switch (random.nextInt(8)) {
          case 0 -> bytes = Arrays.copyOf(bytes, at);
          case 1, 2, 3 ->
              bytes =
                  Frames.join(
                      Frames.join(
                          Arrays.copyOf(bytes, at),
                          TOKENS.get(random.nextInt(TOKENS.size())).getBytes(UTF_8)),
                      rest);
          default -> bytes[at] = (byte) random.nextInt(256);
        }
      }
      use.accept(Files.write(folder.resolve("mutant"), bytes));
    }
  }

  private static void assertClear(Cli result) {
    assertThat(result.status()).as(result.err()).isIn(0, 2);
    assertThat(result.status() == 0 ? result.out() : result.err())
        .contains(result.status() == 0 ? "{" : "mutant")
        .doesNotContain("NaN\"", "Exception");
  }

  @Test
  @Tag("slow")
  void traces() throws IOException {
    List<Frames.Frame> frames = Frames.transfers(0.1).subList(0, 6);
    byte[] counters =
        String.join(
                "\n", Files.readAllLines(Cli.ROOT.resolve("examples/counters.csv")).subList(1, 14))
            .getBytes(UTF_8);
    for (byte[] trace :
        List.of(
            Frames.pcap(frames),
            Frames.section(ByteOrder.LITTLE_ENDIAN, 6, frames),
            counters,
            "time,bytes\n2024-01-01 00:00:00,100\n2024-01-01 00:00:00.5,1500\n".getBytes(UTF_8))) {
      mutate(
          trace,
          150,
          file ->
              assertClear(
                  Cli.run("replay", file, "--link-rate", "1M", "--buffer", "200", "--json")));
    }
  }

  @Test
  @Tag("slow")
  void specs() throws IOException {
    for (String model : List.of("mm1", "class-red", "slotted", "diffserv", "congestion-rate")) {
      mutate(
          Files.readString(Cli.ROOT.resolve("examples/" + model + ".yaml"))
              .replaceAll("#.*", "")
              .getBytes(UTF_8),
          80,
          file -> assertClear(Cli.run("model", model, file, "--json")));
    }
  }

  @Test
  @Tag("slow")
  void configs() throws IOException {
    mutate(
        Files.readString(Cli.ROOT.resolve("examples/queuecast.yaml"))
            .replaceAll("#.*|.*\\{(env|file):.*", "")
            .getBytes(UTF_8),
        1000,
        file -> {
          try {
            assertThat(ConfigFile.read(Optional.of(file), Map.of()).queues()).isNotEmpty();
          } catch (BadInputException e) {
            assertThat(e.getMessage()).contains("mutant");
          }
        });
  }
}
