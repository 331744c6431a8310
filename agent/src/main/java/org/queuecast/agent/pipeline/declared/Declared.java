package org.queuecast.agent.pipeline.declared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.pipeline.report.Series;
import org.queuecast.agent.sample.packet.FlowSummary.DscpClass;
import org.queuecast.flow.DiffServ;
import org.queuecast.plan.Performance;
import org.queuecast.plan.Planner;
import org.queuecast.plan.Setting;
import org.queuecast.queue.ClassRed;
import org.queuecast.queue.DropCurve;
import org.queuecast.solver.Require;
import org.queuecast.tcp.TcpBottleneck;

/**
 * A model that a queue's config declares. It runs on the fitted traffic, and gives a result for
 * each class.
 */
public sealed interface Declared {
  /** The keys that declare models. */
  String KEYS = "red class_red meter wfq tcp";

  /** Returns the results. It throws {@link IllegalArgumentException} with what it lacks. */
  List<Series> run(Evidence evidence, Planner planner);

  /** Reads the model that a key declares. */
  static Declared read(String key, Node node) {
    return node.build(
        () ->
            switch (key) {
              case "red" -> Red.read(node.allow("min max max_probability gentle"));
              case "class_red" ->
                  new PerClass(node.items().stream().map(PerClass.Entry::read).toList());
              case "meter" -> Buckets.read(node.allow("cir cbs pir pbs eir ebs"));
              case "wfq" ->
                  new Wfq(
                      dscps(node.allow("priority queues").get("priority")),
                      node.get("queues").items().stream().map(Wfq.Weighted::read).toList());
              default ->
                  new Tcp(
                      node.allow("flows rtt").get("flows").whole(1, 100_000, 0),
                      node.get("rtt").as(Units::seconds, Double.NaN));
            });
  }

