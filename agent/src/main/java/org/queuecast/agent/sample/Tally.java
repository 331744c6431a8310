package org.queuecast.agent.sample;

/** What a queue may count besides its drops, or about them. The order is that of the schema. */
public enum Tally {
  /** Packets that were marked with ECN in place of a drop. */
  MARKED,
  /** ACKs that were thinned out on purpose. They are neither drops nor load. */
  THINNED,
  /** Those of the drops that found no room. */
  DROPPED_FULL,
  /** Those that an AQM chose. */
  DROPPED_EARLY
}
