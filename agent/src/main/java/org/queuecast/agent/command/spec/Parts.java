package org.queuecast.agent.command.spec;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.queue.DropCurve;
import org.queuecast.queue.ServiceTime;
import org.queuecast.solver.Require;
import org.queuecast.traffic.Mmpp;

/** Reads the parts that several specs share. */
public final class Parts {
  private static final int MOST_VALUES = 1000;

  private Parts() {}

  /**
   * Reads a list of numbers, or {@code {from, to, steps}} for equally spaced ones. None if absent.
   */
  static double[] values(Node node) {
    if (!node.isMap()) {
      if (node.items().size() > MOST_VALUES) {
        throw node.error("has more than the limit of " + MOST_VALUES + " values");
      }
      return node.present() ? node.numbers() : new double[0];
    }
    double from = node.allow("from to steps").get("from").number();
    double to = node.get("to").number();
    int steps = node.get("steps").whole(2, MOST_VALUES, 11);
    return IntStream.range(0, steps)
        .mapToDouble(k -> Double.parseDouble(Words.exact(from + (to - from) * k / (steps - 1))))
        .toArray();
  }

  static Mmpp traffic(Node spec) {
    double[] rates = spec.get("rates").numbers();
    return spec.build(
        () ->
            new Mmpp(
                rates.length == 1 && !spec.get("generator").present()
                    ? new double[][] {{0}}
                    : spec.get("generator").matrix(),
                rates));
  }

  static ServiceTime service(Node node) {
    node.get("type").text();
    return node.build(
        () ->
            switch (node.get("type")
                .choice(
                    "exponential hyperexponential erlang phase-type deterministic uniform gamma"
                        + " empirical packet-sizes")) {
              case "exponential" ->
                  ServiceTime.exponential(node.allow("type rate").get("rate").number());
              case "hyperexponential" ->
                  ServiceTime.hyperexponential(
                      node.allow("type probabilities rates").get("probabilities").numbers(),
                      node.get("rates").numbers());
              case "erlang" ->
                  ServiceTime.erlang(
                      node.allow("type stages mean").get("stages").whole(1, 1_000_000),
                      node.get("mean").number());
              case "phase-type" ->
                  ServiceTime.phaseType(
                      node.allow("type probabilities generator").get("probabilities").numbers(),
                      node.get("generator").matrix());
              case "deterministic" ->
                  ServiceTime.deterministic(node.allow("type mean").get("mean").number());
              case "uniform" ->
                  ServiceTime.uniform(
                      node.allow("type min max").get("min").number(), node.get("max").number());
              case "gamma" ->
                  ServiceTime.gamma(
                      node.allow("type shape mean").get("shape").number(),
                      node.get("mean").number());
              case "empirical" ->
                  ServiceTime.empirical(
                      node.allow("type times probabilities").get("times").numbers(),
                      node.get("probabilities").numbers());
              default -> {
                double rate =
                    node.allow("type bytes probabilities link_rate")
                        .get("link_rate")
                        .as(Units::rate);
                yield ServiceTime.empirical(
                    Arrays.stream(node.get("bytes").numbers())
                        .map(bytes -> 8 * Require.positive("bytes", bytes) / rate)
                        .toArray(),
                    node.get("probabilities").numbers());
              }
            });
  }

  /** Reads a drop curve for a buffer: a list, a name, or a name with parameters. */
  public static DropCurve drop(Node node, int buffer) {
    if (node.isList()) {
      if (node.items().size() != buffer) {
        throw node.error(
            "needs "
                + buffer
                + " entries, d(0) to d("
                + (buffer - 1)
                + "), and has "
                + node.items().size());
      }
      return node.build(() -> DropCurve.of(node.numbers()));
    }
    String type = (node.isMap() ? node.get("type") : node).choice("tail red gentle-red power");
    Node keys =
        node.isMap()
            ? node.allow(
                type.equals("tail")
                    ? "type"
                    : type.equals("power") ? "type min max p q" : "type min max max_probability")
            : YamlFile.parse("", "");
    if (node.isMap()) {
      node.get("type").text();
    }
    return node.build(
        () ->
            switch (type) {
              case "red" ->
                  DropCurve.red(
                      keys.get("min").number(buffer / 4.0),
                      keys.get("max").number(buffer * 0.75),
                      keys.get("max_probability").number(0.1));
              case "gentle-red" ->
                  DropCurve.gentleRed(
                      keys.get("min").number(buffer / 6.0),
                      keys.get("max").number(buffer / 2.0),
                      keys.get("max_probability").number(0.1));
              case "power" ->
                  DropCurve.power(
                      keys.get("min").number(buffer / 2.0),
                      keys.get("max").number(buffer),
                      keys.get("p").number(0),
                      keys.get("q").number(1));
              default -> DropCurve.tail();
            });
  }

  static List<Double> list(int size, IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).boxed().toList();
  }
}
