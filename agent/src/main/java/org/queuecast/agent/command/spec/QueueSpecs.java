package org.queuecast.agent.command.spec;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.queue.ClassRed;
import org.queuecast.queue.DropCurve;
import org.queuecast.queue.MmppQueue;
import org.queuecast.queue.Outlook;
import org.queuecast.queue.Percentiles;
import org.queuecast.queue.ServiceTime;
import org.queuecast.queue.SteadyState;
import org.queuecast.solver.Require;
import org.queuecast.traffic.Mmpp;

/** The specs of the two MMPP queues. */
final class QueueSpecs {
  /** A longer queue distribution is left out of the result. */
  private static final int LONGEST_DISTRIBUTION = 10_000;

  private QueueSpecs() {}

  static Map<String, Object> aqmLosses(Node spec) {
    Mmpp traffic = Parts.traffic(spec);
    ServiceTime service = Parts.service(spec.get("service"));
    int buffer = spec.get("buffer").whole(1, 1_000_000);
    DropCurve drop = Parts.drop(spec.get("drop"), buffer);
    int queue = spec.get("start").allow("queue phase").get("queue").whole(0, buffer, 0);
    int phase = spec.get("start").get("phase").whole(1, traffic.phases(), 1) - 1;
    double[] times =
        Arrays.stream(Parts.values(spec.get("times")))
            .map(t -> Require.nonNegative("times", t))
            .toArray();
    Require.solvable(
        "times: their number × buffer × phases²",
        (double) times.length * buffer * traffic.phases() * traffic.phases(),
        5e7);
    double percentile = spec.get("percentile").as(Units::share, Double.NaN);
    MmppQueue model = new MmppQueue(traffic, service, buffer, drop);
    List<Map<String, Object>> rows =
        Arrays.stream(times)
            .mapToObj(
                t -> {
                  Outlook outlook = model.at(t);
                  Map<String, Object> row =
                      Json.object(
                          "t",
                          t,
                          "mean_losses",
                          outlook.meanLosses(queue, phase),
                          "loss_intensity",
                          outlook.lossIntensity(queue, phase),
                          "mean_queue",
                          outlook.meanQueue(queue, phase),
                          "p_any_loss",
                          outlook.anyLoss(queue, phase));
                  if (!Double.isNaN(percentile)) {
                    Percentiles at = model.percentilesAt(t);
                    row.putAll(
                        Json.object(
                            "queue_percentile",
                            at.queue(queue, phase, percentile),
                            "delay_percentile",
                            at.delay(queue, phase, percentile)));
                  }
                  return row;
                })
            .toList();
    Map<String, Object> result =
        Json.object(
            "steady",
            steady(model.steady(), traffic),
            "interarrival",
            interarrival(traffic, 10),
            "poisson_loss_ratio",
            new MmppQueue(Mmpp.poisson(traffic.meanRate()), service, buffer, drop)
                .steady()
                .lossRatio(),
            "transient",
            rows);
    if (spec.get("no_service_times").present()) {
      result.put(
          "no_service_mean_losses",
          Arrays.stream(Parts.values(spec.get("no_service_times")))
              .mapToObj(
                  t ->
                      Json.object(
                          "t", t, "value", model.withoutService(queue, phase, t).meanLosses()))
              .toList());
    }
    return result;
  }

  static Map<String, Object> classRed(Node spec) {
    double[] full =
        Arrays.stream(spec.get("full_rates").numbers())
            .map(rate -> Require.positive("full_rates", rate))
            .toArray();
    boolean general = spec.get("generator").present();
    Require.that(
        general ? !spec.get("p").present() && !spec.get("q").present() : full.length == 2,
        "full_rates: give p and q for two classes, or else a generator");
    double p = general ? 0 : Require.positive("p", spec.get("p").number());
    double q = general ? 0 : Require.positive("q", spec.get("q").number());
    Mmpp traffic =
        new Mmpp(
            general ? spec.get("generator").matrix() : new double[][] {{-p, p}, {q, -q}}, full);
    Function<String, double[]> perClass =
        key -> {
          double[] values = spec.get(key).numbers();
          Require.that(
              values.length == full.length,
              key + " needs one entry for each of the " + full.length + " classes");
          return values;
        };
    double[] reduced = perClass.apply("reduced_rates");
    double[] min = perClass.apply("min_thresholds");
    double[] max = perClass.apply("max_thresholds");
    Require.that(
        IntStream.range(0, full.length).allMatch(i -> reduced[i] >= 0 && reduced[i] <= full[i]),
        "reduced_rates must each be from 0 to the class's full rate");
    int buffer = spec.get("N").whole(1, 1_000_000);
    ClassRed red =
        new ClassRed(
            traffic,
            Require.positive("mu", spec.get("mu").number()),
            buffer,
            IntStream.range(0, full.length)
                .mapToObj(i -> new ClassRed.Thresholds(min[i], max[i], 1 - reduced[i] / full[i]))
                .toList());
    Map<String, Object> result = steady(red.steady(), traffic);
    result.putAll(
        Json.object(
            "throughput_by_phase",
            Parts.list(full.length, red.steady()::throughput),
            "mean_queue_by_phase",
            Parts.list(full.length, red::meanQueue),
            "mean_delay_by_phase",
            Parts.list(full.length, red::meanDelay),
            "interarrival",
            interarrival(traffic, 1)));
    if (buffer <= LONGEST_DISTRIBUTION) {
      result.put(
          "distribution",
          IntStream.rangeClosed(0, buffer)
              .mapToObj(n -> Json.object("queue", n, "probability", red.steady().probability(n)))
              .toList());
    }
    return result;
  }

  private static Map<String, Object> steady(SteadyState steady, Mmpp traffic) {
    return Json.object(
        "offered",
        steady.offered(),
        "loss_ratio",
        steady.lossRatio(),
        "mean_queue",
        steady.meanQueue(),
        "throughput",
        steady.throughput(),
        "mean_delay",
        steady.meanDelay(),
        "loss_ratio_by_phase",
        Parts.list(traffic.phases(), steady::lossRatio));
  }

  private static Map<String, Object> interarrival(Mmpp traffic, int lags) {
    return Json.object(
        "scv",
        traffic.interarrivalScv(),
        "variance",
        traffic.interarrivalVariance(),
        "autocorrelation",
        Parts.list(lags, k -> traffic.interarrivalAutocorrelation(k + 1)));
  }
}
