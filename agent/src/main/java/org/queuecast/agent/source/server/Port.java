package org.queuecast.agent.source.server;

import org.queuecast.agent.source.CounterStream;
import org.queuecast.agent.source.Feed;
import org.queuecast.agent.source.Poll;
import org.queuecast.sample.Sample;

/** One port on a server: its rows go in, and samples come out as past or as live. */
final class Port {
  /** Rows that are this many spacings apart, and over half an hour, have an outage between them. */
  private static final double GAP_SPACINGS = 4;

  private static final double GAP_SECONDS = 1800;

  final Server.Family family;
  private final Feed feed;
  private final double spacing;
  private final CounterStream stream;
  private double lastRow = Double.NEGATIVE_INFINITY;
  private double now;
  private boolean shown;

  Port(Server.Family family, Feed feed, double spacing) {
    this.family = family;
    this.feed = feed;
    this.spacing = spacing;
    stream =
        new CounterStream(
            family.naming().roles(),
            family.naming().linux()
                ? CounterStream.Packets.SENT
                : CounterStream.Packets.LIKELY_WITH_DISCARDS,
            feed,
            this::emit);
  }

  double seenUntil() {
    return feed.seenUntil();
  }

  void take(Batch batch, double time) {
    now = time;
    if (!Double.isNaN(batch.link().bitsPerSecond())) {
      stream.declare(batch.link());
    }
    batch.rows().tailMap(lastRow, false).forEach(this::take);
  }

  private void take(double time, double[] values) {
    if (time - lastRow > Math.max(GAP_SECONDS, GAP_SPACINGS * spacing)) {
      stream.reseed();
    }
    lastRow = time;
    Poll poll = stream.poll(time);
    for (int slot = 0; slot < values.length; slot++) {
      if (!Double.isNaN(values[slot])) {
        // ifOutDiscards is narrow even beside wide counters. A value above 2⁶³ is unsigned.
        boolean narrow =
            !family.naming().linux()
                && (family.naming().bits() == 32 || slot == values.length - 1)
                && values[slot] < 0x1p32;
        poll.set(
            slot,
            values[slot] < 0x1p63 ? (long) values[slot] : (long) (values[slot] - 0x1p64),
            narrow ? 32 : 64);
      }
    }
    stream.accept(poll);
  }

  private void emit(Sample sample) {
    // After a restart, the stored model has seen the start of what is read again.
    if (sample.time() <= feed.seenUntil() + 1e-3) {
      return;
    }
    if (sample.time() < now - Math.max(Follower.RECENT_SECONDS, 2 * spacing)) {
      feed.past(sample);
    } else {
      feed.accept(sample);
    }
  }

  /** Tells that all that the server has of it has been read. */
  void caughtUp() {
    if (!shown) {
      feed.pastEnds();
    }
    shown = true;
  }

  /** Stops watching if its last row is older than a time, and returns whether it did. */
  boolean closeIfSilentSince(double time) {
    if (lastRow < time) {
      feed.close();
    }
    return lastRow < time;
  }
}
