package org.queuecast.forecast.history;

/**
 * A 16-bit code for each slot of time. Only the stretch from the first code that is not zero to the
 * last takes memory, so a young queue, or one that dropped packets on one day, costs little.
 */
final class SlotCodes {
  private static final char[] NONE = {};

  /** Room is made for this many more slots, and for this share of those that are held. */
  private static final int LEAST_GROWTH = 8;

  private static final int GROWTH_DIVISOR = 32;

  private char[] codes = NONE;
  private long first;

  char get(long slot) {
    return slot >= first && slot < end() ? codes[(int) (slot - first)] : 0;
  }

  /** Sets a slot's code. It may forget the slots before the oldest that is still wanted. */
  void set(long slot, char code, long oldest) {
    if (slot < first || slot >= end()) {
      if (code == 0) {
        return;
      }
      cover(slot, oldest);
    }
    codes[(int) (slot - first)] = code;
  }

  private void cover(long slot, long oldest) {
    long kept = firstFrom(oldest);
    int held = (int) Math.max(0, end() - kept);
    long from = held > 0 ? Math.min(slot, kept) : slot;
    long to = held > 0 && slot < first ? end() : slot + LEAST_GROWTH + held / GROWTH_DIVISOR;
    char[] wider = new char[(int) (to - from)];
    if (held > 0) {
      System.arraycopy(codes, (int) (kept - first), wider, (int) (kept - from), held);
    }
    codes = wider;
    first = from;
  }

  /** Returns the first slot, from one on, whose code is not zero; or else {@link #end}. */
  long firstFrom(long oldest) {
    long slot = Math.max(first, oldest);
    while (slot < end() && get(slot) == 0) {
      slot++;
    }
    return Math.min(slot, end());
  }

  /** Returns a slot from which on every code is zero. */
  long end() {
    return first + codes.length;
  }

  void clear() {
    codes = NONE;
  }
}
