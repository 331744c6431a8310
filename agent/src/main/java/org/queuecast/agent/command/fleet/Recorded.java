package org.queuecast.agent.command.fleet;

import java.util.List;
import java.util.function.Consumer;
import org.queuecast.agent.command.replay.Assumed;
import org.queuecast.agent.sample.Bundle;
import org.queuecast.agent.sample.Direction;
import org.queuecast.forecast.OutlookForecaster;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/**
 * One direction of one link, ready to be played.
 *
 * @param name the link
 * @param direction the direction
 * @param settings what the flags and the config say of it
 * @param assumed its rate, and where that came from
 * @param reading how it was read, in words
 * @param origin what makes its times seconds since 1970, or NaN
 * @param countsDrops whether its history counts drops
 * @param members those of a group
 * @param samples gives its samples, as often as it is asked
 */
public record Recorded(
    String name,
    Direction direction,
    Fleet.Settings settings,
    Assumed assumed,
    String reading,
    double origin,
    boolean countsDrops,
    Bundle members,
    Consumer<Consumer<Sample>> samples) {
  /** Returns a forecaster of this link's outlook that has seen nothing. */
  public OutlookForecaster forecaster() {
    return new OutlookForecaster(assumed.link(), settings.targets().budget(1));
  }

  /** Returns its rate. */
  public double bitsPerSecond() {
    return assumed.link().bitsPerSecond();
  }

  /** Returns it with its samples held in memory, or with none so that its file can be let go. */
  public Recorded keeping(List<Sample> kept) {
    return new Recorded(
        name, direction, settings, assumed, reading, origin, countsDrops, members, kept::forEach);
  }

  /** Returns it on a link of a lower rate. */
  public Recorded at(double rate) {
    return new Recorded(
        name,
        direction,
        settings,
        new Assumed(
            new Link(rate, assumed.link().buffer()), assumed.rateGuessed(), assumed.rateOrigin()),
        reading,
        origin,
        countsDrops,
        members,
        samples);
  }
}
