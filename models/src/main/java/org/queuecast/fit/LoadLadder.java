package org.queuecast.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.queuecast.sample.Sample;

/**
 * The load as a chain on fixed rungs, for planning.
 *
 * <p>A forecast needs a few phases that can be told apart now. A plan needs the whole distribution,
 * since a faster link is overloaded only by peaks that those phases lump together. So the load over
 * each window of a buffer's drain time is put on a rung, and the moves between rungs are counted.
 */
public final class LoadLadder {
  /** The bounds of the rungs, as shares of the link. */
  private static final double[] EDGES = {
    0.04, 0.1, 0.2, 0.33, 0.5, 0.66, 0.8, 0.93, 1.07, 1.22, 1.4, 1.65, 2, 2.7, 4
  };

  private static final int RUNGS = EDGES.length + 1;

  /** All counts are halved whenever they hold this many windows. */
  private static final double MEMORY_WINDOWS = 100_000;

  // The sums of a rung, or of the open window.
  private static final int SAMPLES = 0;
  private static final int SECONDS = 1;
  private static final int PACKETS = 2;
  private static final int BYTES = 3;
  private static final int SQUARES = 4;
  private static final int DROPS = 5;
  private static final int SUMS = 6;

  private final double[] open = new double[SUMS];

  /** The rungs up to the highest that has been reached, which are all that take memory. */
  private int reached;

  private double[] sums = {};
  private float[] moves = {};
  private double windows;
  private int first = -1;
  private int last = -1;

  /** Takes a sample. */
  public void observe(Sample sample, LinkFit link, double drainSeconds) {
    open[SAMPLES]++;
    open[SECONDS] += sample.duration();
    open[PACKETS] += sample.offeredPackets();
    open[BYTES] += sample.offeredBytes();
    open[SQUARES] += sample.offeredBytes() * sample.offeredBytes() / sample.duration();
    open[DROPS] += sample.dropped();
    if (open[SECONDS] < Math.min(1, drainSeconds)) {
      return;
    }
    int rung =
        Math.abs(
            Arrays.binarySearch(EDGES, open[BYTES] / open[SECONDS] / link.bytesPerSecond()) + 1);
    if (rung >= reached) {
      resize(rung + 1);
    }
    for (int k = 0; k < SUMS; k++) {
      sums[rung * SUMS + k] += open[k];
      open[k] = 0;
    }
    if (last >= 0) {
      moves[last * reached + rung]++;
    }
    first = first < 0 ? rung : first;
    last = rung;
    if (++windows >= MEMORY_WINDOWS) {
      windows /= 2;
      Arrays.setAll(sums, k -> sums[k] > 1e-3 ? sums[k] / 2 : sums[k]);
      for (int k = 0; k < moves.length; k++) {
        moves[k] = moves[k] > 1e-3 ? moves[k] / 2 : 0;
      }
    }
  }

  private void resize(int rungs) {
    sums = Arrays.copyOf(sums, rungs * SUMS);
    moves = square(moves, reached, rungs);
    reached = rungs;
  }

  /** Returns a square matrix cut or padded to another size. */
  private static float[] square(float[] matrix, int size, int to) {
    float[] resized = new float[to * to];
    for (int row = 0; row < Math.min(size, to); row++) {
      System.arraycopy(matrix, row * size, resized, row * to, Math.min(size, to));
    }
    return resized;
  }

  /** Returns the rungs that have been seen, from light to heavy. */
  public int[] rungs() {
    return IntStream.range(0, reached).filter(rung -> sums[rung * SUMS + SECONDS] > 0).toArray();
  }

  private double sum(int rung, int which) {
    return rung < reached ? sums[rung * SUMS + which] : 0;
  }

  /** Returns the time on a rung. */
  public double seconds(int rung) {
    return sum(rung, SECONDS);
  }

  /** Returns a rung's packet rate. */
  public double packetsPerSecond(int rung) {
    return sum(rung, PACKETS) / seconds(rung);
  }

  /** Returns a rung's byte rate. */
  public double bytesPerSecond(int rung) {
    return sum(rung, BYTES) / seconds(rung);
  }

  /** Returns the variance of a second's bytes on a rung. */
  public double byteVariance(int rung) {
    return Math.max(0, sum(rung, SQUARES) - sum(rung, BYTES) * bytesPerSecond(rung))
        / sum(rung, SAMPLES);
  }

  /** Returns the packets dropped on a rung. */
  public double drops(int rung) {
    return sum(rung, DROPS);
  }

  /**
   * Returns the rate of moving between two rungs. A move from the last window back to the first
   * closes the path, so that the chain spends the measured share of time on each rung.
   */
  public double switching(int from, int to) {
    return from == to
        ? 0
        : ((Math.max(from, to) < reached ? moves[from * reached + to] : 0)
                + (from == last && to == first ? 1 : 1e-9))
            / seconds(from);
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    double[] allSums = Arrays.copyOf(sums, (RUNGS + 1) * SUMS);
    System.arraycopy(open, 0, allSums, RUNGS * SUMS, SUMS);
    float[] allMoves = square(moves, reached, RUNGS);
    snapshot.array("sums", allSums);
    snapshot.array("moves", allMoves);
    if (snapshot.restoring()) {
      System.arraycopy(allSums, RUNGS * SUMS, open, 0, SUMS);
      sums = allSums;
      moves = allMoves;
      reached = RUNGS;
      resize(Arrays.stream(rungs()).max().orElse(-1) + 1);
    }
    windows = snapshot.value("windows", windows);
    first = (int) snapshot.value("first", first);
    last = (int) snapshot.value("last", last);
  }
}
