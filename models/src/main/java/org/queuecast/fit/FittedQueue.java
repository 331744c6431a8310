package org.queuecast.fit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.queuecast.solver.LevelChain;
import org.queuecast.solver.LevelGrid;
import org.queuecast.solver.LevelRates;
import org.queuecast.solver.Reward;
import org.queuecast.solver.SteadySolver;

/**
 * The fitted traffic at a link, as a level chain on a coarse grid. Immutable.
 *
 * <p>Within a phase the queue is M/M/1 in bursts. The burst size comes from the measured variance:
 * it is 1 for Poisson packets of exponential size, and ½ for packets of one size.
 */
public final class FittedQueue implements LevelChain {
  private static final int STEPS = 20;

  /**
   * The drops, and the runs of them, that the model is trusted for before measurements scale it.
   */
  private static final double TRUSTED_DROPS = 300;

  private static final double TRUSTED_RUNS = 5;

  /** A tilt moves no phase further than this many standard deviations would. */
  private static final double FARTHEST_PHASE = 1.7;

  private final Phases traffic;
  private final LevelGrid grid;
  private final double linkBytesPerSecond;
  private final double queuedPacketBytes;
  private final double[] earlyDrop;
  private final double[] earlyRuns;
  private final double[] lossScale;
  private final double[] runScale;
  private final double[] favour;

  /** Copies what the fits know now. */
  public FittedQueue(Phases traffic, LinkFit link, DropFit drops) {
    this.traffic = traffic;
    linkBytesPerSecond = link.bytesPerSecond();
    // The packets in a long queue come from the heavy phases.
    double bytes = traffic.mean(i -> Math.pow(bytesPerSecond(i), 3));
    double packets =
        traffic.mean(
            i -> Math.pow(bytesPerSecond(i), 2) * traffic.packetsPerSecond(Phases.overall(), i));
    queuedPacketBytes = bytes > 1e-6 && packets > 1e-9 ? bytes / packets : link.packetBytes();
    grid = new LevelGrid((int) Math.round(drops.ceiling(link.bufferPackets())), STEPS);
    earlyDrop =
        IntStream.range(0, grid.levels())
            .mapToDouble(k -> drops.probability(grid.length(k)))
            .toArray();
    earlyRuns =
        IntStream.range(0, grid.levels())
            .mapToDouble(k -> drops.runsPerPacket(grid.length(k)))
            .toArray();
    lossScale = byPhase(i -> 1);
    runScale = lossScale;
    favour = lossScale;
  }

  private FittedQueue(FittedQueue base, double[] lossScale, double[] runScale, double[] favour) {
    traffic = base.traffic;
    grid = base.grid;
    linkBytesPerSecond = base.linkBytesPerSecond;
    queuedPacketBytes = base.queuedPacketBytes;
    earlyDrop = base.earlyDrop;
    earlyRuns = base.earlyRuns;
    this.lossScale = lossScale;
    this.runScale = runScale;
    this.favour = favour;
  }

  /**
   * Returns this queue with each phase's losses scaled to those measured in it. That takes in what
   * the walk cannot know: senders that back off, and an AQM that remembers.
   */
  public FittedQueue calibrated() {
    double[][] steady = SteadySolver.solve(this);
    double[] losses = byPhase(i -> expected(steady, i, this::lossRate));
    double[] runs = byPhase(i -> expected(steady, i, this::earlyRunRate));
    double overall =
        (Arrays.stream(byPhase(traffic::drops)).sum() + TRUSTED_DROPS)
            / (Arrays.stream(losses).sum() + TRUSTED_DROPS);
    return new FittedQueue(
        this,
        byPhase(i -> (traffic.drops(i) + overall * TRUSTED_DROPS) / (losses[i] + TRUSTED_DROPS)),
        byPhase(
            i ->
                Math.min(
                    1.5,
                    (traffic.droppingSamples(i) + 0.1 * TRUSTED_RUNS)
                        / (runs[i] + 0.1 * TRUSTED_RUNS))),
        favour);
  }

