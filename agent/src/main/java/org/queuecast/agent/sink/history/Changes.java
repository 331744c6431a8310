package org.queuecast.agent.sink.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Series;

/**
 * Writes and reads the fields of a chunk's series, each as the change in its {@link Scale}'s code.
 * A change is expected to be about as large as the field's last. Most fields never change, so one
 * bit stands for all those of a series that have yet to.
 */
final class Changes {
  /**
   * What was sent is stored as its difference from what was offered, which stands two fields before
   * it.
   */
  private static final int SENT_PACKETS = Kind.QUEUE.fields().indexOf("sent_packets");

  private static final int SENT_BYTES = Kind.QUEUE.fields().indexOf("sent_bytes");

  /** A series that has been met, and where its fields begin in the arrays. */
  static final class Known {
    private final Kind kind;
    private final List<String> tags;
    private final int fields;
    private final int at;

    /** First values say nothing of how large the changes will be. */
    private boolean hasValues;

    /** A forecast that stands is the very same series, which need not be rounded again. */
    private @Nullable Series last;

    private Known(Kind kind, List<String> tags, int fields, int at) {
      this.kind = kind;
      this.tags = tags;
      this.fields = fields;
      this.at = at;
    }

    boolean fits(Series series) {
      return kind == series.kind() && tags.equals(series.tags()) && fields == kind.fields().size();
    }
  }

  private final List<Known> known = new ArrayList<>();
  private long[] codes = new long[0];

  /** How many bits each field's last change had, or 0 if it has only had its first value. */
  private byte[] widths = new byte[0];

  List<Known> known() {
    return known;
  }

  /**
   * Adds a series, and returns its place. After one of its own kind, as one horizon after another,
   * it starts from that one's values.
   */
  int meet(Kind kind, List<String> tags, int fields) {
    Objects.checkIndex(fields - 1, kind.fields().size());
    int at = codes.length;
    codes = Arrays.copyOf(codes, at + fields);
    widths = Arrays.copyOf(widths, at + fields);
    Known before = known.isEmpty() ? null : known.get(known.size() - 1);
    if (before != null && before.kind == kind && before.fields == fields) {
      System.arraycopy(codes, before.at, codes, at, fields);
    }
    known.add(new Known(kind, tags, fields, at));
    return known.size() - 1;
  }

  void put(Bits bits, Known as, Series series) {
    if (series.equals(as.last) && as.kind != Kind.QUEUE) {
      putUnchanged(bits, as);
      return;
    }
    List<Scale> scales = Scale.of(as.kind);
    long[] changes = new long[as.fields];
    as.last = series;
    boolean all = false;
    for (int k = 0; k < as.fields; k++) {
      long code = scales.get(k).encode(series.get(k));
      changes[k] = code - expected(as, k);
      codes[as.at + k] = code;
      all |= changes[k] != 0 && widths[as.at + k] == 0;
    }
    bits.put(all ? 1 : 0, 1);
    for (int k = 0; k < as.fields; k++) {
      if (all || widths[as.at + k] > 0) {
        bits.putChange(changes[k], widths[as.at + k]);
        noteWidth(as, k, changes[k]);
      }
    }
    as.hasValues = true;
  }

  private void putUnchanged(Bits bits, Known as) {
    int zeros = 1;
    for (int k = 0; k < as.fields; k++) {
      zeros += widths[as.at + k] > 0 ? 1 : 0;
    }
    bits.put(0, zeros);
  }

  /** Reads a series' next values, which {@link #decode} then gives. */
  void get(Bits bits, Known as) {
    boolean all = bits.getBit();
    for (int k = 0; k < as.fields; k++) {
      long change = all || widths[as.at + k] > 0 ? bits.getChange(widths[as.at + k]) : 0;
      codes[as.at + k] = expected(as, k) + change;
      noteWidth(as, k, change);
    }
    as.hasValues = true;
  }

  Series decode(Known as) {
    List<Scale> scales = Scale.of(as.kind);
    double[] values = new double[as.fields];
    for (int k = 0; k < as.fields; k++) {
      values[k] = scales.get(k).decode(codes[as.at + k]);
    }
    return new Series(as.kind, as.tags, values);
  }

  private void noteWidth(Known as, int field, long change) {
    if (change != 0 && as.hasValues) {
      widths[as.at + field] = (byte) Bits.length(Math.abs(change));
    }
  }

  private long expected(Known as, int field) {
    boolean sent = as.kind == Kind.QUEUE && (field == SENT_PACKETS || field == SENT_BYTES);
    return codes[as.at + field - (sent ? 2 : 0)];
  }
}
