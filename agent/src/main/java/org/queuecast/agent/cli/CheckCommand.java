package org.queuecast.agent.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.config.Config;
import org.queuecast.agent.history.History;
import org.queuecast.agent.influx.InfluxWriter;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.run.Agent;
import org.queuecast.agent.source.Loop;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code check} command. */
@Command(
    description = "Validate a config, and try every source and sink.",
    footer = "  queuecast check queuecast.yaml")
final class CheckCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "FILE", description = "The config, as with --config.")
  private @Nullable Path file;

  @Mixin private final AgentOptions options = new AgentOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (file != null) {
      options.config.use(file);
    }
    Config config = options.config.read();
    Agent.address(config);
    Map<String, Callable<String>> checks = new LinkedHashMap<>();
    checks.put("history", () -> History.check(config.data()));
    config.sources().forEach(source -> checks.put("source " + source.name(), source::check));
    config
        .influx()
        .ifPresent(
            target ->
                checks.put(
                    "influx",
                    () -> {
                      try (InfluxWriter writer = new InfluxWriter(target)) {
                        writer.check();
                        return target + " takes points";
                      }
                    }));
    config
        .receivers()
        .forEach(receiver -> checks.put("receiver " + receiver.name(), receiver::check));
    System.out.println(
        "ok    config: "
            + config.sources().size()
            + " sources, "
            + config.rules().size()
            + " alert rules");

    ExecutorService workers = Executors.newFixedThreadPool(32, Loop.daemons("check"));
    Map<String, Future<String>> results = new LinkedHashMap<>();
    checks.forEach((name, check) -> results.put(name, workers.submit(check)));
    workers.shutdown();
    int status = 0;
    for (Map.Entry<String, Future<String>> result : results.entrySet()) {
      try {
        System.out.println(
            Words.printable("ok    " + result.getKey() + ": " + result.getValue().get()));
      } catch (ExecutionException e) {
        String place =
            config.places().containsKey(result.getKey())
                ? " (" + config.places().get(result.getKey()) + ")"
                : "";
        System.out.println(
            Words.printable(
                "FAIL  "
                    + result.getKey()
                    + place
                    + ": "
                    + requireNonNull(e.getCause()).getMessage()));
        status = 1;
      }
    }
    return status;
  }
}
