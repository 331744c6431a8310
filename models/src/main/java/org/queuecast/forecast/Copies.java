package org.queuecast.forecast;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.queuecast.fit.Snapshot;

/** Copies learnt state by way of a snapshot. */
final class Copies {
  private Copies() {}

  static void copy(Consumer<Snapshot> from, Consumer<Snapshot> to) {
    Map<String, double[]> state = new HashMap<>();
    from.accept(Snapshot.into(state));
    to.accept(Snapshot.from(state));
  }
}
