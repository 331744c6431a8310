package org.queuecast.agent.source.snmp;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.source.Feed;
import org.queuecast.agent.source.Feeds;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.Variable;

/**
 * Polls one router. No thread waits for it, so a dead router delays no other. One poll runs at a
 * time.
 */
final class RouterPoller {
  private static final double REDISCOVER_SECONDS = 600;
  private static final double SOONEST_REDISCOVERY_SECONDS = 5;

  private record Watched(PolledQueue queue, Feed feed) {}

  private final RouterSource router;
  private final Feeds feeds;
  private final DoubleSupplier steadyClock;
  private final WallClock clock = new WallClock();
  private final Map<String, Watched> watched = new LinkedHashMap<>();
  private double discoveredAt = Double.NEGATIVE_INFINITY;
  private double rediscoverAfter = SOONEST_REDISCOVERY_SECONDS;
  private boolean moved = true;
  private double lastUptime;

  RouterPoller(RouterSource router, Feeds feeds, DoubleSupplier steadyClock) {
    this.router = router;
    this.feeds = feeds;
    this.steadyClock = steadyClock;
  }

  /** Polls once. The result tells whether the router answered. */
  CompletableFuture<Boolean> poll(Mib mib) {
    double age = steadyClock.getAsDouble() - discoveredAt;
    CompletableFuture<Boolean> ready = CompletableFuture.completedFuture(true);
    if (age > REDISCOVER_SECONDS || (moved && age >= rediscoverAfter)) {
      ready = Inventory.discover(mib, router.vendors()).thenApply(this::adopt);
    }
    return ready
        .thenCompose(known -> read(mib, List.copyOf(watched.values()), 0))
        .handle(
            (done, failure) -> {
              if (failure == null) {
                feeds.alive();
              } else {
                watched.values().forEach(each -> each.queue().reseed());
                feeds.failed(Log.cause(failure));
              }
              return failure == null;
            });
  }

  private boolean adopt(Inventory inventory) {
    // A queue that stays unreadable must not cause a walk at every poll.
    boolean again =
        steadyClock.getAsDouble() - discoveredAt
            < 2 * rediscoverAfter + 2 * router.intervalSeconds();
    rediscoverAfter = again ? 2 * rediscoverAfter : SOONEST_REDISCOVERY_SECONDS;
    discoveredAt = steadyClock.getAsDouble();
    moved = false;
    Map<String, Watched> before = new HashMap<>(watched);
    watched.clear();
    for (Inventory.Pollable queue : inventory.pollable()) {
      if (!router.watches(queue) || !feeds.wanted(queue.name())) {
        continue;
      }
      Link link =
          new Link(
              queue.on().speed() > 0 ? (double) queue.on().speed() : Double.NaN, Buffer.UNKNOWN);
      Watched old = before.remove(queue.name());
      Feed feed = old != null ? old.feed() : feeds.open(queue.name(), link);
      feed.declare(link);
      watched.put(
          queue.name(),
          old != null && old.queue().pollable().equals(queue)
              ? old
              : new Watched(new PolledQueue(queue, router.intervalSeconds(), feed), feed));
    }
    before.values().forEach(gone -> gone.feed().close());
    return true;
  }

  /**
   * Reads as many whole queues as fit in one request, with the uptime, and goes on with the rest.
   */
  private CompletableFuture<Boolean> read(Mib mib, List<Watched> all, int from) {
    Set<OID> cells = new LinkedHashSet<>(List.of(SnmpConstants.sysUpTime));
    int to = from;
    while (to < all.size()
        && (to == from || cells.size() + all.get(to).queue().cells().size() <= mib.most())) {
      cells.addAll(all.get(to++).queue().cells());
    }
    int end = to;
    return mib.get(List.copyOf(cells))
        .thenCompose(
            values -> {
              double steady = steadyClock.getAsDouble();
              noteUptime(values.get(SnmpConstants.sysUpTime));
              for (Watched each : all.subList(from, end)) {
                moved |= !each.queue().update(values, steady, clock.at(steady));
              }
              return end < all.size()
                  ? read(mib, all, end)
                  : CompletableFuture.completedFuture(true);
            });
  }

  /**
   * After a reboot counters may already have passed their old values, and every index may have
   * moved.
   */
  private void noteUptime(@Nullable Variable ticks) {
    if (ticks == null) {
      return;
    }
    double uptime = (double) PolledQueue.number(ticks) / 100;
    if (uptime < lastUptime) {
      watched.values().forEach(each -> each.queue().reseed());
      moved = true;
    }
    lastUptime = uptime;
  }
}
