package org.queuecast.fit;

import org.queuecast.sample.Sample;

/**
 * The drop function d(n) of a queue that drops before it is full, as RED, fq_codel and cake do. It
 * learns only from samples in which the buffer cannot have overflowed.
 */
public final class DropFit {
  /** Two bins to each doubling of the queue. */
  private static final int BINS = 42;

  private static final double MEMORY_SAMPLES = 4000;

  private static final double[] NONE = {};

  /** Most polled queues never show their length, so these are made when one does. */
  private double[] offered = NONE;

  private double[] dropped = NONE;
  private double[] droppingSamples = NONE;
  private double earlyDrops;
  private double allDrops;
  private double recentLongest;

  /** Learns from a sample, given the queue at its start. */
  public void observe(Sample sample, double queueBefore, double bufferPackets) {
    double longest = Math.max(queueBefore, sample.queue());
    if (Double.isNaN(longest) || sample.offeredPackets() <= 0) {
      return;
    }
    makeRoom();
    double keep = 1 - 1 / MEMORY_SAMPLES;
    boolean early = 1.25 * (longest + sample.offeredPackets()) < bufferPackets;
    if (sample.dropped() > 0) {
      allDrops = keep * allDrops + sample.dropped();
      earlyDrops = keep * earlyDrops + (early ? sample.dropped() : 0);
    }
    recentLongest = Math.max(longest, recentLongest * (1 - 0.1 / MEMORY_SAMPLES));
    if (early) {
      int bin = bin((queueBefore + sample.queue()) / 2);
      offered[bin] = keep * offered[bin] + sample.offeredPackets();
      dropped[bin] = keep * dropped[bin] + sample.dropped();
      droppingSamples[bin] = keep * droppingSamples[bin] + Math.min(1, sample.dropped());
    }
  }

  private void makeRoom() {
    if (offered.length == 0) {
      offered = new double[BINS];
      dropped = new double[BINS];
      droppingSamples = new double[BINS];
    }
  }

  /** Returns whether most drops happen before the buffer is full. */
  public boolean dropsEarly() {
    return earlyDrops > 0.5 * allDrops;
  }

  /** Returns the longest queue worth modelling. Early drops keep it far below the limit. */
  public double ceiling(double bufferPackets) {
    return dropsEarly() ? Math.min(bufferPackets, 2 * recentLongest + 8) : bufferPackets;
  }

  /** Returns the share of packets dropped at a queue length. */
  public double probability(double queue) {
    return share(dropped, queue);
  }

  /** Returns the runs of drops for each offered packet at a queue length. */
  public double runsPerPacket(double queue) {
    return share(droppingSamples, queue);
  }

  /** A length that was seldom seen takes its value from the shorter ones. */
  private double share(double[] counts, double queue) {
    double share = 0;
    for (int bin = 0; earlyDrops > 0 && bin <= bin(queue); bin++) {
      share = (counts[bin] + 20 * share) / (offered[bin] + 20);
    }
    return Math.min(1, share);
  }

  private static int bin(double queue) {
    return Math.min(BINS - 1, Math.getExponent((1 + queue) * (1 + queue)));
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    if (snapshot.list("offered", offered).length > 0) {
      makeRoom();
    }
    snapshot.array("offered", offered);
    snapshot.array("dropped", dropped);
    snapshot.array("dropping", droppingSamples);
    earlyDrops = snapshot.value("early", earlyDrops);
    allDrops = snapshot.value("all", allDrops);
    recentLongest = snapshot.value("longest", recentLongest);
  }
}
