package org.queuecast.fit;

import java.util.function.IntPredicate;
import org.queuecast.sample.Sample;
import org.queuecast.solver.BirthDeath;

/**
 * The bursts that slow samples hide, fitted from the discards that they cause.
 *
 * <p>Packets are taken to come in bursts, of which the buffer holds n: an M/M/1/n queue at the
 * sample's load. Overflows come in clusters, so only a share of them are seen as separate. The pair
 * (n, share) that best explains which samples had discards is kept from a grid.
 */
public final class BurstFit {
  private static final int SIZES = 22;
  private static final double[] SHARES = {1, 0.3, 0.1, 0.03, 0.01, 0.003};
  private static final double MEMORY_SAMPLES = 3000;
  private static final double KEEP = 1 - 1 / MEMORY_SAMPLES;

  private static final double NEVER = 1e-20;
  private static final int CANDIDATES = SIZES * SHARES.length;
  private static final float[] NONE = {};

  /** These are made with the first sample that counts discards, or that shows the queue. */
  private float[] logLikelihood = NONE;

  private float[] predictedLosses = NONE;
  private float[] predictedQueue = NONE;
  private double losses;
  private double queue;
  private int best = (SIZES - 1) * SHARES.length;

  /** Learns from a sample. */
  public void observe(Sample sample, LinkFit link) {
    if (sample.offeredBytes() <= 0) {
      return;
    }
    double load = sample.offeredBytes() / (sample.duration() * link.bytesPerSecond());
    double buffer = link.bufferPackets();
    double drains = sample.duration() / link.drainSeconds();

    boolean gauged = !Double.isNaN(sample.queue());
    makeRoom(gauged);
    losses = KEEP * losses + sample.dropped();
    queue = KEEP * queue + (gauged ? sample.queue() : 0);
    double most = Double.NEGATIVE_INFINITY;
    double range = Math.log(2 * buffer);
    double full = 1;
    for (int size = 0; size < SIZES; size++) {
      // Smaller bursts overflow still less.
      boolean never = full < NEVER && !gauged;
      double bursts = never ? 0 : 0.5 * Math.exp(range * exponent(size));
      full = never ? 0 : BirthDeath.full(load, bursts);
      double overflows = overflows(load, bursts, full) * drains;
      predictedLosses[size] = fade(predictedLosses[size], full * sample.offeredPackets());
      if (predictedQueue.length > 0) {
        predictedQueue[size] =
            fade(
                predictedQueue[size], gauged ? BirthDeath.mean(load, bursts) * buffer / bursts : 0);
      }
      for (int share = 0; share < SHARES.length; share++) {
        int at = size * SHARES.length + share;
        double mean = overflows * SHARES[share];
        // No one sample may rule a candidate out.
        logLikelihood[at] =
            fade(
                logLikelihood[at],
                sample.dropped() > 0
                    ? Math.log(mean / (1 + mean) + 1e-4)
                    : mean < 0.01 ? -mean : -Math.min(9, Math.log(1 + mean)));
        // Until discards say otherwise, packets come one by one.
        double posterior = logLikelihood[at] + 0.05 * (size - share);
        if (posterior > most) {
          most = posterior;
          best = at;
        }
      }
    }
  }

  private void makeRoom(boolean gauged) {
    if (logLikelihood.length == 0) {
      logLikelihood = new float[CANDIDATES];
    }
    if (predictedLosses.length == 0) {
      predictedLosses = new float[SIZES];
    }
    if (gauged && predictedQueue.length == 0) {
      predictedQueue = new float[SIZES];
    }
  }

  /** A sum that fades to nothing becomes zero, since subnormal arithmetic is slow. */
  private static float fade(float sum, double more) {
    double next = KEEP * sum + more;
    return Math.abs(next) > 1e-20 ? (float) next : 0;
  }

  private double ofBest(float[] bySize) {
    return bySize.length > 0 ? bySize[best / SHARES.length] : 0;
  }

  /** Until a discard is seen, picks the smallest bursts that lose a share of packets at a load. */
  public void assume(double load, double lossRatio, LinkFit link) {
    if (losses > 0) {
      return;
    }
    // The knee seldom moves, so the search starts where the last one ended.
    IntPredicate loses =
        size -> BirthDeath.full(load, bursts(size, link.bufferPackets())) >= lossRatio;
    int size = best / SHARES.length;
    while (size < SIZES - 1 && loses.test(size + 1)) {
      size++;
    }
    while (size > 0 && !loses.test(size)) {
      size--;
    }
    best = size * SHARES.length;
  }

  /** Candidates run from half a burst in the buffer to one for each packet. */
  private static double bursts(int size, double buffer) {
    return 0.5 * Math.exp(Math.log(2 * buffer) * exponent(size));
  }

  private static double exponent(int size) {
    double step = size / (SIZES - 1.0);
    return step * (0.5 + 0.5 * step);
  }

  /** Returns the overflows in the time that the buffer takes to drain. */
  private static double overflows(double load, double bursts, double full) {
    return load * bursts * full;
  }

  /** Returns the mean packets in a burst. */
  public double burstPackets(LinkFit link) {
    return link.bufferPackets() / bursts(link);
  }

  private double bursts(LinkFit link) {
    return bursts(best / SHARES.length, link.bufferPackets());
  }

  /**
   * Returns the chance of a discard within a time at a steady load. Clustering makes the overflows
   * geometric, not Poisson.
   */
  public double lossChance(double load, double seconds, LinkFit link) {
    double bursts = bursts(link);
    double mean =
        overflows(load, bursts, BirthDeath.full(load, bursts))
            * SHARES[best % SHARES.length]
            * seconds
            / link.drainSeconds();
    return mean / (1 + mean);
  }

  /** Returns the share of packets lost at a load. */
  public double lossRatio(double load, LinkFit link) {
    double scale = (losses + 1) / (ofBest(predictedLosses) + 1);
    return Math.max(
        1 - 1 / Math.max(1, load), Math.min(1, scale * BirthDeath.full(load, bursts(link))));
  }

  /** Returns the mean queue at a load. */
  public double queueMean(double load, LinkFit link) {
    return Math.min(
        link.bufferPackets(),
        queueScale() * BirthDeath.mean(load, bursts(link)) * burstPackets(link));
  }

  /** Returns the 95th percentile of the queue at a load. */
  public double queueP95(double load, LinkFit link) {
    return Math.min(
        link.bufferPackets(),
        queueScale() * BirthDeath.percentile(load, bursts(link), 0.95) * burstPackets(link));
  }

  private double queueScale() {
    return (queue + 1) / (ofBest(predictedQueue) + 1);
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    logLikelihood = snapshot.leading("likelihood", logLikelihood, CANDIDATES, CANDIDATES);
    predictedLosses = snapshot.leading("predictedLosses", predictedLosses, SIZES, SIZES);
    predictedQueue = snapshot.leading("predictedQueue", predictedQueue, SIZES, SIZES);
    losses = snapshot.value("losses", losses);
    queue = snapshot.value("queue", queue);
    best = Math.min(CANDIDATES - 1, (int) snapshot.value("best", best));
  }
}
