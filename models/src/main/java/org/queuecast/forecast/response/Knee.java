package org.queuecast.forecast.response;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.queuecast.fit.Snapshot;
import org.queuecast.forecast.history.LoadHistory;
import org.queuecast.solver.SwingingLoad;

/**
 * The chance that a step is congested, given its mean load.
 *
 * <p>Within a step the load swings about its mean, and at each moment the queue is M/M/1/K. The
 * knee is the mean load at which that loses just the budget, so a link that has never dropped a
 * packet has one too. Every step then moves a belief over knees, and over how sharp they are.
 */
public final class Knee {
  /**
   * A smaller buffer needs more headroom, by its drain time to this power. That is Norros's formula
   * for self-similar traffic, (1 − H) / H, at the Hurst parameter 0.8 that is usual on real links.
   */
  private static final double HEADROOM_POWER = 0.25;

  /** Beyond these log odds nothing differs, and exponentials are slow. */
  private static final double FAR = 100;

  private static final int BISECTIONS = 12;
  private static final int KNEES = 40;

  /** Knees lie 2.5% apart from 130% of the link down, and ever further apart down to 1% of it. */
  private static final double[] LOG_KNEES =
      IntStream.range(0, KNEES)
          .mapToDouble(k -> Math.log(1.3) - 0.025 * k - 4 * Math.pow(k / (KNEES - 1.0), 5))
          .toArray();

  /** The widths of the logistic curve, as logarithms of the load. The second is the likeliest. */
  private static final double[] WIDTHS = {0.02, 0.045, 0.1, 0.25};

  /** The doubt in the queue model's knee, as a logarithm. */
  private static final double DOUBT = 0.09;

  /** No one step may rule a knee out: devices also drop for other reasons. */
  private static final double SURPRISE = 0.002;

  /** Beyond these log odds, a step's log likelihood is one of these two. */
  private static final double SURE = 12;

  private static final double EXPECTED = Math.log1p(SURPRISE);
  private static final double UNEXPECTED = Math.log(SURPRISE);

  private static final double MEMORY_SECONDS = 30 * LoadHistory.DAY;

  /**
   * Of n steps, about n to this power come near the busiest. Were they independent it would be
   * nearer 0, and were the load flat, 1.
   */
  private static final double NEAR_PEAK = 0.6;

  private static final int CANDIDATES = KNEES * WIDTHS.length;
  private static final float[] NO_EVIDENCE = {};

  /** Most links never come near their knee, so this is made when one does. */
  private float[] logLikelihood = NO_EVIDENCE;

  private double modelled;
  private double allowed = -1;
  private double modelledSwing;
  private double modelledPackets;

  /** The drain time of the buffer that the evidence holds for. */
  private double drainSeconds;

  private double knee;
  private double width;

  /** The width, with the doubt in the knee added. */
  private double blur;

  /** The scale of the swings that lose just the budget at the knee, as a share of the link. */
  private double swings;

  /**
   * Sets the queue that the knee is modelled for. It is solved again only if that has changed.
   *
   * @param swing the standard deviation of the logarithm of the load over a drain time, within a
   *     step
   */
  public void model(double swing, double bufferPackets, double drain, double allowedLoss) {
    boolean resized = drainSeconds > 0 && !near(drain, drainSeconds, 2);
    if (!resized
        && allowedLoss == allowed
        && near(swing, modelledSwing, 1.15)
        && near(bufferPackets, modelledPackets, 1.5)) {
      return;
    }
    if (resized) {
      carryEvidence(Math.pow(drain / drainSeconds, HEADROOM_POWER));
    }
    drainSeconds = resized || drainSeconds == 0 ? drain : drainSeconds;
    modelledSwing = swing;
    modelledPackets = bufferPackets;
    allowed = allowedLoss;
    modelled =
        least(
            0.001,
            1 / (1 - allowed),
            load -> SwingingLoad.lossRatio(load, swing, bufferPackets) > allowed + 1e-7);
    believe();
  }

  private static boolean near(double value, double other, double factor) {
    return value < factor * other && other < factor * value;
  }

  /** What was seen at each knee now holds for the one with this many times less headroom. */
  private void carryEvidence(double factor) {
    float[] before = logLikelihood.clone();
    for (int to = 0; to < KNEES; to++) {
      double headroom = Math.expm1(-LOG_KNEES[to]);
      double former = headroom > 0 ? -Math.log1p(headroom * factor) : LOG_KNEES[to];
      int from = 0;
      while (from < KNEES - 1 && LOG_KNEES[from] + LOG_KNEES[from + 1] > 2 * former) {
        from++;
      }
      for (int at = 0; at < before.length; at += KNEES) {
        logLikelihood[at + to] = before[at + from];
      }
    }
  }

