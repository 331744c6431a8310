package org.queuecast.agent.sink.history;

import java.util.Optional;

/** Keeps named state across restarts. Calls may block, so never make them on an event loop. */
public interface StateStore {
  /** Returns the state under a key. */
  Optional<byte[]> get(String key);

  /**
   * Replaces the state under a key, and returns whether that worked. A failure is reported, not
   * thrown.
   */
  boolean put(String key, byte[] value);
}
