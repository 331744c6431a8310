package org.queuecast.agent.source.server;

import java.io.IOException;
import java.util.List;

/** One kind of time-series server. One thread at a time. */
public interface Server {
  /**
   * A place on the server that holds counters under a naming.
   *
   * @param table the measurement, or what comes before each metric's name
   */
  record Family(Naming naming, String table) {}

  /** Takes the values that a read finds, in any order. */
  @FunctionalInterface
  interface Points {
    /** Takes a value of one of a naming's fields, at its own time. */
    void add(String queue, int field, double time, double value);
  }

  /** The server will not give so much at once. Less may do. */
  final class TooMuch extends IOException {
    private static final long serialVersionUID = 1;

    /** Creates the refusal. */
    public TooMuch(String message) {
      super(message);
    }
  }

  /** Returns where the server holds counters under these namings. It never lists our own output. */
  List<Family> find(List<Naming> namings) throws IOException;

  /**
   * Reads the points after one time and up to another.
   *
   * @param spacing points may be left out so long as one is given this often; 0 for all
   */
  void read(Family family, double from, double to, double spacing, Points into) throws IOException;
}
