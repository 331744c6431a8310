package org.queuecast.agent.source.qdisc;

import java.io.IOException;
import java.util.function.Consumer;

/** Asks the kernel for tables. */
interface Dumps extends AutoCloseable {
  int LINKS = 18;
  int QDISCS = 38;
  int CLASSES = 42;
  int FILTERS = 46;
  int LINK_STATS = 94;

  /**
   * One table.
   *
   * @param type the kind of message that asks for it
   * @param interfaceIndex for classes and filters, their interface
   * @param parent for filters, what they hang from
   */
  record Table(int type, int interfaceIndex, int parent) {
    static Table of(int type) {
      return new Table(type, 0, 0);
    }
  }

  /**
   * Passes each message of a table to a reader. It returns false if the table changed meanwhile, so
   * that the reader may have missed some.
   */
  boolean dump(Table table, Consumer<Message> reader) throws IOException;

  @Override
  void close();
}
