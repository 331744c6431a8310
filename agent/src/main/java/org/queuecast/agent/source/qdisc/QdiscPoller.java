package org.queuecast.agent.source.qdisc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.source.Feeds;

/**
 * Reads every queue's counters at each turn, and looks for new and removed queues now and then. One
 * thread only.
 */
final class QdiscPoller {
  private static final double RESCAN_SECONDS = 2;

  /** An interface without a queue has nothing that moves fast. */
  private static final double INTERFACE_SECONDS = 0.2;

  /** A dump holds a kernel-wide lock, so dumps may take at most this share of the time. */
  private static final double MOST_BUSY = 0.05;

  /** The queues of one dump, sorted by key so that finding one allocates nothing. */
  private final class Index implements Consumer<Message> {
    private final int dump;
    private KernelQueue[] sorted = new KernelQueue[0];
    private long[] keys = new long[0];

    Index(int dump) {
      this.dump = dump;
    }

    void rebuild() {
      sorted =
          queues.values().stream()
              .filter(queue -> queue.place().dump() == dump)
              .sorted(Comparator.comparingLong(queue -> queue.place().key()))
              .toArray(KernelQueue[]::new);
      keys = Arrays.stream(sorted).mapToLong(queue -> queue.place().key()).toArray();
    }

    @Override
    public void accept(Message message) {
      int number = dump == Dumps.LINK_STATS ? 0 : message.field(dump == Dumps.CLASSES ? 8 : 12);
      int found = Arrays.binarySearch(keys, TcNode.key(message.field(4), number));
      if (found >= 0) {
        sorted[found].read(message, steady, wall);
      }
    }
  }

  private final Dumps kernel;
  private final Feeds feeds;
  private final double interval;
  private final DoubleSupplier steadyClock;
  private final WallClock clock = new WallClock();
  private final Map<String, KernelQueue> queues = new HashMap<>();
  private final Index qdiscs = new Index(Dumps.QDISCS);
  private final Index classes = new Index(Dumps.CLASSES);
  private final Index interfaces = new Index(Dumps.LINK_STATS);
  private double scannedAt = Double.NEGATIVE_INFINITY;
  private double interfacesReadAt = Double.NEGATIVE_INFINITY;
  private double steady;
  private double wall;
  private double usualCost;

  QdiscPoller(Dumps kernel, Feeds feeds, double interval, DoubleSupplier steadyClock) {
    this.kernel = kernel;
    this.feeds = feeds;
    this.interval = interval;
    this.steadyClock = steadyClock;
  }

  /** Takes one sample of each queue, and returns the seconds until the next. */
  double turn() throws IOException {
    if (steadyClock.getAsDouble() - scannedAt >= RESCAN_SECONDS) {
      rescan();
    }
    double began = steadyClock.getAsDouble();
    if (qdiscs.keys.length > 0) {
      read(qdiscs, 0);
    }
    for (int k = 0; k < classes.keys.length; k++) {
      if (k == 0 || classes.keys[k] >> 32 != classes.keys[k - 1] >> 32) {
        read(classes, (int) (classes.keys[k] >> 32));
      }
    }
    if (interfaces.keys.length > 0 && began - interfacesReadAt >= INTERFACE_SECONDS) {
      interfacesReadAt = began;
      read(interfaces, 0);
    }
    feeds.alive();
    double cost = steadyClock.getAsDouble() - began;
    // One slow turn, as when the machine is busy, must not stretch the samples.
    usualCost += (Math.min(cost, 2 * usualCost + 1e-4) - usualCost) * 0.02;
    return Math.max(interval / 2, Math.min(1, Math.max(interval, usualCost / MOST_BUSY)) - cost);
  }

  private void read(Index index, int interfaceIndex) throws IOException {
    steady = steadyClock.getAsDouble();
    wall = clock.at(steady);
    kernel.dump(index.dump, interfaceIndex, index);
  }

  private void rescan() throws IOException {
    scannedAt = steadyClock.getAsDouble();
    Set<String> gone = new HashSet<>(queues.keySet());
    for (Topology.Place place : Topology.scan(kernel, QdiscPoller::speed)) {
      gone.remove(place.name());
      if (feeds.wanted(place.name())) {
        queues
            .computeIfAbsent(
                place.name(), name -> new KernelQueue(place, feeds.open(name, place.link())))
            .rescanned(place);
      }
    }
    gone.forEach(name -> requireNonNull(queues.remove(name)).feed.close());
    List.of(qdiscs, classes, interfaces).forEach(Index::rebuild);
  }

  /** Returns an interface's speed, or NaN for one that has none. */
  static double speed(String name) {
    try {
      long megabits =
          Long.parseLong(Files.readString(Path.of("/sys/class/net", name, "speed")).strip());
      return megabits > 0 && megabits < 1e8 ? (double) megabits * 1e6 : Double.NaN;
    } catch (IOException | IllegalArgumentException e) {
      return Double.NaN;
    }
  }
}
