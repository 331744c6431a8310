package org.queuecast.agent.sink.web;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.queuecast.agent.pipeline.report.LatestReport;

/** A queue with its place in an order. The lowest rank comes first. */
record Ranking(LatestReport queue, double rank) {
  private static final Comparator<Ranking> ORDER =
      Comparator.comparingDouble(Ranking::rank)
          .thenComparing(each -> each.queue.id().source())
          .thenComparing(each -> each.queue.id().name());

  /** Returns the first so many in order, without sorting the whole fleet. */
  static List<Ranking> first(
      Stream<LatestReport> queues, ToDoubleFunction<LatestReport> rank, long limit) {
    PriorityQueue<Ranking> kept = new PriorityQueue<>(ORDER.reversed());
    queues.forEach(
        queue -> {
          Ranking next = new Ranking(queue, rank.applyAsDouble(queue));
          if (kept.size() < limit || (limit > 0 && ORDER.compare(next, kept.element()) < 0)) {
            kept.add(next);
          }
          if (kept.size() > Math.max(0, limit)) {
            kept.remove();
          }
        });
    return kept.stream().sorted(ORDER).toList();
  }
}
