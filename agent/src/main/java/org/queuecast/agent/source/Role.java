package org.queuecast.agent.source;

import java.util.Locale;

/** What a device's counter means. Several counters with one role are added up. */
public enum Role {
  SENT_PACKETS,
  SENT_BYTES,
  OFFERED_PACKETS,
  OFFERED_BYTES,
  DROPPED_PACKETS,
  DROPPED_BYTES,
  QUEUE_PACKETS,
  QUEUE_BYTES,
  /** The longest queue since the last reading. */
  PEAK_PACKETS,
  PEAK_BYTES;

  /** Returns whether it is a level, and no running total. */
  public boolean gauge() {
    return compareTo(QUEUE_PACKETS) >= 0;
  }

  /** Returns its name in a config. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
