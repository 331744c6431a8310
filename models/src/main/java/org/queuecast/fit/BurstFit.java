package org.queuecast.fit;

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

  private final double[] logLikelihood = new double[SIZES * SHARES.length];
  private final double[] predictedLosses = new double[SIZES];
  private final double[] predictedQueue = new double[SIZES];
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
    double keep = 1 - 1 / MEMORY_SAMPLES;
    boolean gauged = !Double.isNaN(sample.queue());
    losses = keep * losses + sample.dropped();
    queue = keep * queue + (gauged ? sample.queue() : 0);
    double most = Double.NEGATIVE_INFINITY;
    double range = Math.log(2 * buffer);
    for (int size = 0; size < SIZES; size++) {
      double bursts = 0.5 * Math.exp(range * exponent(size));
      double full = BirthDeath.full(load, bursts);
      double overflows = overflows(load, bursts, full) * drains;
      predictedLosses[size] = keep * predictedLosses[size] + full * sample.offeredPackets();
      predictedQueue[size] =
          keep * predictedQueue[size]
              + (gauged ? BirthDeath.mean(load, bursts) * buffer / bursts : 0);
      for (int share = 0; share < SHARES.length; share++) {
        int at = size * SHARES.length + share;
        double mean = overflows * SHARES[share];
        // No one sample may rule a candidate out.
        logLikelihood[at] =
            keep * logLikelihood[at]
                + (sample.dropped() > 0
                    ? Math.log(mean / (1 + mean) + 1e-4)
                    : mean < 0.01 ? -mean : -Math.min(9, Math.log1p(mean)));
        // Until discards say otherwise, packets come one by one.
        double posterior = logLikelihood[at] + 0.05 * (size - share);
        if (posterior > most) {
          most = posterior;
          best = at;
        }
      }
    }
  }

  /** Until a discard is seen, picks the smallest bursts that lose a share of packets at a load. */
  public void assume(double load, double lossRatio, LinkFit link) {
    for (int size = SIZES - 1; size >= 0 && losses == 0; size--) {
      best = size * SHARES.length;
      if (BirthDeath.full(load, bursts(size, link.bufferPackets())) >= lossRatio) {
        return;
      }
    }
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
    double scale = (losses + 1) / (predictedLosses[best / SHARES.length] + 1);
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
    return (queue + 1) / (predictedQueue[best / SHARES.length] + 1);
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    snapshot.array("likelihood", logLikelihood);
    snapshot.array("predictedLosses", predictedLosses);
    snapshot.array("predictedQueue", predictedQueue);
    losses = snapshot.value("losses", losses);
    queue = snapshot.value("queue", queue);
    best = Math.min(logLikelihood.length - 1, (int) snapshot.value("best", best));
  }
}
