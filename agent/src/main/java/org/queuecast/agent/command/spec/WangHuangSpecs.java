package org.queuecast.agent.command.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.queue.CongestionRate;
import org.queuecast.queue.Mm1;
import org.queuecast.solver.Require;
import org.queuecast.traffic.Meter;
import org.queuecast.traffic.Mmpp;

/** The specs of Wang and Huang's three models. */
final class WangHuangSpecs {
  private static final int MOST_WAITING_ROOM = 100_000;

  private WangHuangSpecs() {}

  static Map<String, Object> mm1(Node spec) {
    Function<Mm1.Measure, String> key = measure -> measure.name().toLowerCase(Locale.ROOT);
    List<Mm1.Measure> given =
        Arrays.stream(Mm1.Measure.values())
            .filter(measure -> spec.get(key.apply(measure)).present())
            .toList();
    Node arrival = spec.get("arrival");
    Node service = spec.get("service");
    Require.that(
        given.size() < 2
            && given.size() + (arrival.present() ? 1 : 0) + (service.present() ? 1 : 0) == 2,
        "give two of: arrival, service, and one of utilisation, mean_queue, mean_waiting,"
            + " mean_delay and mean_wait");
    double value = given.isEmpty() ? 0 : spec.get(key.apply(given.get(0))).number();
    Mm1 queue =
        given.isEmpty()
            ? new Mm1(arrival.number(), service.number())
            : arrival.present()
                ? Mm1.withArrival(arrival.number(), given.get(0), value)
                : Mm1.withService(service.number(), given.get(0), value);
    Map<String, Object> result =
        Json.object("arrival", queue.arrival(), "service", queue.service());
    for (Mm1.Measure measure : Mm1.Measure.values()) {
      result.put(key.apply(measure), queue.get(measure));
    }
    result.put(
        "distribution",
        IntStream.rangeClosed(0, 20)
            .mapToObj(n -> Json.object("queue", n, "probability", queue.probability(n)))
            .toList());
    return result;
  }

  static Map<String, Object> congestionRate(Node spec) {
    CongestionRate model =
        new CongestionRate(
            spec.get("C").whole(0, MOST_WAITING_ROOM),
            spec.get("arrival").number(),
            spec.get("service").number(),
            spec.get("retry").number(0));
    int start =
        (spec.get("start").isMap()
                ? spec.get("start").allow("queue").get("queue")
                : spec.get("start"))
            .whole(0, model.waitingRoom() + 1, 0);
    double[] times = Parts.values(spec.get("times"));
    Require.solvable("times: their number × C", (double) times.length * model.waitingRoom(), 5e7);
    return Json.object(
        "stable",
        model.stable(),
        "transient",
        Arrays.stream(times)
            .mapToObj(t -> Json.object("t", t, "congestion_rate", model.at(t, start)))
            .toList());
  }

  static Map<String, Object> meter(Node spec) {
    boolean peak = spec.get("pir").present();
    Require.that(
        peak != spec.get("eir").present() && !spec.get(peak ? "ebs" : "pbs").present(),
        "give pir and pbs for RFC 2698, or eir and ebs for RFC 4115");
    double cir = spec.get("cir").as(Units::rate);
    double cbs = spec.get("cbs").as(Units::bytes);
    Meter meter =
        peak
            ? Meter.peak(
                cir, cbs, spec.get("pir").as(Units::rate), spec.get("pbs").as(Units::bytes))
            : Meter.excess(
                cir, cbs, spec.get("eir").as(Units::rate), spec.get("ebs").as(Units::bytes));
    Require.that(
        spec.get("packets").present() != spec.get("traffic").present(),
        "give either packets or traffic");
    boolean aware = spec.get("colour_aware").flag(false);
    Map<Meter.Colour, Double> counts = new EnumMap<>(Meter.Colour.class);
    List<String> colours = new ArrayList<>();
    double last = Double.NEGATIVE_INFINITY;
    for (Node packet : spec.get("packets").items()) {
      double time = packet.allow("time bytes colour").get("time").number();
      if (time < last) {
        throw packet.get("time").error("is earlier than the packet before: sort them");
      }
      last = time;
      Meter.Colour arriving =
          Meter.Colour.valueOf(
              packet.get("colour").choice("green yellow red").toUpperCase(Locale.ROOT));
      Meter.Colour colour =
          meter.mark(
              time, packet.get("bytes").as(Units::bytes), aware ? arriving : Meter.Colour.GREEN);
      counts.merge(colour, 1.0, Double::sum);
      colours.add(colour.name().toLowerCase(Locale.ROOT));
    }
    if (spec.get("traffic").present()) {
      simulate(spec.get("traffic"), meter, counts);
    }
    double all = Math.max(1, counts.values().stream().mapToDouble(Double::doubleValue).sum());
    Map<String, Object> result = new LinkedHashMap<>();
    for (Meter.Colour colour : Meter.Colour.values()) {
      result.put(colour.name().toLowerCase(Locale.ROOT), counts.getOrDefault(colour, 0.0) / all);
    }
    if (!colours.isEmpty()) {
      result.put("colours", colours);
    }
    return result;
  }

  /** Meters seeded MMPP packets of one size. */
  private static void simulate(Node node, Meter meter, Map<Meter.Colour, Double> counts) {
    Mmpp traffic = Parts.traffic(node.allow("generator rates bytes seconds seed"));
    double bytes = node.get("bytes").as(Units::bytes);
    double seconds = node.get("seconds").as(Units::seconds);
    Require.solvable(
        "traffic: its packets and phase changes",
        seconds
            * IntStream.range(0, traffic.phases())
                .mapToDouble(i -> traffic.rate(i) - traffic.switching(i, i))
                .max()
                .orElseThrow(),
        2e8);
    SplittableRandom random = new SplittableRandom(node.get("seed").whole(0, Integer.MAX_VALUE, 1));
    int phase = 0;
    for (double now = 0; now < seconds; ) {
      double events = traffic.rate(phase) - traffic.switching(phase, phase);
      now += random.nextExponential() / events;
      double left = random.nextDouble() * events - traffic.rate(phase);
      if (left < 0) {
        counts.merge(meter.mark(now, bytes), 1.0, Double::sum);
      }
      for (int from = phase, to = 0; left >= 0 && to < traffic.phases(); to++) {
        left -= to == from ? 0 : traffic.switching(from, to);
        phase = to;
      }
    }
  }
}
