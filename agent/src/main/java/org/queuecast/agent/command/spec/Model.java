package org.queuecast.agent.command.spec;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Node;

/** The models that a spec can describe. Each turns a spec into JSON values. */
public enum Model {
  /** Chydzinski's MMPP/G/1/K queue with a drop function. */
  AQM_LOSSES(
      "generator rates buffer service drop start times percentile no_service_times",
      QueueSpecs::aqmLosses),
  /** Asfand-E-Yar's RED thresholds for each class. */
  CLASS_RED(
      "N mu p q generator full_rates reduced_rates min_thresholds max_thresholds",
      QueueSpecs::classRed),
  /** The M/M/1 relations. */
  MM1(
      "arrival service utilisation mean_queue mean_waiting mean_delay mean_wait",
      WangHuangSpecs::mm1),
  /** The dual token buckets. */
  METER("cir cbs pir pbs eir ebs colour_aware packets traffic", WangHuangSpecs::meter),
  /** Wang and Huang's congestion rate. */
  CONGESTION_RATE("C arrival service retry times start", WangHuangSpecs::congestionRate),
  /** Chen's time-variant slotted queue. */
  SLOTTED("sources beta J slots drop", FlowSpecs::slotted),
  /** That queue under TCP and UDP sources. */
  TCP_BOTTLENECK(
      "link_mbps buffer packet_bytes drop sources seconds periods", FlowSpecs::tcpBottleneck),
  /** Boussada's priority queue above weighted fair queues. */
  DIFFSERV("streaming queues capacity instability", FlowSpecs::diffServ);

  private final String keys;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a reference to a static method.
  private final Function<Node, Map<String, Object>> solver;

  Model(String keys, Function<Node, Map<String, Object>> solver) {
    this.keys = keys;
    this.solver = solver;
  }

  /** Returns the model with a name such as aqm-losses. */
  public static Model named(String name) {
    return Arrays.stream(values())
        .filter(model -> model.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "'"
                        + name
                        + "' is no model; use one of "
                        + Arrays.stream(values())
                            .map(Model::toString)
                            .collect(Collectors.joining(", "))));
  }

  /** Solves a spec. */
  public Map<String, Object> solve(Node spec) {
    return spec.allow(keys + " sweep").build(() -> solver.apply(spec));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
