package org.queuecast.forecast.history;

import java.util.Arrays;
import org.queuecast.fit.Snapshot;

/**
 * The last thirty days of a queue, by the quarter of an hour, in two bytes a figure.
 *
 * <p>Loads are in bits a second, so they keep their meaning when the link is upgraded. What was not
 * measured is unknown, and never zero.
 */
@SuppressWarnings("EnumOrdinal") // Figures index arrays, and are stored by name.
public final class LoadHistory {
  public static final double SLOT_SECONDS = 900;
  public static final double HOUR = 3600;
  public static final double DAY = 86_400;
  public static final double WEEK = 7 * DAY;
  public static final int SLOTS = 30 * 96;

  /** What is kept of each slot. */
  public enum Figure {
    /** The mean offered bits a second. */
    LOAD,
    /** Those of the busiest step. */
    PEAK,
    /** The packets dropped in an hour at the slot's pace. */
    DROPS,
    /** 1 if a step was congested. */
    CONGESTED,
    /** The mean queue, in packets. */
    QUEUE;

    /**
     * Returns whether a stretch of time has the highest of its steps' values, and not their mean.
     */
    boolean highest() {
      return this == PEAK || this == CONGESTED;
    }

    public double of(Step step) {
      return switch (this) {
        case LOAD, PEAK -> step.bitsPerSecond();
        case DROPS -> step.dropped * HOUR / step.seconds;
        case CONGESTED -> step.congested ? 1 : 0;
        case QUEUE -> Double.isNaN(step.queue) ? 0 : step.queue;
      };
    }
  }

  private static final Figure[] FIGURES = Figure.values();

  private static final char UNKNOWN = 0;

  /** A code is a float's low exponent bits and its ten highest fraction bits. */
  private static final int DISCARDED_BITS = 13;

  private static final int CODES_PER_DOUBLE = 3;
  private static final char[] NEVER = new char[0];

  /** By figure, a ring of codes. Most queues never drop, so a ring is made at its first value. */
  private final char[][] rings = {new char[SLOTS], NEVER, NEVER, NEVER, NEVER};

  private long newest;

  // The slot that is being filled.
  private long open = Long.MIN_VALUE;
  private final double[] sums = new double[FIGURES.length];
  private double openSeconds;

  /** Spreads a step over the slots that it covers. */
  public void add(Step step) {
    double from = Math.max(step.end - step.seconds, step.end - SLOTS * SLOT_SECONDS);
    for (long slot = slot(from); (double) slot * SLOT_SECONDS < step.end; slot++) {
      double start = (double) slot * SLOT_SECONDS;
      double seconds = Math.min(step.end, start + SLOT_SECONDS) - Math.max(from, start);
      // A poll that is a moment late says nothing of the next slot.
      if (seconds < 0.05 * Math.min(step.seconds, SLOT_SECONDS)) {
        continue;
      }
      if (slot != open) {
        begin(slot);
      }
      openSeconds += seconds;
      for (Figure figure : FIGURES) {
        int k = figure.ordinal();
        sums[k] =
            figure.highest()
                ? Math.max(sums[k], figure.of(step))
                : sums[k] + figure.of(step) * seconds;
        write(k, slot, encode(figure.highest() ? sums[k] : sums[k] / openSeconds));
      }
    }
  }

  private void begin(long slot) {
    reach(slot);
    open = slot;
    openSeconds = 0;
    Arrays.fill(sums, 0);
  }

  /** Makes room for a slot. One from before the ring's start means that the clock was wrong. */
  private void reach(long slot) {
    long skipped = slot <= newest - SLOTS ? SLOTS : Math.min(SLOTS, slot - newest);
    for (long k = 0; k < skipped; k++) {
      rings[0][place(slot - k)] = UNKNOWN;
    }
    newest = skipped > 0 ? slot : newest;
  }

  private void write(int figure, long slot, char code) {
    if (rings[figure].length == 0 && decode(code) > 0) {
      rings[figure] = new char[SLOTS];
    }
    if (rings[figure].length > 0) {
      rings[figure][place(slot)] = code;
    }
  }

  /** Takes from another history the slots that this one does not know, and returns how many. */
  public int fillFrom(LoadHistory other) {
    if (other.newest > newest) {
      reach(other.newest);
    }
    int filled = 0;
    for (long slot = oldest(); slot <= other.newest; slot++) {
      if (other.known(slot) && !known(slot)) {
        filled++;
        for (int figure = 0; figure < rings.length; figure++) {
          write(figure, slot, other.code(figure, place(slot)));
        }
      }
    }
    return filled;
  }

  /** Returns a figure's mean between two times, or NaN if under half of that time is known. */
  public double mean(Figure figure, double from, double to) {
    double margin = Math.max(0, SLOT_SECONDS - (to - from)) / 2;
    double first = (from - margin) / SLOT_SECONDS;
    double last = (to + margin) / SLOT_SECONDS;
    double sum = 0;
    double slots = 0;
    long slot = Math.max((long) Math.floor(first), oldest());
    long end = Math.min((long) Math.ceil(last), newest + 1);
    for (int place = place(slot); slot < end; slot++, place = after(place)) {
      if (rings[0][place] != UNKNOWN) {
        double share = Math.min(last, slot + 1.0) - Math.max(first, (double) slot);
        sum += share * decode(code(figure.ordinal(), place));
        slots += share;
      }
    }
    return slots >= (last - first) / 2 ? sum / slots : Double.NaN;
  }

