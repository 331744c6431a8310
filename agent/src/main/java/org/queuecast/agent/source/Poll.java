package org.queuecast.agent.source;

/**
 * One reading of a queue's counters. A stream gives it its slots, and keeps it: fill in a new one
 * each time.
 */
public final class Poll {
  /** A reading has at most this many slots. */
  public static final int MOST_SLOTS = Integer.SIZE;

  double time;
  final long[] values;

  /** Bit k says that slot k was read, and that its counter is 32 bits wide. */
  int present;

  int narrow;

  /** How much earlier than its time it may have been read. */
  double doubt;

  Poll(double time, int slots) {
    this.time = time;
    values = new long[slots];
  }

  /** Sets a slot's value, which is unsigned, and the width at which it wraps. */
  public Poll set(int slot, long value, int bits) {
    values[slot] = value;
    present |= 1 << slot;
    narrow |= bits == 32 ? 1 << slot : 0;
    return this;
  }

  /** Becomes a copy of another reading of the same queue. */
  void copy(Poll other) {
    time = other.time;
    System.arraycopy(other.values, 0, values, 0, values.length);
    present = other.present;
    narrow = other.narrow;
  }

  boolean has(int slot) {
    return (present >> slot & 1) != 0;
  }

  /** Says how long the answer took, since the counters may be from any moment of that. */
  public Poll within(double seconds) {
    doubt = seconds;
    return this;
  }
}
