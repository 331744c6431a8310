package org.queuecast.agent.runtime.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.testing.Finds;

/** Whatever a config holds, it is read or refused with its place. */
public class AnyConfigTest {
  private static final Path FILE =
      Path.of(
          System.getProperty("java.io.tmpdir"),
          "queuecast-fuzz-" + ProcessHandle.current().pid() + ".yaml");

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    // A config may name files, and this must read none.
    if (new String(input, UTF_8).matches("(?s).*(file|certificate|\\\\|\\x00).*")) {
      return;
    }
    try {
      assertThat(ConfigFile.read(Optional.of(Files.write(FILE, input)), Map.of()).queues())
          .isNotEmpty();
    } catch (BadInputException refused) {
      assertThat(refused).hasMessageContaining("queuecast-fuzz");
    } finally {
      Files.delete(FILE);
    }
  }

  @Test
  void noConfigCrashesTheReader() throws IOException {
    String seed =
        """
        gnmi: [{host: "127.0.0.1:9339", name: edge, tls: false, interval: 2s}]
        sflow: {listen: "127.0.0.1:6343", allow: [192.0.2.0/24], max_agents: 5}
        prometheus: [{url: "http://127.0.0.1:9090", past: 8w, series: [{bytes: out}]}]
        routers: [{host: 127.0.0.1, interfaces: ["et*"]}]
        defaults: {link_rate: 1G, buffer: 50ms, loss_budget: 0.1%, horizons: [1m, 6h], red: {min: 1, max: 5}}
        alerts: {rules: [{name: A, when: queue.load, above: 80%, for: 5m}]}
        """;
    for (byte[] input : Finds.of("AnyConfigTest", seed.getBytes(UTF_8))) {
      fuzzerTestOneInput(input);
    }
  }
}
