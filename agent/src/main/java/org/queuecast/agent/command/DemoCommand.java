package org.queuecast.agent.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Text;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.runtime.config.Config;
import org.queuecast.agent.sink.history.History;
import org.queuecast.agent.source.Source;
import org.queuecast.agent.source.demo.DemoLinks;
import org.queuecast.agent.source.demo.DemoSource;
import picocli.CommandLine.Command;

/** The {@code demo} command. */
@Command(
    description = "Watch a simulated router, and backbone links with months of past.",
    footer = {
      "  queuecast demo",
      "  queuecast demo --for 1m --influx http://localhost:8086 --bucket queuecast"
    })
final class DemoCommand extends RunCommand {
  private static final double PAST_SECONDS = 600;

  private @Nullable Path scratch;

  @Override
  Config config() throws IOException {
    // Simulated reports must not mix with a real agent's history unless asked to.
    if (!options.config.given("data")) {
      scratch = Files.createTempDirectory("queuecast-demo");
      options.data(scratch);
    }
    Config config = super.config();
    // A restart or a reload finds the past already in the history.
    Source router = new DemoSource("simulated", History.exists(config.data()) ? 0 : PAST_SECONDS);
    return config.withSources(
        List.of(router, new DemoLinks("backbone")),
        YamlFile.parse("demo.yaml", Text.resource("demo.yaml")).items().stream()
            .map(entry -> QueueSettings.read(entry, true))
            .toList());
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    try {
      return super.call();
    } finally {
      if (scratch != null) {
        try (Stream<Path> files = Files.walk(scratch)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(file);
          }
        }
      }
    }
  }
}
