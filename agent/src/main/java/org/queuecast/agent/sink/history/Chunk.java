package org.queuecast.agent.sink.history;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.QueueId;

/**
 * One queue's successive reports, each packed as its changes from the one before. A chunk that has
 * been read can be added to. docs/history.md describes the form.
 */
final class Chunk {
  /** Two chunks of this size fill a page of SQLite. */
  static final int MOST_BYTES = 1990;

  private static final List<Kind> KINDS = List.of(Kind.values());

  /**
   * What stands before each series: that it is the next one known, that the report ends, or that it
   * is new. Higher numbers name a known one.
   */
  private static final int NEXT = 1;

  private static final int END = 2;
  private static final int NEW = 3;

  /**
   * What was sent is stored as its difference from what was offered, which stands two fields before
   * it.
   */
  private static final int SENT_PACKETS = Kind.QUEUE.fields().indexOf("sent_packets");

  private static final int SENT_BYTES = Kind.QUEUE.fields().indexOf("sent_bytes");

  /** A series that the chunk has met, and where the codes of its last values begin. */
  private record Known(Kind kind, List<String> tags, int fields, int at) {}

  private final Bits bits;
  private final List<Known> known = new ArrayList<>();
  private long[] codes = new long[0];
  private long firstMillis;
  private long millis;
  private long stepMillis;
  private int reports;

  /** Starts an empty chunk. */
  Chunk() {
    this(new byte[0]);
  }

  /** Takes up a stored chunk to add to it. Making no reports, this is far quicker than reading. */
  Chunk(byte[] stored) {
    bits = new Bits(stored);
    readAll(series -> {}, () -> {});
  }

  /** Reads a stored chunk, and passes on its reports. */
  Chunk(byte[] stored, QueueId id, Consumer<Report> out) {
    bits = new Bits(stored);
    List<Series> all = new ArrayList<>();
    readAll(
        series -> all.add(decode(series)),
        () -> {
          out.accept(new Report(id, last(), List.copyOf(all)));
          all.clear();
        });
  }

  private void readAll(Consumer<Known> afterSeries, Runnable afterReport) {
    try {
      while (bits.unread()) {
        next(afterSeries);
        afterReport.run();
      }
    } catch (IndexOutOfBoundsException e) {
      throw new UncheckedIOException(new IOException("a stored chunk is damaged", e));
    }
  }

  /** Adds a report, less the hours of its week ahead. */
  void add(Report report) {
    long change = Math.round(report.time() * 1000) - millis - stepMillis;
    bits.putChange(change, reports < 2);
    advance(change);
    int place = 0;
    for (Series series : report.series()) {
      if (series.kind() != Kind.HOUR) {
        place = announce(series, place);
        put(series, known.get(place++));
      }
    }
    bits.putGamma(END);
    bits.align();
  }

  private void next(Consumer<Known> afterSeries) {
    advance(bits.getChange(reports < 2));
    int place = 0;
    for (long sign = bits.getGamma(); sign != END; sign = bits.getGamma()) {
      if (sign == NEW) {
        Kind kind = KINDS.get((int) bits.getGamma() - 1);
        place =
            meet(
                kind,
                kind.tags().stream().map(name -> bits.getText()).toList(),
                (int) bits.getGamma());
      } else if (sign != NEXT) {
        place = (int) (sign - NEW - 1);
      }
      Known series = known.get(place++);
      get(series);
      afterSeries.accept(series);
    }
    bits.align();
  }

  private void advance(long change) {
    millis += stepMillis + change;
    stepMillis = reports == 0 ? 0 : stepMillis + change;
    firstMillis = reports++ == 0 ? millis : firstMillis;
  }

  /** Writes which series follows, and returns its place among the known. */
  private int announce(Series series, int expected) {
    for (int k = 0; k < known.size(); k++) {
      int place = (expected + k) % known.size();
      Known each = known.get(place);
      if (each.kind == series.kind()
          && each.tags.equals(series.tags())
          && each.fields == each.kind.fields().size()) {
        bits.putGamma(place == expected ? NEXT : NEW + 1L + place);
        return place;
      }
    }
    bits.putGamma(NEW);
    bits.putGamma(KINDS.indexOf(series.kind()) + 1L);
    series.tags().forEach(bits::putText);
    bits.putGamma(series.kind().fields().size());
    return meet(series.kind(), series.tags(), series.kind().fields().size());
  }

  private int meet(Kind kind, List<String> tags, int fields) {
    Objects.checkIndex(fields - 1, kind.fields().size());
    known.add(new Known(kind, tags, fields, codes.length));
    codes = Arrays.copyOf(codes, codes.length + fields);
    return known.size() - 1;
  }

  private void put(Series series, Known as) {
    List<Scale> scales = Scale.of(as.kind);
    for (int k = 0; k < as.fields; k++) {
      long code = scales.get(k).encode(series.get(k));
      bits.putChange(code - expected(as, k), scales.get(k).large());
      codes[as.at + k] = code;
    }
  }

  private void get(Known as) {
    List<Scale> scales = Scale.of(as.kind);
    for (int k = 0; k < as.fields; k++) {
      codes[as.at + k] = expected(as, k) + bits.getChange(scales.get(k).large());
    }
  }

  private Series decode(Known as) {
    List<Scale> scales = Scale.of(as.kind);
    double[] values = new double[as.fields];
    for (int k = 0; k < as.fields; k++) {
      values[k] = scales.get(k).decode(codes[as.at + k]);
    }
    return new Series(as.kind, as.tags, values);
  }

  private long expected(Known as, int field) {
    boolean sent = as.kind == Kind.QUEUE && (field == SENT_PACKETS || field == SENT_BYTES);
    return codes[as.at + field - (sent ? 2 : 0)];
  }

  int size() {
    return bits.size();
  }

  byte[] bytes(int from, int to) {
    return bits.slice(from, to);
  }

  double first() {
    return (double) firstMillis / 1000;
  }

  double last() {
    return (double) millis / 1000;
  }
}
