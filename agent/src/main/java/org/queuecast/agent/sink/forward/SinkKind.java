package org.queuecast.agent.sink.forward;

import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Reading;

/** One kind of sink, with its part of the config. */
public interface SinkKind {
  /** Returns the top-level config key that it reads. */
  String key();

  /** Returns the sink that the key's value declares. */
  Sink read(Node node, Reading reading);
}
