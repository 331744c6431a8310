package org.queuecast.agent.sink.history;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Series;

/**
 * The series that a chunk has met, in order, and where {@link Changes} keeps their fields. Most
 * chunks meet the same series, so they share their layout. Thread-safe.
 */
final class Layout {
  static final Layout EMPTY = new Layout(List.of(), 0);

  /** Only so many are shared, as damaged chunks could bring any number. */
  private static final int MOST_SHARED = 5000;

  private static final AtomicInteger SHARED = new AtomicInteger();

  /** A series, and the offset of its first field. */
  record Known(Kind kind, List<String> tags, int fields, int at) {
    boolean fits(Series series) {
      return kind == series.kind() && tags.equals(series.tags()) && fields == kind.fields().size();
    }
  }

  final List<Known> known;

  /** The bytes that all their fields take. */
  final int bytes;

  private final Map<Known, Layout> longer = new ConcurrentHashMap<>();

  private Layout(List<Known> known, int bytes) {
    this.known = known;
    this.bytes = bytes;
  }

  /** Returns this layout with one more series. */
  Layout with(Kind kind, List<String> tags, int fields) {
    Objects.checkIndex(fields - 1, kind.fields().size());
    Known next = new Known(kind, tags, fields, bytes);
    Layout found = longer.get(next);
    if (found == null) {
      int more = Arrays.stream(Scale.of(kind), 0, fields).mapToInt(Changes::room).sum();
      found = new Layout(Stream.concat(known.stream(), Stream.of(next)).toList(), bytes + more);
      if (SHARED.get() < MOST_SHARED && longer.putIfAbsent(next, found) == null) {
        SHARED.incrementAndGet();
      }
    }
    return found;
  }
}