  /** Returns a rate's total over the time that the fit remembers of a phase. */
  private double expected(double[][] steady, int phase, Reward rate) {
    double share = Arrays.stream(steady).mapToDouble(level -> level[phase]).sum();
    double mean =
        IntStream.range(0, levels())
            .mapToDouble(level -> steady[level][phase] * rate.at(level, phase))
            .sum();
    return share > 0 && Double.isFinite(mean) ? mean / share * traffic.seconds(phase) : 0;
  }

  /**
   * Returns this queue at another load level: a positive tilt favours moves into heavier phases.
   */
  public FittedQueue tilted(double tilt) {
    double mean = traffic.mean(this::bytesPerSecond);
    double deviation = Math.sqrt(traffic.mean(i -> Math.pow(bytesPerSecond(i) - mean, 2))) + 1e-9;
    IntToDoubleFunction place =
        i ->
            Math.max(
                -FARTHEST_PHASE, Math.min(FARTHEST_PHASE, (bytesPerSecond(i) - mean) / deviation));
    return new FittedQueue(
        this, lossScale, runScale, byPhase(i -> Math.exp(tilt * place.applyAsDouble(i) / 2)));
  }

  /** Returns the queue lengths that the levels stand for. */
  public LevelGrid grid() {
    return grid;
  }

  @Override
  public int levels() {
    return grid.levels();
  }

  @Override
  public int phases() {
    return traffic.count();
  }

  @Override
  public void fill(int level, LevelRates rates) {
    int phases = phases();
    for (int i = 0; i < phases; i++) {
      double bytes = packetBytes(level, i);
      grid.fill(
          rates,
          level,
          i,
          admitted(level, i),
          linkBytesPerSecond / bytes,
          burst(zone(level), i, bytes));
      rates.losing[i] = overflowRate(level, i) + runScale[i] * earlyRunRate(level, i);
      for (int j = 0; j < phases; j++) {
        rates.local[i * phases + j] = traffic.switching(zone(level), i, j) * favour[j] / favour[i];
      }
    }
  }

  /** Returns the packets lost per second in a state. */
  public double lossRate(int level, int phase) {
    return lossScale[phase]
        * (overflowRate(level, phase)
            + earlyDrop[level] * traffic.packetsPerSecond(zone(level), phase));
  }

  /** Returns the share of the time in a state for which the buffer has no room. */
  public double fullShare(int level, int phase) {
    return full(level) ? Math.min(1, lossScale[phase]) : 0;
  }

  /** Returns the offered load in a state, as a share of the link. */
  public double load(int level, int phase) {
    return traffic.bytesPerSecond(zone(level), phase) / linkBytesPerSecond;
  }

  /** Returns a phase's burst size in packets, over all zones. */
  public double burst(int phase) {
    return Math.max(LevelGrid.LEAST_BURST, burst(Phases.overall(), phase, queuedPacketBytes));
  }

  private double burst(int zone, int phase, double packetBytes) {
    double bytes = Math.max(traffic.bytesPerSecond(zone, phase), 1e-9);
    return traffic.byteVariance(zone, phase) / (2 * bytes * packetBytes);
  }

  private double overflowRate(int level, int phase) {
    return full(level)
        ? admitted(level, phase) * linkBytesPerSecond / packetBytes(level, phase)
        : 0;
  }

  private double earlyRunRate(int level, int phase) {
    return earlyRuns[level] * traffic.packetsPerSecond(zone(level), phase);
  }

  private double admitted(int level, int phase) {
    return load(level, phase) * (1 - earlyDrop[level]);
  }

  /**
   * A growing queue fills with the phase's own packets; a shrinking one sends those that it holds.
   */
  private double packetBytes(int level, int phase) {
    double packets = traffic.packetsPerSecond(zone(level), phase);
    return load(level, phase) > 1 && packets > 0
        ? traffic.bytesPerSecond(zone(level), phase) / packets
        : queuedPacketBytes;
  }

  private double bytesPerSecond(int phase) {
    return traffic.bytesPerSecond(Phases.overall(), phase);
  }

  private boolean full(int level) {
    return level == levels() - 1;
  }

  private int zone(int level) {
    return Phases.zone(grid.length(level) / (double) grid.length(levels() - 1));
  }

  private double[] byPhase(IntToDoubleFunction value) {
    return IntStream.range(0, traffic.count()).mapToDouble(value).toArray();
  }
}
