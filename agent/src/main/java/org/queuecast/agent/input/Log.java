package org.queuecast.agent.input;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Messages for the operator, on standard error. */
public final class Log {
  private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final Map<String, Long> LAST_SAID = new ConcurrentHashMap<>();

  private Log() {}

  /** Says what is happening. */
  public static void info(String message) {
    System.err.println("queuecast: " + Words.printable(message));
  }

  /** Says what is wrong, but not more than once a minute. */
  public static void warn(String message) {
    if (LAST_SAID.size() > 1000) {
      LAST_SAID.clear();
    }
    long now = System.nanoTime();
    Long last = LAST_SAID.get(message);
    if (last == null || now - last > REPEAT_NANOS) {
      LAST_SAID.put(message, now);
      info("warning: " + message);
    }
  }

  /** Returns the innermost message of a failure. */
  public static String cause(Throwable failure) {
    Throwable inner = failure;
    while (inner.getCause() != null) {
      inner = inner.getCause();
    }
    return inner.getMessage() == null ? inner.getClass().getSimpleName() : inner.getMessage();
  }
}
