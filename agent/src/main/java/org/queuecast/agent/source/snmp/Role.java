package org.queuecast.agent.source.snmp;

import java.util.Locale;

/** What a polled counter means. Several columns with one role are added up. */
enum Role {
  SENT_PACKETS,
  SENT_BYTES,
  OFFERED_PACKETS,
  OFFERED_BYTES,
  DROPPED_PACKETS,
  DROPPED_BYTES,
  QUEUE_PACKETS;

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