  /** Learns from a step, at its load as a share of the link. */
  public void observe(boolean congested, double seconds, double load) {
    // A quiet step far below the knee teaches nothing.
    if (congested || chance(load, 1) > 1e-3) {
      learn(Math.log(load + 1e-9), congested, Math.exp(-seconds / MEMORY_SECONDS));
      believe();
    }
  }

  /** Bisects on a logarithmic scale. */
  private static double least(double from, double to, DoublePredicate enough) {
    double low = from;
    double high = to;
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = Math.sqrt(low * high);
      if (enough.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Returns the mean excess over the link of a load with logistic swings of a scale. */
  private static double excess(double load, double scale) {
    double tail = Math.exp(-Math.min(FAR, Math.abs(load - 1) / scale));
    return Math.max(0, load - 1) + scale * (tail < 1e-8 ? tail : Math.log(1 + tail));
  }

  /** Returns what a step at this load loses, as a share of what the link can send. */
  public double lost(double load) {
    return knee > 0 ? excess(load, swings) * Math.min(1, load / knee) : 0;
  }

  /** Returns how many of so many steps come near the busiest. */
  public static double nearPeak(double steps) {
    return Math.pow(Math.max(1, steps), NEAR_PEAK);
  }

  private void learn(double logLoad, boolean congested, double keep) {
    if (logLikelihood.length == 0) {
      logLikelihood = new float[CANDIDATES];
    }
    for (int k = 0; k < logLikelihood.length; k++) {
      // The log odds of what came. Most candidates lie so far from the load that they were sure.
      double odds = (congested ? 1 : -1) * (logLoad - logKnee(k)) / WIDTHS[k / KNEES];
      double learnt =
          odds > SURE ? EXPECTED : odds < -SURE ? UNEXPECTED : Math.log(SURPRISE + logistic(odds));
      logLikelihood[k] = (float) (keep * logLikelihood[k] + learnt);
    }
  }

  private static double logKnee(int k) {
    return LOG_KNEES[k % KNEES];
  }

  private void believe() {
    // Student's tails let a few congested steps overrule the model.
    double[] priors = new double[KNEES];
    double logModelled = Math.log(modelled);
    Arrays.setAll(
        priors, k -> -2.5 * Math.log(1 + Math.pow((logKnee(k) - logModelled) / DOUBT, 2) / 4));
    double[] logs = new double[CANDIDATES];
    double most = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < logs.length; k++) {

      logs[k] =
          (logLikelihood.length > 0 ? logLikelihood[k] : 0)
              + priors[k % KNEES]
              - Math.abs(k / KNEES - 1);
      most = Math.max(most, logs[k]);
    }
    double total = 0;
    double mean = 0;
    double square = 0;
    double widths = 0;
    for (int k = 0; k < logs.length; k++) {
      double weight = logs[k] < most - 15 ? 0 : Math.exp(logs[k] - most);
      total += weight;
      mean += weight * logKnee(k);
      square += weight * logKnee(k) * logKnee(k);
      widths += weight * WIDTHS[k / KNEES];
    }
    mean /= total;
    knee = Math.exp(mean);
    // A logistic curve of width w has the variance 3.3 w².
    width = widths / total;
    blur = Math.sqrt(width * width + Math.max(0, square / total - mean * mean) / 3.3);
    swings = least(1e-4, 1, scale -> excess(knee, scale) > (allowed + 1e-7) * knee);
  }

  /** Returns the chance that one of so many steps at this load is congested. */
  public double chance(double load, double steps) {
    return knee > 0
        ? logistic(
            (Math.log(load / knee + 1e-9) + (steps > 1 ? width * Math.log(steps) : 0)) / blur)
        : 0;
  }

  /** Returns the load at which a step is congested with the given chance. */
  public double load(double chance) {
    return knee * Math.pow(chance / (1 - chance), blur);
  }

  private static double logistic(double x) {
    return x < -FAR ? 0 : 1 / (1 + Math.exp(-Math.min(x, FAR)));
  }

  public void visit(Snapshot snapshot) {
    logLikelihood = snapshot.leading("likelihood", logLikelihood, CANDIDATES, CANDIDATES);
    modelled = snapshot.value("modelled", modelled);
    allowed = snapshot.value("allowed", allowed);
    modelledSwing = snapshot.value("modelledSwing", modelledSwing);
    modelledPackets = snapshot.value("modelledPackets", modelledPackets);
    drainSeconds = snapshot.value("drainSeconds", drainSeconds);
    knee = snapshot.value("knee", knee);
    width = snapshot.value("width", width);
    blur = snapshot.value("blur", blur);
    swings = snapshot.value("swings", swings);
  }

  /** Returns a measure of how much the steps so far have said about the knee. */
  public double evidence() {
    double sum = 0;
    for (float each : logLikelihood) {
      sum -= each;
    }
    return sum;
  }
}
