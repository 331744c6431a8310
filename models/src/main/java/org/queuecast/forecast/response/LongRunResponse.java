package org.queuecast.forecast.response;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.queuecast.fit.LinkFit;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.Step;

/**
 * The queue's response where it cannot be followed from sample to sample: behind polled counters,
 * and from minutes ahead.
 *
 * <p>The fitted burstiness and the buffer give a {@link Knee}, which each step's discards then
 * move.
 */
public final class LongRunResponse {
  /** A budget so small that any drop breaks it. */
  private static final double ANY_LOSS = 1e-6;

  /**
   * The standard deviation of the logarithm of the load over 50 ms, within a poll of five minutes,
   * on a usual link. As in self-similar traffic it grows slowly with the poll over the drain time.
   */
  private static final double USUAL_SWING = 0.12;

  private static final double USUAL_SPAN = 300 / 0.05;
  private static final double SWING_GROWTH = 0.1;

  /**
   * A usual link's polls scatter by this share of their load. One whose polls scatter more, or
   * less, is taken to swing more within them, by a root of that ratio and within a factor.
   */
  private static final double USUAL_SCATTER = 0.05;

  private static final double SCATTER_POWER = 0.25;
  private static final double MOST_SWING_FACTOR = 1.5;

  /** The steps that the scatter is averaged over, and those that the usual one is trusted for. */
  private static final double SCATTER_MEMORY = 500;

  private static final double SCATTER_PRIOR = 10;

  /**
   * From a step's load to the chance that it is congested, and to the chance that it drops at all.
   */
  public final Knee congestion = new Knee();

  private final Knee loss = new Knee();
  private double last = Double.NaN;
  private double beforeLast = Double.NaN;
  private double bends;
  private double loads;
  private double steps;
  private double stepSeconds;

  /** Learns from a step. */
  public void observe(Step step, LinkFit link, double allowedLoss) {
    double load = step.bitsPerSecond() / (8 * link.bytesPerSecond());
    // A second difference leaves out the trend, and has six times the variance of a step.
    double bend = Math.abs(load - 2 * last + beforeLast) / Math.sqrt(6);
    if (!Double.isNaN(bend)) {
      double keep = 1 - 1 / SCATTER_MEMORY;
      bends = keep * bends + bend;
      loads = keep * loads + load;
      steps = keep * steps + 1;
    }
    beforeLast = last;
    last = load;
    stepSeconds = step.seconds;
    model(link, allowedLoss);
    // A guessed rate makes no share of the link.
    if (step.judged && link.rateKnown()) {
      congestion.observe(step.congested, step.seconds, load);
      loss.observe(step.dropped > 0, step.seconds, load);
    }
  }

  /** Follows a change of the link or the buffer. */
  public void model(LinkFit link, double allowedLoss) {
    if (stepSeconds == 0) {
      return;
    }
    double scatter =
        (steps * bends / (loads + 1e-12) + SCATTER_PRIOR * USUAL_SCATTER) / (steps + SCATTER_PRIOR);
    double factor =
        Math.max(
            1 / MOST_SWING_FACTOR,
            Math.min(MOST_SWING_FACTOR, Math.pow(scatter / USUAL_SCATTER, SCATTER_POWER)));
    double drain = link.drainSeconds();
    double swing = factor * USUAL_SWING * Math.pow(stepSeconds / drain / USUAL_SPAN, SWING_GROWTH);
    congestion.model(swing, link.bufferPackets(), drain, allowedLoss);
    loss.model(swing, link.bufferPackets(), drain, ANY_LOSS);
  }

  /**
   * Fills in the chances and the losses over a horizon.
   *
   * @param overPeak averages a function of the busiest step's load, over what that may be
   * @param cautious whether to count the busiest step alone, and not those that come near it
   */
  public void respond(
      double horizon,
      ToDoubleFunction<DoubleUnaryOperator> overPeak,
      boolean cautious,
      double packetsPerSecond,
      Response into) {
    double count = horizon / stepSeconds;
    double near = cautious ? 1 : Knee.nearPeak(count);
    double share = Math.min(1, count);
    into.congestion = share * overPeak.applyAsDouble(load -> congestion.chance(load, near));
    into.lossProbability = share * overPeak.applyAsDouble(load -> loss.chance(load, near));
    into.losses =
        overPeak.applyAsDouble(congestion::lost)
            * near
            / Math.max(1, count)
            * horizon
            * packetsPerSecond;
  }

  /** Returns whether it has seen a step, and so has a knee. */
  public boolean ready() {
    return stepSeconds > 0;
  }

  /** Takes another's knees, if that one has seen more. */
  public void learnFrom(LongRunResponse other) {
    if (other.congestion.evidence() > congestion.evidence()) {
      Snapshot.copy(other::visit, this::visit);
    }
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    congestion.visit(snapshot.part("congestion"));
    loss.visit(snapshot.part("loss"));
    last = snapshot.value("lastLoad", last);
    beforeLast = snapshot.value("loadBeforeLast", beforeLast);
    bends = snapshot.value("bends", bends);
    loads = snapshot.value("scatterLoads", loads);
    steps = snapshot.value("scatterSteps", steps);
    stepSeconds = snapshot.value("stepSeconds", stepSeconds);
  }
}
