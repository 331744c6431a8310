package org.queuecast.agent.input;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Messages for the operator, by way of SLF4J. */
public final class Log {
  private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final Map<String, Long> LAST_SAID = new ConcurrentHashMap<>();

  private Log() {}

  /** Setting up the log takes time, so a command that has nothing to say never does. */
  private static final class Lazy {
    static final Logger LOGGER = LoggerFactory.getLogger(LogFormat.NAME);
  }

  /** Says what is happening. */
  public static void info(String message) {
    Lazy.LOGGER.info("{}", Words.printable(Secrets.mask(message)));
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
      Lazy.LOGGER.warn("warning: {}", Words.printable(Secrets.mask(message)));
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