  private static Set<Integer> dscps(Node node) {
    return node.items().stream()
        .map(item -> item.whole(0, 63))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Returns the first class that lists a DSCP, or else the last. */
  private static int classOf(List<Set<Integer>> classes, int dscp) {
    return IntStream.range(0, classes.size())
        .filter(c -> classes.get(c).contains(dscp))
        .findFirst()
        .orElse(classes.size() - 1);
  }

  private static Map<String, Double> figures(Performance all, double share, double loss) {
    return Map.of(
        "loss_ratio",
        loss,
        "share",
        share,
        "delay_mean",
        all.meanDelaySeconds(),
        "delay_p99",
        all.p99DelaySeconds(),
        "throughput_bps",
        all.throughputBitsPerSecond() * share * (1 - loss) / Math.max(1e-9, 1 - all.lossRatio()));
  }

  /** RED for all packets (Chydzinski). */
  record Red(double min, double max, double maxProbability, boolean gentle) implements Declared {
    static Red read(Node node) {
      Red red =
          new Red(
              node.get("min").number(),
              node.get("max").number(),
              node.get("max_probability").as(Units::share, 0.1),
              node.get("gentle").flag(false));
      red.curve();
      return red;
    }

    DropCurve curve() {
      return gentle
          ? DropCurve.gentleRed(min, max, maxProbability)
          : DropCurve.red(min, max, maxProbability);
    }

    @Override
    public List<Series> run(Evidence evidence, Planner planner) {
      Performance result = planner.evaluate(evidence.now().withDrop(curve()));
      return List.of(Series.ofClass("red", "all", figures(result, 1, result.lossRatio())));
    }
  }

  /**
   * RED thresholds for each class (Asfand-E-Yar). A class's share is declared, or measured by DSCP.
   */
  record PerClass(List<Entry> classes) implements Declared {
    /** One class. */
    public record Entry(
        String name, Set<Integer> dscp, double share, ClassRed.Thresholds thresholds) {
      static Entry read(Node node) {
        node.allow("name dscp share min max max_probability");
        return node.build(
            () ->
                new Entry(
                    node.get("name").text(),
                    dscps(node.get("dscp")),
                    node.get("share").as(Units::share, Double.NaN),
                    new ClassRed.Thresholds(
                        node.get("min").number(),
                        node.get("max").number(),
                        node.get("max_probability").as(Units::share, 1.0))));
      }
    }

    /** Checks the classes. */
    public PerClass {
      Require.between("the number of classes", classes.size(), 1, 16);
    }

    @Override
    public List<Series> run(Evidence evidence, Planner planner) {
      List<Set<Integer>> sets = classes.stream().map(Entry::dscp).toList();
      double[] shares =
          IntStream.range(0, classes.size())
              .mapToDouble(
                  c ->
                      Double.isNaN(classes.get(c).share())
                          ? evidence
                              .flows()
                              .sum(dscp -> classOf(sets, dscp) == c, DscpClass::packetShare)
                          : classes.get(c).share())
              .toArray();
      double all = Arrays.stream(shares).sum();
      Require.that(
          all > 0, "class_red needs a capture to measure each class's share, or a declared share");
      Performance result =
          planner.evaluate(
              evidence
                  .now()
                  .withClasses(
                      IntStream.range(0, shares.length)
                          .mapToObj(
                              c ->
                                  new Setting.TrafficClass(
                                      shares[c] / all, classes.get(c).thresholds()))
                          .toList()));
      return IntStream.range(0, shares.length)
          .mapToObj(
              c ->
                  Series.ofClass(
                      "class_red",
                      classes.get(c).name(),
                      figures(result, shares[c] / all, result.classLossRatios().get(c))))
          .toList();
    }
  }

  /**
   * A dual token bucket (Wang and Huang). The outer bucket is the peak one, or the committed and
   * excess ones together.
   */
  record Buckets(double cir, double cbs, double outerRate, double outerBurst) implements Declared {
    static Buckets read(Node node) {
      double cir = node.get("cir").as(Units::rate);
      double cbs = node.get("cbs").as(Units::bytes);
      if (node.get("eir").present()) {
        return new Buckets(
            cir,
            cbs,
            cir + node.allow("cir cbs eir ebs").get("eir").as(Units::rate),
            cbs + node.get("ebs").as(Units::bytes));
      }
      Require.that(node.get("pir").as(Units::rate) >= cir, "pir must be at least cir");
      return new Buckets(
          cir,
          cbs,
          node.allow("cir cbs pir pbs").get("pir").as(Units::rate),
          node.get("pbs").as(Units::bytes));
    }

    @Override
    public List<Series> run(Evidence evidence, Planner planner) {
      double red = evidence.exceeding(planner, outerRate, outerBurst);
      double green = 1 - Math.max(red, evidence.exceeding(planner, cir, cbs));
      BiFunction<String, Double, Series> colour =
          (name, share) ->
              Series.ofClass(
                  "meter",
                  name,
                  Map.of("share", share, "throughput_bps", share * evidence.bitsPerSecond()));
      return List.of(
          colour.apply("green", green),
          colour.apply("yellow", Math.max(0, 1 - green - red)),
          colour.apply("red", red));
    }
  }

  /** A priority queue above weighted fair queues (Boussada). */
  record Wfq(Set<Integer> priority, List<Weighted> queues) implements Declared {
    /** One weighted queue. */
    public record Weighted(String name, Set<Integer> dscp, double weight) {
      static Weighted read(Node node) {
        node.allow("name dscp weight");
        return node.build(
            () ->
                new Weighted(
                    node.get("name").text(),
                    dscps(node.get("dscp")),
                    Require.positive("weight", node.get("weight").number(1))));
      }
    }

    /** Checks the queues. */
    public Wfq {
      Require.between("queues: their number", queues.size(), 1, 16);
    }

    @Override
    public List<Series> run(Evidence evidence, Planner planner) {
      List<Set<Integer>> sets = queues.stream().map(Weighted::dscp).toList();
      FlowModels.Shared shared =
          FlowModels.diffServ(
              evidence.flows(),
              priority::contains,
              IntStream.range(0, queues.size())
                  .mapToObj(
                      c ->
                          new FlowModels.Queue(
                              queues.get(c).name(),
                              dscp -> !priority.contains(dscp) && classOf(sets, dscp) == c,
                              queues.get(c).weight()))
                  .toList());
      double capacity = evidence.linkBitsPerSecond() / shared.unit();
      if (capacity <= shared.model().load()) {
        return shared.queues().stream()
            .map(queue -> Series.ofClass("wfq", queue.name(), Map.of("instability", 1.0)))
            .toList();
      }
      DiffServ.Performance result = shared.model().at(capacity);
      List<Series> all = new ArrayList<>();
      for (FlowModels.Queue queue : shared.queues()) {
        all.add(
            Series.ofClass(
                "wfq",
                queue.name(),
                Map.of(
                    "throughput_bps",
                    result.throughput().get(all.size()) * shared.unit(),
                    "instability",
                    result.instability(),
                    "flows",
                    evidence.flows().sum(queue.dscp(), DscpClass::activeFlows))));
      }
      result.blocking().stream()
          .max(Double::compare)
          .ifPresent(
              worst ->
                  all.add(
                      Series.ofClass(
                          "wfq",
                          "priority",
                          Map.of(
                              "loss_ratio",
                              worst,
                              "flows",
                              evidence.flows().sum(priority::contains, DscpClass::activeFlows)))));
      return all;
    }
  }

  /** TCP feedback (Chen). Flows of 0 and a round trip of NaN are measured. */
  record Tcp(int flows, double roundTripSeconds) implements Declared {
    @Override
    public List<Series> run(Evidence evidence, Planner planner) {
      int count = flows > 0 ? flows : FlowModels.measuredFlows(evidence.flows());
      TcpBottleneck.Period result =
          FlowModels.tcp(
              evidence,
              count,
              Double.isNaN(roundTripSeconds)
                  ? evidence.flows().roundTripSeconds()
                  : roundTripSeconds,
              DropCurve.tail());
      return List.of(
          Series.ofClass(
              "tcp",
              "all",
              Map.of(
                  "loss_ratio",
                  result.dropRatio(),
                  "delay_mean",
                  result.delayMs() / 1000,
                  "queue_mean",
                  result.meanQueue(),
                  "throughput_bps",
                  result.throughputMbps() * 1e6,
                  "flows",
                  (double) count)));
    }
  }
}
