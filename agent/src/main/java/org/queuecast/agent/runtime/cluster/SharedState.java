package org.queuecast.agent.runtime.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.buffer.Buffer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.sample.WallClock;
import org.queuecast.agent.sink.history.History;
import org.queuecast.agent.sink.history.StateStore;

/**
 * State that any member can take up. Each stores its own, and sends copies: of alerts, which are
 * small, to all, and of a model to one other. A reader asks everyone, and takes the newest.
 */
final class SharedState implements StateStore {
  private static final int MOST_UNANSWERED = 32;

  private final History own;
  private final Peers peers;
  private final Semaphore unanswered = new Semaphore(MOST_UNANSWERED);

  SharedState(History own, Peers peers) {
    this.own = own;
    this.peers = peers;
    peers.serve(
        "/get",
        key -> own.saved(key.toString()).map(saved -> encode("", saved)).orElseGet(Buffer::buffer));
    peers.serve(
        "/put",
        copy -> {
          own.copy(copy.getString(Integer.BYTES, Integer.BYTES + copy.getInt(0)), decode(copy));
          return Buffer.buffer();
        });
  }

  private static Buffer encode(String key, History.Saved saved) {
    byte[] name = key.getBytes(UTF_8);
    return Buffer.buffer()
        .appendInt(name.length)
        .appendBytes(name)
        .appendDouble(saved.time())
        .appendBytes(saved.value());
  }

  private static History.Saved decode(Buffer copy) {
    int at = Integer.BYTES + copy.getInt(0);
    return new History.Saved(copy.getDouble(at), copy.getBytes(at + Double.BYTES, copy.length()));
  }

  @Override
  public Optional<byte[]> get(String key) {
    return Stream.concat(
            own.saved(key).stream(),
            Peers.join(peers.callAll("/get", Buffer.buffer(key))).stream()
                .filter(copy -> copy.length() > 0)
                .map(SharedState::decode))
        .max(Comparator.comparingDouble(History.Saved::time))
        .map(History.Saved::value);
  }

  @Override
  public boolean put(String key, byte[] value) {
    History.Saved saved = new History.Saved(WallClock.now(), value);
    boolean stored = own.put(key, value);
    List<HostPort> others = peers.alive();
    for (HostPort other :
        key.matches("(?s)(model|nap)/.*") && !others.isEmpty()
            ? List.of(Shares.first(key, others))
            : others) {
      unanswered.acquireUninterruptibly();
      peers
          .call(other, "/put", encode(key, saved))
          .onFailure(
              failure -> Log.warn("cannot copy state to " + other + ": " + Log.cause(failure)))
          .onComplete(done -> unanswered.release());
    }
    return stored;
  }

  /** Waits until every copy has arrived or failed. */
  void flush() {
    unanswered.acquireUninterruptibly(MOST_UNANSWERED);
    unanswered.release(MOST_UNANSWERED);
  }
}
