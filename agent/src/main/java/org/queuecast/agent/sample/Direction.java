package org.queuecast.agent.sample;

import java.util.Locale;

/** Which way traffic passes a port. The inbound queue lies in the device at the far end. */
public enum Direction {
  OUTBOUND,
  INBOUND;

  private static final String SUFFIX = " inbound";

  /** Returns the direction that a queue's name tells. */
  static Direction of(String queueName) {
    return queueName.endsWith(SUFFIX) ? INBOUND : OUTBOUND;
  }

  /** Returns the name of a port's queue in this direction. */
  public String queueName(String port) {
    return this == INBOUND ? port + SUFFIX : port;
  }

  /** Returns the port that a queue of this direction belongs to. */
  String port(String queueName) {
    return this == INBOUND
        ? queueName.substring(0, queueName.length() - SUFFIX.length())
        : queueName;
  }

  /** Returns its name in lower case. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