  /** Returns a figure's highest value between two times, or NaN if under half of it is known. */
  public double max(Figure figure, double from, double to) {
    long first = slot(Math.min(from + SLOT_SECONDS / 2, (from + to) / 2));
    long last = Math.max(first, slot(to - SLOT_SECONDS / 2));
    int most = UNKNOWN;
    int slots = 0;
    long slot = Math.max(first, oldest());
    long end = Math.min(last, newest) + 1;
    for (int place = place(slot); slot < end; slot++, place = after(place)) {
      if (rings[0][place] != UNKNOWN) {
        most = Math.max(most, code(figure.ordinal(), place));
        slots++;
      }
    }
    return 2L * slots > last - first ? decode((char) most) : Double.NaN;
  }

  /** Returns the known loads of the slots between two times. */
  public double[] loads(double from, double to) {
    double[] loads = new double[(int) (slot(to) - slot(from))];
    int count = 0;
    for (long slot = slot(from); slot < slot(to); slot++) {
      if (known(slot)) {
        loads[count++] = decode(code(0, place(slot)));
      }
    }
    return Arrays.copyOf(loads, count);
  }

  private boolean known(long slot) {
    return slot <= newest && slot >= oldest() && code(0, place(slot)) != UNKNOWN;
  }

  private long oldest() {
    return newest - SLOTS + 1;
  }

  private char code(int figure, int place) {
    return rings[figure].length == 0 ? UNKNOWN : rings[figure][place];
  }

  /** Returns a slot's place in the rings. */
  private static int place(long slot) {
    return Math.floorMod(slot, SLOTS);
  }

  /** Returns the next place. A division for each slot would cost more than the rest of a sum. */
  private static int after(int place) {
    return place == SLOTS - 1 ? 0 : place + 1;
  }

  private static long slot(double time) {
    return (long) Math.floor(time / SLOT_SECONDS);
  }

  private static char encode(double value) {
    int bits = Float.floatToIntBits((float) Math.min(1e18, 1 + value)) - Float.floatToIntBits(1);
    return (char) (1 + ((bits + (1 << (DISCARDED_BITS - 1))) >> DISCARDED_BITS));
  }

  private static double decode(char code) {
    return Float.intBitsToFloat((Math.max(0, code - 1) << DISCARDED_BITS) + Float.floatToIntBits(1))
        - 1;
  }

  public void visit(Snapshot snapshot) {
    newest = (long) snapshot.value("newest", (double) newest);
    open = (long) snapshot.value("open", (double) open);
    openSeconds = snapshot.value("openSeconds", openSeconds);
    snapshot.array("sums", sums);
    for (Figure figure : FIGURES) {
      int k = figure.ordinal();
      if (snapshot.value(figure + ".kept", rings[k].length) > 0) {
        rings[k] = rings[k].length == 0 ? new char[SLOTS] : rings[k];
        visit(snapshot, figure.name(), rings[k]);
      } else {
        rings[k] = NEVER;
      }
    }
  }

  /** A double holds three codes exactly. */
  private static void visit(Snapshot snapshot, String name, char[] ring) {
    double[] packed = new double[SLOTS / CODES_PER_DOUBLE];
    for (int k = 0, at = 0; k < packed.length; k++, at += CODES_PER_DOUBLE) {
      packed[k] = (double) (ring[at] | (long) ring[at + 1] << 16 | (long) ring[at + 2] << 32);
    }
    snapshot.array(name, packed);
    for (int k = 0; snapshot.restoring() && k < SLOTS; k++) {
      ring[k] = (char) ((long) packed[k / CODES_PER_DOUBLE] >> (16 * (k % CODES_PER_DOUBLE)));
    }
  }

  /** Returns the start of the oldest slot that is known, or infinity. */
  double earliest() {
    long slot = oldest();
    for (int place = place(slot);
        slot <= newest && rings[0][place] == UNKNOWN;
        place = after(place)) {
      slot++;
    }
    return slot > newest ? Double.POSITIVE_INFINITY : (double) slot * SLOT_SECONDS;
  }

  /** Returns how much of the last thirty days is known, in seconds. */
  public double knownSeconds() {
    int slots = 0;
    for (char code : rings[0]) {
      slots += code == UNKNOWN ? 0 : 1;
    }
    return slots * SLOT_SECONDS;
  }

  /** Returns a figure's highest value in all that is known, or 0. */
  public double highest(Figure figure) {
    char most = UNKNOWN;
    char[] ring = rings[figure.ordinal()];
    for (int place = 0; place < ring.length; place++) {
      most = rings[0][place] != UNKNOWN && ring[place] > most ? ring[place] : most;
    }
    return decode(most);
  }
}
