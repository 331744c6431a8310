package org.queuecast.agent.command.outlook;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.queuecast.agent.command.replay.Assumed;
import org.queuecast.agent.pipeline.Targets;
import org.queuecast.agent.sample.Counters;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.agent.source.Feed;
import org.queuecast.agent.source.Speeds;
import org.queuecast.forecast.LoadOutlook;
import org.queuecast.forecast.OutlookForecaster;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** Gathers one link's samples, and gives its outlook. It is also the feed of a server's queue. */
final class LinkPast implements Feed {
  private final String name;
  private final Link configured;
  private final Targets targets;
  private final List<Sample> samples = new ArrayList<>();
  private Link link;

  LinkPast(String name, Link configured, Link known, Targets targets) {
    this.name = name;
    this.configured = configured;
    this.targets = targets;
    link = configured.orElse(known);
  }

  /** Returns an outlook whose link is known, and so needs no samples kept. */
  static Optional<LoadOutlook> outlook(
      Link link, Targets targets, Consumer<Consumer<Sample>> samples) {
    OutlookForecaster forecaster = new OutlookForecaster(link, targets.budget(1));
    samples.accept(forecaster::observe);
    return forecaster.outlook(targets.fullLoad());
  }

  @Override
  public void accept(Sample sample) {
    samples.add(Counters.copy(sample));
  }

  @Override
  public void past(Sample sample) {
    accept(sample);
  }

  @Override
  public void declare(Link known) {
    link = configured.orElse(known);
  }

  @Override
  public void flows(FlowSummary summary, long missedPackets) {}

  @Override
  public void close() {}

  /** Returns the outlook, on a link whose rate is guessed if nothing gave it. */
  Optional<Forecasted> finish(double origin) {
    double peak =
        samples.stream()
            .mapToDouble(sample -> 8 * sample.sentBytes() / sample.duration())
            .max()
            .orElse(0);
    return outlook(
            link.orElse(new Link(Speeds.above(peak), Assumed.USUAL_BUFFER)),
            targets,
            samples::forEach)
        .map(
            outlook ->
                new Forecasted(
                    name,
                    outlook,
                    origin,
                    Double.isNaN(link.bitsPerSecond()),
                    samples.get(samples.size() - 1).dropsCounted()));
  }
}
