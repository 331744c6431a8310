package org.queuecast.agent.runtime.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.source.qdisc.QdiscSource;
import org.queuecast.agent.testing.Cli;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

class ConfigFileTest {
  @TempDir private Path folder;

  private Config read(String yaml) throws IOException {
    return ConfigFile.read(
        Optional.of(Files.writeString(folder.resolve("q.yaml"), yaml)), Map.of());
  }

  @Test
  void queueSettingsOverrideTheDefaults() throws IOException {
    Config config =
        read(
            "defaults: {link_rate: 1G, buffer: 100}\n"
                + "queues:\n"
                + "  - {match: 'edge/ge*', buffer: 50ms}\n");
    assertThat(QueueSettings.of(new QueueId("edge", "ge-0/0/1"), config.queues()).link())
        .isEqualTo(new Link(1e9, new Buffer(0.05, Buffer.Unit.SECONDS)));
    assertThat(QueueSettings.of(new QueueId("core", "ge-0/0/1"), config.queues()).link().buffer())
        .isEqualTo(Buffer.packets(100));
    assertThat(config.sources()).singleElement().isInstanceOf(QdiscSource.class);
  }

  @Test
  void refusesLegacyCodePagesExceptInComments() throws IOException {
    Path file = folder.resolve("q.yaml");
    Files.writeString(file, "# Zürich\nqueues:\n  - match: Zurich/*\n", ISO_8859_1);
    assertThat(ConfigFile.read(Optional.of(file), Map.of()).queues()).isNotEmpty();
    Files.writeString(file, "# Zürich\nqueues:\n  - match: Zürich/*\n", ISO_8859_1);
    assertThatThrownBy(() -> ConfigFile.read(Optional.of(file), Map.of()))
        .hasMessageContaining("q.yaml:3: queues.1.match: is in a legacy code page");
    Files.writeString(folder.resolve("secret"), "grüezi-grüezi-grüezi", ISO_8859_1);
    assertThatThrownBy(() -> read("token: {file: secret}")).hasMessageContaining("not UTF-8");
  }

  @Test
  void theExampleIsValidAndShowsNoSecret() throws IOException {
    Files.writeString(folder.resolve("secret"), "https://hunter2hunter2\n");
    String yaml =
        Files.readString(Cli.ROOT.resolve("examples/queuecast.yaml"))
            .replaceAll("\\{(env|file): [^}]*}", "{file: secret}");
    assertThat(read(yaml).toString()).contains("edge1").doesNotContain("hunter2");
    assertThat(read(yaml)).isEqualTo(read(yaml));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "routers:/  - host: a/    community: hunter2|q.yaml:3: routers.1.community: a secret is not"
            + " written",
        "listen: 1.2.3.4:99999|q.yaml:1: listen:",
        "/routers: [{host: a}, {host: a}]|q.yaml:2: routers.2: the name 'a' is already used",
        "captures: [{interface: eth0}]|give link_rate and buffer",
        "alerts: {rules: [{name: a, when: queue.lod, above: 1}]}|queue.load",
        "token: [hunter2|not valid YAML"
      })
  void namesTheLineAndTheFix(String yaml, String message) {
    assertThatThrownBy(() -> read(yaml.replace('/', '\n')))
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void anyAddressButLoopbackNeedsAToken() throws IOException {
    Config open = read("listen: 0.0.0.0:9470");
    assertThatThrownBy(() -> open.web().address()).hasMessageContaining("QUEUECAST_TOKEN");
  }
}
