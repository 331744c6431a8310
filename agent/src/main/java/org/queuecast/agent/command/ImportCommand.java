package org.queuecast.agent.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.command.replay.Assumed;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.pipeline.Billing;
import org.queuecast.agent.pipeline.Cadence;
import org.queuecast.agent.pipeline.Pipeline;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.runtime.config.Config;
import org.queuecast.agent.runtime.config.ConfigFile;
import org.queuecast.agent.sample.Counters;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.sample.packet.Packet;
import org.queuecast.agent.sink.history.Inbox;
import org.queuecast.agent.source.Source;
import org.queuecast.agent.source.Speeds;
import org.queuecast.agent.source.file.TraceFile;
import org.queuecast.agent.source.file.TraceListener;
import org.queuecast.agent.source.file.export.Archive;
import org.queuecast.agent.source.file.export.LinkHistory;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code import} command. */
@Command(
    description = "Give a watched queue its past, whether the agent is running or not.",
    footer = "  queuecast import port-id12.rrd --queue edge1/xe-0/0/1 --config queuecast.yaml")
final class ImportCommand implements Callable<Integer>, TraceListener {
  /** A clock may be this far ahead of ours. */
  private static final double FUTURE_SECONDS = 86_400;

  @Parameters(paramLabel = "FILE", description = "A history of counters or rates, as for replay.")
  private Path file;

  @Option(
      names = "--queue",
      required = true,
      paramLabel = "ID",
      description = "The queue, as /api/queues names it: source/name.")
  private String queue = "";

  @Mixin private final TraceOptions trace = new TraceOptions();

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "The time of the first record, if the file has no dates: 2026-01-31T12:00:00Z.")
  private @Nullable Instant start;

  @Option(names = "--config", paramLabel = "FILE", description = "The agent's config.")
  private @Nullable Path configFile;

  @Option(names = "--data", paramLabel = "DIR", description = "The agent's history folder.")
  private @Nullable Path data;

  private final List<Sample> samples = new ArrayList<>();
  private Link link = Link.UNKNOWN;
  private Archive.Choice choice = Archive.Choice.NONE;
  private double origin = Double.NaN;

  @Override
  public Integer call() throws IOException {
    QueueId id = id();
    if (id.source().isEmpty() || id.name().isEmpty()) {
      throw new BadInputException("--queue must be a source and a name, such as edge1/xe-0/0/1");
    }
    Config config =
        ConfigFile.read(
            Optional.ofNullable(configFile),
            data == null ? Map.of() : Map.of("data", data.toAbsolutePath().toString()));
    if (configFile != null
        && config.sources().stream()
            .noneMatch(
                source ->
                    id.source().matches(Pattern.quote(source.name()) + "(@.*)?")
                        || source.namesItsOwnDevices())) {
      throw new BadInputException(
          configFile
              + " has no source named '"
              + id.source()
              + "'; it has "
              + config.sources().stream()
                  .map(Source::name)
                  .limit(20)
                  .collect(Collectors.joining(", ")));
    }
    QueueSettings settings = QueueSettings.of(id, config.queues());
    link = trace.link().orElse(settings.link());
    TraceFile history = trace.file(file, false, config.conventions());
    choice = history.choice();
    history.read(this, share -> {});
    origin = start == null ? origin : (double) start.getEpochSecond();
    if (samples.isEmpty() || Double.isNaN(origin)) {
      throw new BadInputException(
          file
              + (samples.isEmpty()
                  ? ": has no two rows of counters"
                  : ": its dates are not certain: give --date-order or --start"));
    }
    Sample last = samples.get(samples.size() - 1);
    double end = origin + last.time();
    if (end > WallClock.now() + FUTURE_SECONDS) {
      throw new BadInputException(
          file
              + ": ends on "
              + Words.date(end)
              + ", in the future: check its dates, or give --start");
    }

    leave(id, settings, config.data());
    System.out.println(
        Words.printable(
            id
                + ": its past from "
                + Words.date(origin)
                + " to "
                + Words.date(end)
                + " is in "
                + config.data()
                + ". The agent takes it up as soon as it watches that queue."));
    return 0;
  }

  private QueueId id() {
    return QueueId.parse(queue);
  }

  /** Trains a forecaster on the samples, and leaves it for the agent. */
  private void leave(QueueId id, QueueSettings settings, Path folder) {
    double peak =
        samples.stream()
            .mapToDouble(sample -> 8 * sample.sentBytes() / sample.duration())
            .max()
            .orElse(0);
    // Horizons are those of a queue that is polled often, so that they include any slower one's.
    Cadence cadence =
        new Cadence(
            1,
            Stream.concat(
                    settings.cadence().horizonSeconds().stream(),
                    Stream.of(300.0, 900.0, 3600.0, 21_600.0, 86_400.0))
                .filter(seconds -> seconds >= 300)
                .distinct()
                .limit(16)
                .toList());
    Pipeline pipeline =
        new Pipeline(
            id,
            link.orElse(new Link(Speeds.above(peak), Assumed.USUAL_BUFFER)),
            cadence,
            settings.targets(),
            solve -> {});
    Billing billing = new Billing();
    for (Sample sample : samples) {
      billing.add(origin + sample.time(), sample.duration(), sample.sentBytes());
      // On a guessed link, drops would teach a wrong knee.
      pipeline.rehearse(
          sample
              .interval(origin + sample.time(), sample.duration())
              .dropsCounted(sample.dropsCounted() && !Double.isNaN(link.bitsPerSecond())));
    }
    try {
      Map<String, double[]> state = pipeline.forecaster().save();
      state.put(Billing.KEY, billing.save());
      new Inbox(folder).leave(id, state);
    } catch (IOException e) {
      throw BadInputException.of(folder, e);
    }
  }

  @Override
  public void history(Archive archive) {
    LinkHistory history =
        id().direction() == Direction.OUTBOUND || !choice.column().isEmpty()
            ? archive.link(choice)
            : archive.link(new Archive.Choice("in", choice.unit(), choice.conventions()));
    link = link.orElse(new Link(history.statedRate(), Buffer.UNKNOWN));
    origin = history.epochSeconds();
    Assumed assumed = Assumed.of(history, link);
    Log.info(file + ": read " + assumed.reading(history));
    history.samples(assumed.link().bitsPerSecond(), this::sample);
  }

  @Override
  public void statedRate(double bitsPerSecond) {}

  @Override
  public void begin(double epochSeconds) {
    origin = epochSeconds;
  }

  @Override
  public void packet(double seconds, Packet packet) {
    throw new BadInputException(
        file
            + ": holds packets, and a past is days of counters or rates; for volumes under"
            + " time,bytes give --unit bytes");
  }

  @Override
  public void sample(Sample sample) {
    samples.add(Counters.copy(sample));
  }
}
