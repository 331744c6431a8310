package org.queuecast.tcp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.queuecast.queue.DropCurve;
import org.queuecast.solver.Require;

/**
 * A queue in discrete time whose arrivals may change in every slot. Not thread-safe.
 *
 * <p>In a slot, a queue that is not empty sends one packet with chance β, and then each source adds
 * one with a chance of its own. What does not fit is lost.
 */
public final class SlottedQueue {
  /** Batches less likely than this are left out. */
  private static final double NEGLECTED = 1e-18;

  private final double beta;
  private final double[] earlyDrop;
  private double[] chances;
  private double[] next;
  private double offered;
  private double lost;
  private double sent;

  /** Creates an empty drop-tail queue of capacity J. */
  public SlottedQueue(int capacity, double beta) {
    this(capacity, beta, DropCurve.tail());
  }

  /**
   * Creates an empty queue with an AQM, which judges a slot's packets by the queue that the slot's
   * batch finds.
   */
  public SlottedQueue(int capacity, double beta, DropCurve aqm) {
    Require.between("J", capacity, 1, 1_000_000);
    this.beta = Require.probability("beta", beta);
    earlyDrop =
        IntStream.rangeClosed(0, capacity)
            .mapToDouble(n -> n == capacity ? 0 : Require.probability("drop", aqm.probability(n)))
            .toArray();
    chances = new double[capacity + 1];
    next = new double[capacity + 1];
    chances[0] = 1;
  }

  /** Advances one slot, in which each source sends a packet with the given chance. */
  public void step(double... sources) {
    double[] batch = batch(sources);
    double mean = Arrays.stream(sources).sum();
    int capacity = chances.length - 1;
    Arrays.fill(next, 0);
    offered += mean;
    sent += beta * (1 - chances[0]);
    for (int n = 0; n <= capacity; n++) {
      double mass =
          (n == 0 ? 1 : 1 - beta) * chances[n] + (n < capacity ? beta * chances[n + 1] : 0);
      if (mass < Double.MIN_NORMAL / NEGLECTED) {
        continue;
      }
      double[] admitted = earlyDrop[n] == 0 ? batch : thin(batch, 1 - earlyDrop[n]);
      lost += mass * mean * earlyDrop[n];
      for (int k = 0; k < admitted.length; k++) {
        next[Math.min(capacity, n + k)] += mass * admitted[k];
        if (n + k > capacity) {
          lost += mass * admitted[k] * (n + k - capacity);
        }
      }
    }
    double[] old = chances;
    chances = next;
    next = old;
  }

  /** Returns the Poisson-binomial distribution of a slot's packets, by convolution. */
  private static double[] batch(double[] sources) {
    double[] batch = new double[sources.length + 1];
    batch[0] = 1;
    int most = 0;
    for (double source : sources) {
      Require.probability("probability", source);
      if (batch[most] * source > NEGLECTED) {
        most++;
      }
      for (int k = most; k >= 0; k--) {
        batch[k] = batch[k] * (1 - source) + (k > 0 ? batch[k - 1] * source : 0);
      }
    }
    return Arrays.copyOf(batch, most + 1);
  }

  /**
   * Returns the distribution of a batch whose packets each stay with a chance, by Horner's rule.
   */
  private static double[] thin(double[] batch, double stay) {
    double[] thinned = new double[batch.length];
    for (int k = batch.length - 1; k >= 0; k--) {
      for (int j = batch.length - 1 - k; j >= 0; j--) {
        thinned[j] = thinned[j] * (1 - stay) + (j > 0 ? thinned[j - 1] * stay : batch[k]);
      }
    }
    return thinned;
  }

  /** Returns the chance that the queue now has this length. */
  public double probability(int queue) {
    return chances[Require.between("queue", queue, 0, chances.length - 1)];
  }

  /** Returns the mean queue now. */
  public double meanQueue() {
    double mean = 0;
    for (int n = 1; n < chances.length; n++) {
      mean += n * chances[n];
    }
    return mean;
  }

  /** Returns the mean packets offered so far. */
  public double meanOffered() {
    return offered;
  }

  /** Returns the mean packets lost so far. */
  public double meanLosses() {
    return lost;
  }

  /** Returns the mean packets sent so far. */
  public double meanSent() {
    return sent;
  }
}
