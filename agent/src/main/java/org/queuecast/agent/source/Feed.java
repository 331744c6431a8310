package org.queuecast.agent.source;

import java.util.function.Consumer;
import org.queuecast.agent.sample.packet.FlowSummary;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** Where a source sends one queue's samples. Any thread may call it, one at a time. */
public interface Feed extends Consumer<Sample> {
  /** Tells what the source now knows of the link. The config overrides it. */
  void declare(Link link);

  /** Tells what flows a capture sees, and how many packets it has missed in all. */
  void flows(FlowSummary summary, long missedPackets);

  /** Tells that the queue no longer exists. */
  void close();
}
