package org.queuecast.agent.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.command.document.OutputFile;
import org.queuecast.agent.command.outlook.Fleet;
import org.queuecast.agent.command.outlook.FleetReport;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.pipeline.Targets;
import org.queuecast.agent.runtime.config.Config;
import org.queuecast.agent.runtime.config.ConfigFile;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.source.Source;
import org.queuecast.agent.source.server.ServerSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code outlook} command. */
@Command(
    description = "Forecast links' next week and growth, and rank them by the date that they fill.",
    footer = {
      "  queuecast outlook /opt/librenms/rrd --html outlook.html",
      "  queuecast outlook http://localhost:9090",
      "  queuecast outlook export.csv --link-rate 10G --full 70%%"
    })
final class OutlookCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..*",
      paramLabel = "FILE",
      description =
          "Histories as for replay, folders of them, or the URL of a Prometheus or an InfluxDB.")
  private List<String> inputs = new ArrayList<>();

  @Mixin private final TraceOptions trace = new TraceOptions();

  @Option(
      names = "--full",
      paramLabel = "SHARE",
      converter = Converters.Share.class,
      description = "A link is full when a week's 95th percentile passes this (80%%).")
  private double full = Double.NaN;

  @Option(
      names = "--bucket",
      paramLabel = "NAME",
      description = "Makes a URL an InfluxDB's, and names its bucket or database.")
  private String bucket = "";

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Take links' rates from its queues; with no FILE, read its servers.")
  private @Nullable Path configFile;

  @Mixin private final OutputOptions output = new OutputOptions();

  @Override
  public Integer call() throws IOException {
    if (full == 0) {
      throw new BadInputException("--full must be above 0");
    }
    Map<Boolean, List<String>> byKind =
        inputs.stream().collect(Collectors.partitioningBy(input -> input.matches("https?://.*")));
    List<Path> paths = byKind.getOrDefault(false, List.of()).stream().map(Path::of).toList();
    Optional<Config> config =
        Optional.ofNullable(configFile).map(file -> ConfigFile.read(Optional.of(file), Map.of()));
    List<Source> sources =
        new ArrayList<>(
            inputs.isEmpty() ? config.map(Config::sources).orElse(List.of()) : List.of());
    for (String url : byKind.getOrDefault(true, List.of())) {
      sources.addAll(
          ConfigFile.read(
                  Optional.empty(),
                  bucket.isEmpty()
                      ? Map.of("prometheus.url", url)
                      : Map.of("influx_sources.url", url, "influx_sources.bucket", bucket))
              .sources());
    }
    List<ServerSource> servers =
        sources.stream()
            .filter(ServerSource.class::isInstance)
            .map(ServerSource.class::cast)
            .toList();
    if (paths.isEmpty() && servers.isEmpty()) {
      throw new BadInputException(
          "give a file, a folder, a server's URL, or a --config that lists a server");
    }
    Fleet fleet = new Fleet(name -> settings(config, name));
    try (OutputFile html = output.openPage(paths.isEmpty() ? Path.of("-") : paths.get(0))) {
      fleet.read(paths, path -> trace.file(path, false));
      for (ServerSource server : servers) {
        fleet.read(server);
      }
      FleetReport report =
          new FleetReport(
              fleet.links(), Double.isNaN(full) ? settings(config, "").targets().fullLoad() : full);
      if (!report.links().isEmpty()) {
        output.write(html, () -> report.document().page());
        output.print(report::toMap, report::document);
      } else if (fleet.failures().isEmpty()) {
        throw new BadInputException(
            String.join(", ", inputs)
                + ": holds no link's history"
                + (paths.isEmpty()
                    ? ""
                    : "; in a folder, files must end in .rrd, .xml, .log, .csv or .tsv"));
      }
    }
    fleet.failures().forEach(Log::info);
    return fleet.failures().isEmpty() ? 0 : Main.BAD_INPUT;
  }

  /** Flags override the config. */
  private QueueSettings settings(Optional<Config> config, String name) {
    QueueSettings own =
        QueueSettings.of(new QueueId("", name), config.map(Config::queues).orElse(List.of()));
    Targets targets =
        new Targets(Double.NaN, Double.NaN, full, Optional.empty())
            .orElse(own.targets())
            .orElse(Targets.USUAL);
    return new QueueSettings(
        own.match(),
        trace.link().orElse(own.link()),
        own.cadence(),
        targets,
        own.ignore(),
        own.retryPerSecond(),
        own.models());
  }
}
