package org.queuecast.agent.source.qdisc;

import java.io.IOException;
import java.util.function.Consumer;

/** Asks the kernel for tables. */
interface Dumps extends AutoCloseable {
  int LINKS = 18;
  int QDISCS = 38;
  int CLASSES = 42;
  int LINK_STATS = 94;

  /** Passes each message of a dump to a reader. Only classes are asked for by interface. */
  void dump(int type, int interfaceIndex, Consumer<Message> reader) throws IOException;

  @Override
  void close();
}
