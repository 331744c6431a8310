package org.queuecast.agent.command;

import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a running agent. */
final class AgentOptions {
  @Mixin final ConfigOptions config = new ConfigOptions();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "The page's address (127.0.0.1:9470). Any but loopback needs QUEUECAST_TOKEN.")
  void listen(String address) {
    config.override("listen", address);
  }

  @Option(names = "--data", paramLabel = "DIR", description = "The history's folder.")
  void data(Path folder) {
    config.override("data", folder.toAbsolutePath().toString());
  }
}
