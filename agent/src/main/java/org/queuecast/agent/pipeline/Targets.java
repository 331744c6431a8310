package org.queuecast.agent.pipeline;

import java.util.Optional;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.forecast.Budget;
import org.queuecast.solver.Require;

/**
 * What a queue is held to. What is not given is NaN or empty.
 *
 * @param lossRatio the loss budget
 * @param delaySeconds the delay budget
 * @param fullLoad the busy load at which the link counts as full
 * @param managed whether an AQM runs the queue, in place of what its source says
 * @param committedBitsPerSecond the rate above which its 95th percentile costs extra
 */
public record Targets(
    double lossRatio,
    double delaySeconds,
    double fullLoad,
    Optional<Boolean> managed,
    double committedBitsPerSecond) {
  /** The config keys. */
  static final String KEYS = "loss_budget delay_budget full aqm committed_rate";

  /** Targets that say nothing. */
  public static final Targets NONE =
      new Targets(Double.NaN, Double.NaN, Double.NaN, Optional.empty(), Double.NaN);

  /** What holds where nothing is given. */
  public static final Targets USUAL =
      new Targets(
          Budget.USUAL.lossRatio(), Budget.USUAL.delaySeconds(), 0.8, Optional.empty(), Double.NaN);

  static Targets read(Node node) {
    Targets targets =
        new Targets(
            node.get("loss_budget").as(Units::share, Double.NaN),
            node.get("delay_budget").as(Units::seconds, Double.NaN),
            node.get("full").as(Units::share, Double.NaN),
            node.get("aqm").present() ? Optional.of(node.get("aqm").flag(false)) : Optional.empty(),
            node.get("committed_rate").as(Units::rate, Double.NaN));
    Require.that(targets.fullLoad != 0, "full must be above 0");
    targets.orElse(USUAL).budget(1);
    return targets;
  }

  /** Returns these targets, with what they leave open taken from others. */
  public Targets orElse(Targets other) {
    return new Targets(
        Double.isNaN(lossRatio) ? other.lossRatio : lossRatio,
        Double.isNaN(delaySeconds) ? other.delaySeconds : delaySeconds,
        Double.isNaN(fullLoad) ? other.fullLoad : fullLoad,
        managed.or(() -> other.managed),
        Double.isNaN(committedBitsPerSecond)
            ? other.committedBitsPerSecond
            : committedBitsPerSecond);
  }

  /** Returns the budget for steps of a length. */
  public Budget budget(double stepSeconds) {
    return new Budget(lossRatio, delaySeconds, stepSeconds);
  }
}
