package org.queuecast.agent.command.replay;

import org.queuecast.agent.input.Words;
import org.queuecast.agent.source.file.export.LinkHistory;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/**
 * The link of another tool's history, with what had to be assumed for it.
 *
 * @param link the link
 * @param rateGuessed whether neither the user nor the file gave its rate
 */
public record Assumed(Link link, boolean rateGuessed) {
  /** A common size for a router's buffer. Hours ahead, it hardly matters. */
  public static final Buffer USUAL_BUFFER = new Buffer(0.05, Buffer.Unit.SECONDS);

  /** Completes what is declared from the file, and then from what is usual. */
  public static Assumed of(LinkHistory history, Link declared) {
    Link stated = declared.orElse(new Link(history.statedRate(), USUAL_BUFFER));
    return new Assumed(
        stated.orElse(new Link(history.guessedRate(), USUAL_BUFFER)),
        Double.isNaN(stated.bitsPerSecond()));
  }

  /** Says which burstiness stands in for the drops that a file does not count. */
  public static String bursts(double kneeLoad) {
    return "There are no drop counts, so bursts are assumed: a second's load swings by about 12%"
        + " around a five-minute mean, and congestion begins at a mean load of "
        + Words.percent(kneeLoad)
        + ".";
  }
}
