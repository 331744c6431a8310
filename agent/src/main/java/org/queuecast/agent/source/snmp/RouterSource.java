package org.queuecast.agent.source.snmp;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.Glob;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.sample.Loop;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.source.Feeds;
import org.queuecast.agent.source.Source;

/**
 * A router that is polled by SNMP.
 *
 * @param name the source's name
 * @param access how to reach it
 * @param intervalSeconds the time between polls
 * @param interfaces the interfaces to watch, with their QoS queues; none means all that are up
 * @param vendors the QoS tables to look for
 */
public record RouterSource(
    @Override String name,
    Access access,
    @Override double intervalSeconds,
    List<Glob> interfaces,
    List<Vendor> vendors)
    implements Source {
  private static final Executor WORKERS = Executors.newFixedThreadPool(2, Loop.daemons("snmp"));

  /** Name look-ups block, so they get threads of their own. */
  private static final Executor OPENERS = Executors.newCachedThreadPool(Loop.daemons("snmp-open"));

  @Override
  public boolean remote() {
    return true;
  }

  boolean watches(Inventory.Pollable queue) {
    return interfaces.isEmpty()
        ? queue.on().up()
        : interfaces.stream()
            .anyMatch(
                glob -> glob.matches(queue.on().name()) || glob.matches(queue.on().description()));
  }

  /** Lists an agent's interfaces and queues, and waits for the result. */
  public static Inventory discover(Access access, List<Vendor> vendors) throws IOException {
    try (Session session = new Session(access)) {
      return Inventory.discover(new Mib(session::request, session::send, WORKERS), vendors).join();
    } catch (CompletionException e) {
      throw new IOException(Log.cause(e), e);
    }
  }

  @Override
  public String check() throws IOException {
    Inventory inventory = discover(access, vendors);
    List<Inventory.Pollable> chosen = inventory.pollable().stream().filter(this::watches).toList();
    for (Glob glob : interfaces) {
      if (chosen.stream()
          .noneMatch(
              queue -> glob.matches(queue.on().name()) || glob.matches(queue.on().description()))) {
        throw new IOException(
            "no interface with counters matches '"
                + glob.pattern()
                + "': 'queuecast discover "
                + access.address()
                + "' lists them");
      }
    }
    if (inventory.pollable().isEmpty()) {
      throw new IOException(
          "answers, but shows no interface counters: let its view include 1.3.6.1.2.1.2 and"
              + " 1.3.6.1.2.1.31");
    }
    long wrapping =
        chosen.stream()
            .filter(
                queue ->
                    queue.on().counterBits() == 32
                        && (double) queue.on().speed() / 8 * intervalSeconds > 0x1p32)
            .count();
    return "has "
        + inventory.interfaces().size()
        + " interfaces and "
        + inventory.queues().size()
        + " QoS queues; "
        + chosen.size()
        + " will be watched"
        + (wrapping > 0
            ? "; "
                + wrapping
                + " have 32-bit counters that can wrap twice between polls, so shorten the interval"
            : "");
  }

  @Override
  public Runnable start(Feeds feeds) {
    Polling polling = new Polling(feeds);
    polling.next(0);
    return polling::stop;
  }

  /** The schedule of polls, and the session that they use. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private final class Polling {
    private final Feeds feeds;
    private final RouterPoller poller;
    private volatile boolean stopped;
    private @Nullable Session session;
    private @Nullable Mib mib;

    Polling(Feeds feeds) {
      this.feeds = feeds;
      poller = new RouterPoller(RouterSource.this, feeds, WallClock::steady);
    }

    void next(double seconds) {
      CompletableFuture.delayedExecutor(
              (long) (seconds * 1e6), TimeUnit.MICROSECONDS, mib == null ? OPENERS : WORKERS)
          .execute(this::turn);
    }

    private void turn() {
      double began = WallClock.steady();
      CompletableFuture<Boolean> answered;
      try {
        if (stopped) {
          disconnect();
          return;
        }
        if (mib == null) {
          session = new Session(access);
          mib = new Mib(session::request, session::send, WORKERS);
        }
        answered = poller.poll(mib);
      } catch (IOException | RuntimeException e) {
        feeds.failed(e instanceof IOException ? String.valueOf(e.getMessage()) : Log.cause(e));
        answered = CompletableFuture.completedFuture(false);
      }
      answered.whenCompleteAsync(
          (ok, failure) -> {
            // A new session looks the host up again, and forgets an engine that was replaced.
            if (failure != null || !ok) {
              disconnect();
            }
            next(Math.max(intervalSeconds / 10, began + intervalSeconds - WallClock.steady()));
          },
          OPENERS);
    }

    private void disconnect() {
      if (session != null) {
        session.close();
      }
      session = null;
      mib = null;
    }

    void stop() {
      stopped = true;
    }
  }
}
