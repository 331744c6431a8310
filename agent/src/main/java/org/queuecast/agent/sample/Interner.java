package org.queuecast.agent.sample;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Lets the queues of a fleet share the values that they have alike. Thread-safe. */
public final class Interner<T> {
  /** Values that are all different are not worth keeping, so it starts anew after so many. */
  private static final int MOST = 1000;

  private final Map<T, T> known = new ConcurrentHashMap<>();

  /** Returns an equal value that was seen before, or else this one. It must be immutable. */
  public T intern(T value) {
    if (known.size() > MOST) {
      known.clear();
    }
    return known.computeIfAbsent(value, first -> first);
  }
}
