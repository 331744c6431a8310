package org.queuecast.agent.command.spec;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.input.Words;
import org.queuecast.flow.DiffServ;
import org.queuecast.solver.Require;
import org.queuecast.tcp.SlottedQueue;
import org.queuecast.tcp.TcpBottleneck;

/** The specs of Chen's and Boussada's models. */
final class FlowSpecs {
  private FlowSpecs() {}

  static Map<String, Object> slotted(Node spec) {
    int capacity = spec.get("J").whole(1, 1_000_000);
    List<IntToDoubleFunction> sources =
        required(spec.get("sources")).stream().map(FlowSpecs::slottedSource).toList();
    double[] slots = Parts.values(spec.get("slots"));
    Require.that(
        slots.length > 0 && Arrays.stream(slots).allMatch(slot -> slot >= 0 && slot % 1 == 0),
        "slots must list whole numbers of 0 or more, such as [10, 50]");
    double longest = Arrays.stream(slots).max().orElseThrow();
    double batch = Math.min(sources.size(), 30) + 1.0;
    Require.solvable(
        "slots × (J + sources) × the largest batch",
        longest
            * (capacity * (spec.get("drop").present() ? batch : 1) + sources.size() + 50)
            * batch,
        1e10);
    SlottedQueue queue =
        new SlottedQueue(
            capacity, spec.get("beta").number(), Parts.drop(spec.get("drop"), capacity));
    Map<Double, Map<String, Object>> rows = new HashMap<>();
    int slot = 0;
    for (double until : Arrays.stream(slots).sorted().toArray()) {
      for (; slot < until; slot++) {
        int now = slot;
        queue.step(sources.stream().mapToDouble(source -> source.applyAsDouble(now)).toArray());
      }
      rows.put(
          until,
          Json.object(
              "slots",
              until,
              "mean_queue",
              queue.meanQueue(),
              "p_full",
              queue.probability(capacity),
              "mean_losses",
              queue.meanLosses()));
    }
    return Json.object("rows", Arrays.stream(slots).mapToObj(rows::get).toList());
  }

  /**
   * A source sends from its start until its stop: for {@code on} slots, then not for {@code off},
   * and so on.
   */
  private static IntToDoubleFunction slottedSource(Node node) {
    double chance =
        node.allow("probability on off start stop")
            .get("probability")
            .as(text -> Require.probability("it", Units.number(text)));
    int start = node.get("start").whole(0, Integer.MAX_VALUE - 1, 0);
    int stop = node.get("stop").whole(start + 1, Integer.MAX_VALUE, Integer.MAX_VALUE);
    int on = node.get("on").whole(1, 1 << 30, 1);
    int off = node.get("off").whole(0, 1 << 29, 0);
    return slot -> slot >= start && slot < stop && (slot - start) % (on + off) < on ? chance : 0;
  }

  static Map<String, Object> tcpBottleneck(Node spec) {
    int buffer = spec.get("buffer").whole(1, 1_000_000);
    List<TcpBottleneck.Source> sources =
        required(spec.get("sources")).stream().flatMap(FlowSpecs::senders).toList();
    TcpBottleneck link =
        new TcpBottleneck(
            spec.get("link_mbps").number(),
            buffer,
            spec.get("packet_bytes").whole(1, 65_535, 1500),
            Parts.drop(spec.get("drop"), buffer),
            sources);
    List<TcpBottleneck.Period> periods =
        link.run(spec.get("seconds").as(Units::seconds), spec.get("periods").whole(1, 10_000, 60));
    Map<String, Object> result = figures(TcpBottleneck.Period.over(periods));
    result.remove("t");
    result.put("transient", periods.stream().map(FlowSpecs::figures).toList());
    return result;
  }

  /** A list of rates makes one group of senders for each. */
  private static Stream<TcpBottleneck.Source> senders(Node node) {
    boolean tcp = node.get("type").choice("tcp udp").equals("tcp");
    node.allow("type count mbps start stop" + (tcp ? " rtt_ms max_window" : ""));
    return Arrays.stream(node.get("mbps").numbers())
        .mapToObj(
            mbps ->
                node.build(
                    () ->
                        new TcpBottleneck.Source(
                            node.get("count").whole(1, 100_000, 1),
                            mbps,
                            tcp ? node.get("rtt_ms").number() : 0,
                            tcp ? node.get("max_window").whole(1, 4096, 43) : 0,
                            node.get("start").as(Units::secondsOrZero, 0.0),
                            node.get("stop").as(Units::seconds, Double.POSITIVE_INFINITY))));
  }

  private static Map<String, Object> figures(TcpBottleneck.Period period) {
    return Json.object(
        "t",
        period.seconds(),
        "mean_queue",
        period.meanQueue(),
        "throughput_mbps",
        period.throughputMbps(),
        "delay_ms",
        period.delayMs(),
        "drop_ratio",
        period.dropRatio());
  }

  static Map<String, Object> diffServ(Node spec) {
    List<DiffServ.Streaming> streaming =
        spec.get("streaming").items().stream()
            .map(
                node ->
                    node.allow("arrivals duration rate")
                        .build(
                            () ->
                                new DiffServ.Streaming(
                                    Require.positive("arrivals", node.get("arrivals").number())
                                        * node.get("duration").number(),
                                    node.get("rate").number())))
            .toList();
    List<DiffServ.Elastic> queues =
        required(spec.get("queues")).stream()
            .map(
                node ->
                    node.allow("load peak_rate weight")
                        .build(
                            () ->
                                new DiffServ.Elastic(
                                    node.get("load").number(),
                                    node.get("peak_rate").number(),
                                    node.get("weight").number())))
            .toList();
    DiffServ model = spec.get("queues").build(() -> new DiffServ(streaming, queues));
    Map<String, Object> least = new LinkedHashMap<>();
    for (double instability : Parts.values(spec.get("instability"))) {
      least.put(Words.exact(instability), model.leastCapacity(instability));
    }
    List<Map<String, Object>> rows =
        Arrays.stream(Parts.values(spec.get("capacity")))
            .mapToObj(
                capacity -> {
                  DiffServ.Performance at = model.at(capacity);
                  return Json.object(
                      "C",
                      capacity,
                      "p_instability",
                      at.instability(),
                      "throughput",
                      at.throughput(),
                      "streaming_blocking",
                      at.blocking());
                })
            .toList();
    return Json.object(
        "queue_loads",
        queues.stream().map(DiffServ.Elastic::load).toList(),
        "peak_rates",
        queues.stream().map(DiffServ.Elastic::peakRate).toList(),
        "weights",
        queues.stream().map(DiffServ.Elastic::weight).toList(),
        "psi",
        model.psi(),
        "rows",
        rows,
        "c_min",
        least);
  }

  private static List<Node> required(Node list) {
    if (list.items().isEmpty()) {
      throw list.error("needs at least one entry");
    }
    return list.items();
  }
}
