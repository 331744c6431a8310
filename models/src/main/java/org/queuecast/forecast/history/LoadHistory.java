package org.queuecast.forecast.history;

import java.util.Arrays;
import java.util.stream.LongStream;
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

  /** A slot is known if its load has a code. In the other figures, no code stands for zero. */
  private final SlotCodes loads = new SlotCodes();

  private final SlotCodes[] byFigure = {
    loads, new SlotCodes(), new SlotCodes(), new SlotCodes(), new SlotCodes()
  };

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

  /** Moves on to a slot. One from before the thirty days means that the clock was wrong. */
  private void reach(long slot) {
    if (Math.abs(slot - newest) >= SLOTS) {
      Arrays.stream(byFigure).forEach(SlotCodes::clear);
      newest = slot;
    }
    newest = Math.max(newest, slot);
  }

  private void write(int figure, long slot, char code) {
    byFigure[figure].set(slot, figure == 0 || decode(code) > 0 ? code : 0, oldest());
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
        for (int figure = 0; figure < FIGURES.length; figure++) {
          write(figure, slot, other.byFigure[figure].get(slot));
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
    SlotCodes codes = byFigure[figure.ordinal()];
    long end = Math.min((long) Math.ceil(last), newest + 1);
    for (long slot = Math.max((long) Math.floor(first), oldest()); slot < end; slot++) {
      if (loads.get(slot) != UNKNOWN) {
        double share = Math.min(last, slot + 1.0) - Math.max(first, (double) slot);
        sum += share * decode(codes.get(slot));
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
    SlotCodes codes = byFigure[figure.ordinal()];
    for (long slot = Math.max(first, oldest()); slot <= Math.min(last, newest); slot++) {
      if (loads.get(slot) != UNKNOWN) {
        most = Math.max(most, codes.get(slot));
        slots++;
      }
    }
    return 2L * slots > last - first ? decode((char) most) : Double.NaN;
  }

  /** Returns the known loads of the slots between two times. */
  public double[] loads(double from, double to) {
    return LongStream.range(Math.max(slot(from), loads.firstFrom(oldest())), slot(to))
        .filter(this::known)
        .mapToDouble(slot -> decode(loads.get(slot)))
        .toArray();
  }

  private boolean known(long slot) {
    return slot <= newest && slot >= oldest() && loads.get(slot) != UNKNOWN;
  }

  private long oldest() {
    return newest - SLOTS + 1;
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
      SlotCodes codes = byFigure[figure.ordinal()];
      boolean kept = codes.firstFrom(oldest()) < codes.end();
      if (snapshot.restoring()) {
        codes.clear();
      }
      if (snapshot.value(figure + ".kept", kept ? SLOTS : 0) > 0) {
        visitRing(snapshot, figure, codes);
      }
    }
  }

  /** A figure is stored as a ring of thirty days. */
  private void visitRing(Snapshot snapshot, Figure figure, SlotCodes codes) {
    char[] ring = new char[SLOTS];
    for (long slot = codes.firstFrom(oldest()); slot < Math.min(codes.end(), newest + 1); slot++) {
      ring[Math.floorMod(slot, SLOTS)] = codes.get(slot);
    }
    char[] saved = snapshot.codes(figure.name(), ring);
    for (long slot = oldest();
        snapshot.restoring() && saved.length == SLOTS && slot <= newest;
        slot++) {
      if (figure == Figure.LOAD || known(slot)) {
        write(figure.ordinal(), slot, saved[Math.floorMod(slot, SLOTS)]);
      }
    }
  }

  /** Returns the start of the oldest slot that is known, or infinity. */
  double earliest() {
    long slot = loads.firstFrom(oldest());
    return known(slot) ? (double) slot * SLOT_SECONDS : Double.POSITIVE_INFINITY;
  }

  /** Returns how much of the last thirty days is known, in seconds. */
  public double knownSeconds() {
    int slots = 0;
    for (long slot = loads.firstFrom(oldest()); slot < loads.end(); slot++) {
      slots += loads.get(slot) == UNKNOWN ? 0 : 1;
    }
    return slots * SLOT_SECONDS;
  }

  /** Returns a figure's highest value in all that is known, or 0. */
  public double highest(Figure figure) {
    SlotCodes codes = byFigure[figure.ordinal()];
    int most = UNKNOWN;
    for (long slot = codes.firstFrom(oldest()); slot < codes.end(); slot++) {
      most = Math.max(most, codes.get(slot));
    }
    return decode((char) most);
  }
}
