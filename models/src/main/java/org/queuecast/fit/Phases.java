package org.queuecast.fit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.queuecast.solver.Gth;

/**
 * The fitted phases at one moment, as rates per second. Immutable, so a solver thread may read it.
 */
public final class Phases {
  private final int count;
  private final double sampleSeconds;

  /** By zone and phase; the zone after the last holds the values over all zones. */
  private final double[][] packetsPerSecond;

  private final double[][] bytesPerSecond;
  private final double[][] byteVariance;
  private final double[][] switching;
  private final double[] shares;
  private final double[] seconds;
  private final double[] drops;
  private final double[] droppingSamples;

  Phases(PhaseModel model) {
    count = model.phases;
    packetsPerSecond = new double[Block.ZONES + 1][count];
    bytesPerSecond = new double[Block.ZONES + 1][count];
    byteVariance = new double[Block.ZONES + 1][count];
    switching = new double[Block.ZONES + 1][count * count];
    seconds = totals(model, PhaseModel.SECONDS);
    drops = totals(model, PhaseModel.DROPS);
    droppingSamples = totals(model, PhaseModel.DROPPING);
    double samples = Arrays.stream(totals(model, PhaseModel.SAMPLES)).sum();
    sampleSeconds = samples > 0 ? Arrays.stream(seconds).sum() / samples : 1;
    for (int zone = 0; zone <= Block.ZONES; zone++) {
      for (int i = 0; i < count; i++) {
        read(model, zone, i);
      }
    }
    shares = Gth.stationary(DMatrixRMaj.wrap(count, count, switching[Block.ZONES]));
  }

  private static double[] totals(PhaseModel model, int which) {
    return IntStream.range(0, model.phases).mapToDouble(i -> model.total(i, which)).toArray();
  }

  private void read(PhaseModel model, int zone, int i) {
    boolean overall = zone == Block.ZONES;
    double samples = Math.max(model.total(i, PhaseModel.SAMPLES), 1e-300);
    IntToDoubleFunction mean =
        which -> overall ? model.total(i, which) / samples : model.mean(zone, i, which);
    double length = Math.max(mean.applyAsDouble(PhaseModel.SECONDS), 1e-12);
    double bytes = mean.applyAsDouble(PhaseModel.BYTES);
    packetsPerSecond[zone][i] = mean.applyAsDouble(PhaseModel.PACKETS) / length;
    bytesPerSecond[zone][i] = bytes / length;
    byteVariance[zone][i] =
        Math.max(0, mean.applyAsDouble(PhaseModel.SQUARES) - bytes * bytes / length);
    double moves = IntStream.range(0, count).mapToDouble(j -> model.switches(i, j)).sum();
    for (int j = 0; j < count; j++) {
      if (j != i) {
        switching[zone][i * count + j] =
            (overall ? model.switches(i, j) / moves : model.transition(zone, i, j)) / sampleSeconds;
      }
    }
  }

  /** Returns the zone that stands for all zones together. */
  public static int overall() {
    return Block.ZONES;
  }

  /** Returns the zone of a buffer that is this full. */
  public static int zone(double fill) {
    return Block.zoneOf(fill);
  }

  /** Returns the time in a phase that the fit remembers. */
  double seconds(int phase) {
    return seconds[phase];
  }

  /** Returns the drops that were measured in that time. */
  double drops(int phase) {
    return drops[phase];
  }

  /** Returns the samples in that time that had drops. */
  double droppingSamples(int phase) {
    return droppingSamples[phase];
  }

  /** Returns the number of phases. */
  public int count() {
    return count;
  }

  /** Returns the long-run share of time in a phase. */
  public double share(int phase) {
    return shares[phase];
  }

  /** Returns a phase's packet rate. */
  public double packetsPerSecond(int zone, int phase) {
    return packetsPerSecond[zone][phase];
  }

  /** Returns a phase's byte rate. */
  public double bytesPerSecond(int zone, int phase) {
    return bytesPerSecond[zone][phase];
  }

  /** Returns the variance of a second's bytes within a phase. */
  public double byteVariance(int zone, int phase) {
    return byteVariance[zone][phase];
  }

  /** Returns the rate of switching between two phases; 0 from a phase to itself. */
  public double switching(int zone, int from, int to) {
    return switching[zone][from * count + to];
  }

  /** Returns the long-run mean of a value that depends on the phase. */
  public double mean(IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(i -> shares[i] * value.applyAsDouble(i)).sum();
  }
}
