package org.queuecast.agent.sink.history;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sink.history.Layout.Known;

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

  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);

  private Layout layout = Layout.EMPTY;

  /**
   * For each field, a byte for how many bits its last change had, or 0 if it has only had its first
   * value, and then its code. Every queue has these in memory, so a code takes no more than it
   * must.
   */
  private byte[] fields = {};

  /** Whether a series was just met. First values say nothing of how large the changes will be. */
  private boolean first;

  private static VarHandle view(Class<?> type) {
    return MethodHandles.byteArrayViewVarHandle(type, ByteOrder.nativeOrder());
  }

  /** Returns the bytes that a field takes in memory. */
  static int room(Scale scale) {
    return 1 + scale.bytes;
  }

  List<Known> known() {
    return layout.known;
  }

  /** Forgets all series, and keeps their room. */
  void clear() {
    layout = Layout.EMPTY;
    Arrays.fill(fields, (byte) 0);
  }

  /**
   * Adds a series, and returns its place. After one of its own kind, as one horizon after another,
   * it starts from that one's values.
   */
  int meet(Kind kind, List<String> tags, int count) {
    int place = known().size();
    int at = layout.bytes;
    layout = layout.with(kind, tags, count);
    fields = layout.bytes <= fields.length ? fields : Arrays.copyOf(fields, layout.bytes);
    Known before = place == 0 ? null : known().get(place - 1);
    if (before != null && before.kind() == kind && before.fields() == count) {
      System.arraycopy(fields, before.at(), fields, at, layout.bytes - at);
      for (int k = 0; k < count; at += room(Scale.of(kind)[k++])) {
        fields[at] = 0;
      }
    }
    first = true;
    return place;
  }

  void put(Bits bits, Known as, Series series) {
    Scale[] scales = Scale.of(as.kind());
    long[] changes = new long[as.fields()];
    boolean all = false;
    for (int k = 0, at = as.at(); k < changes.length; at += room(scales[k++])) {
      long code = scales[k].encode(series.get(k));
      changes[k] = code - expected(as, k, at, scales[k]);
      setCode(at, scales[k], code);
      all |= changes[k] != 0 && fields[at] == 0;
    }
    bits.put(all ? 1 : 0, 1);
    for (int k = 0, at = as.at(); k < changes.length; at += room(scales[k++])) {
      if (all || fields[at] > 0) {
        bits.putChange(changes[k], fields[at]);
        noteWidth(at, changes[k]);
      }
    }
    first = false;
  }

  /** Reads a series' next values, which {@link #decode} then gives. */
  void get(Bits bits, Known as) {
    Scale[] scales = Scale.of(as.kind());
    boolean all = bits.getBit();
    for (int k = 0, at = as.at(); k < as.fields(); at += room(scales[k++])) {
      long change = all || fields[at] > 0 ? bits.getChange(fields[at]) : 0;
      setCode(at, scales[k], expected(as, k, at, scales[k]) + change);
      noteWidth(at, change);
    }
    first = false;
  }

  Series decode(Known as) {
    Scale[] scales = Scale.of(as.kind());
    double[] values = new double[as.fields()];
    for (int k = 0, at = as.at(); k < values.length; at += room(scales[k++])) {
      values[k] = scales[k].decode(code(at, scales[k]));
    }
    return new Series(as.kind(), as.tags(), values);
  }

  private void noteWidth(int at, long change) {
    if (change != 0 && !first) {
      fields[at] = (byte) Bits.length(Math.abs(change));
    }
  }

  private long expected(Known as, int field, int at, Scale scale) {
    boolean sent = as.kind() == Kind.QUEUE && (field == SENT_PACKETS || field == SENT_BYTES);
    return code(at - (sent ? 2 * room(Scale.COUNT) : 0), scale);
  }

  private long code(int at, Scale scale) {
    return switch (scale.bytes) {
      case Short.BYTES -> (short) SHORTS.get(fields, at + 1);
      case Integer.BYTES -> (int) INTS.get(fields, at + 1);
      default -> (long) LONGS.get(fields, at + 1);
    };
  }

  private void setCode(int at, Scale scale, long code) {
    switch (scale.bytes) {
      case Short.BYTES -> SHORTS.set(fields, at + 1, (short) code);
      case Integer.BYTES -> INTS.set(fields, at + 1, (int) code);
      default -> LONGS.set(fields, at + 1, code);
    }
  }
}
