package org.queuecast.agent.command.outlook;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.queuecast.agent.command.replay.Assumed;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.pipeline.QueueSettings;
import org.queuecast.agent.sample.packet.Packet;
import org.queuecast.agent.source.file.TraceFile;
import org.queuecast.agent.source.file.TraceListener;
import org.queuecast.agent.source.file.export.Archive;
import org.queuecast.agent.source.file.export.LinkHistory;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** Reads the links of one file. */
final class FileLinks implements TraceListener {
  private final TraceFile file;
  private final String name;
  private final boolean named;
  private final Function<String, QueueSettings> settings;
  private final List<Forecasted> links = new ArrayList<>();
  private final LinkPast counters;
  private double origin = Double.NaN;

  /**
   * Takes a file. One that was not named, but lay in a folder, is passed over if it holds no
   * traffic.
   */
  FileLinks(TraceFile file, String name, boolean named, Function<String, QueueSettings> settings) {
    this.file = file;
    this.name = name;
    this.named = named;
    this.settings = settings;
    counters =
        new LinkPast(
            name, settings.apply(name).link(), Link.UNKNOWN, settings.apply(name).targets());
  }

  List<Forecasted> read() {
    file.read(this, share -> {});
    counters.finish(origin).ifPresent(links::add);
    if (links.isEmpty() && named) {
      throw new BadInputException(file + ": has no two rows of counters");
    }
    return links;
  }

  @Override
  public void history(Archive archive) {
    if (!named
        && !archive.namesTraffic()
        && file.choice().equals(Archive.Choice.NONE)
        && !file.toString().matches("(?i).*\\.(csv|tsv)(\\.gz)?")) {
      return;
    }
    List<LinkHistory> all = archive.links(file.choice());
    for (LinkHistory history : all) {
      String own = all.size() > 1 ? name + " " + history.column() : name;
      Assumed assumed = Assumed.of(history, settings.apply(own).link());
      LinkPast.outlook(
              assumed.link(),
              settings.apply(own).targets(),
              out -> history.samples(assumed.link().bitsPerSecond(), out))
          .ifPresent(
              outlook ->
                  links.add(
                      new Forecasted(
                          own,
                          outlook,
                          history.epochSeconds(),
                          assumed.rateGuessed(),
                          history.countsDrops())));
    }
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
            + ": holds packets, and an outlook needs days of counters or rates; for volumes under"
            + " time,bytes give --unit bytes");
  }

  @Override
  public void sample(Sample sample) {
    counters.accept(sample);
  }
}
