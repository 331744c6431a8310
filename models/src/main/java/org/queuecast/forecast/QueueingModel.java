package org.queuecast.forecast;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.BurstFit;
import org.queuecast.fit.DropFit;
import org.queuecast.fit.FittedQueue;
import org.queuecast.fit.LinkFit;
import org.queuecast.fit.LoadLadder;
import org.queuecast.fit.Phases;
import org.queuecast.fit.Snapshot;
import org.queuecast.fit.TrafficFit;
import org.queuecast.plan.Profile;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/**
 * All that is fitted for one queue, and the figures that follow from it.
 *
 * <p>Where samples show the queue move, the figures come from solved {@link Tables}. Where they are
 * too slow for that, or lack the queue, they come from the bursts that the discards imply.
 */
final class QueueingModel {
  /** Samples longer than this many drain times of the buffer cannot follow the queue. */
  private static final double SLOWEST_SAMPLE = 5;

  /** Three-point Gauss-Hermite quadrature. */
  private static final double[] NODES = {-Math.sqrt(3), 0, Math.sqrt(3)};

  private static final double[] NODE_WEIGHTS = {1 / 6.0, 2 / 3.0, 1 / 6.0};

  private static final double MOST_SAMPLES_BETWEEN_SOLVES = 512;

  /** An idle queue's fit hardly moves, so it is solved this many times more rarely. */
  private static final double IDLE_PATIENCE = 32;

  final LinkFit link;
  Budget budget = Budget.USUAL;
  @Nullable Boolean declaredManaged;
  private final TrafficFit traffic = new TrafficFit();
  private final DropFit drops = new DropFit();
  private final BurstFit bursts = new BurstFit();
  private final LoadLadder ladder = new LoadLadder();
  private final double[] horizons;
  private final Executor solver;

  private volatile @Nullable Tables tables;

  /** The queue that is being solved, or was last. Its phases must keep their meaning. */
  private @Nullable FittedQueue wanted;

  private volatile double wantedSince = Double.NaN;
  private double solvedAtSamples;
  private int solvedAtEpoch;
  private boolean offeredSinceSolve;
  private double queue = Double.NaN;
  private double sampleSeconds;
  private double roughness;
  private double lastRootLoad;

  QueueingModel(Link declared, double[] horizons, Executor solver) {
    link = new LinkFit(declared);
    this.horizons = horizons;
    this.solver = solver;
  }

  void observe(Sample sample, boolean afterGap) {
    double before = afterGap ? sample.queue() : queue;
    queue = sample.queue();
    sampleSeconds += (sample.duration() - sampleSeconds) * (sampleSeconds == 0 ? 1 : 0.02);
    offeredSinceSolve |= sample.offeredPackets() > 0;
    link.observe(sample, before);
    double buffer = link.bufferPackets();
    drops.observe(sample, before, buffer);
    ladder.observe(
        sample, link, drops.ceiling(buffer) * link.packetBytes() / link.bytesPerSecond());
    double rootLoad =
        Math.sqrt(Math.min(4, sample.offeredBytes() / (sample.duration() * link.bytesPerSecond())));
    roughness += ((rootLoad - lastRootLoad) * (rootLoad - lastRootLoad) / 2 - roughness) * 0.01;
    lastRootLoad = rootLoad;
    boolean coarse = coarse();
    if (coarse && sample.dropsCounted()) {
      bursts.observe(sample, link);
    }
    int pinned = wanted == null || coarse ? 0 : wanted.phases();
    boolean refitted = traffic.observe(sample, link, before / drops.ceiling(buffer), pinned);
    // Restored state has a fit but no tables yet.
    boolean unsolved = wanted == null && traffic.samples() > 0;
    if ((refitted || unsolved) && !coarse && stale()) {
      solve(sample.time());
    }
  }

  /** Returns whether the figures rest on inferred bursts. */
  boolean coarse() {
    return Double.isNaN(queue) || sampleSeconds > SLOWEST_SAMPLE * link.drainSeconds();
  }

  private boolean stale() {
    double since = traffic.samples() - solvedAtSamples;
    boolean due =
        wanted == null
            || traffic.epoch() != solvedAtEpoch
            || since
                >= Math.min(
                    MOST_SAMPLES_BETWEEN_SOLVES * (offeredSinceSolve ? 1 : IDLE_PATIENCE),
                    traffic.samples() / 8);
    return due && Double.isNaN(wantedSince);
  }

  private void solve(double time) {
    FittedQueue fitted = new FittedQueue(traffic.phases(), link, drops);
    solvedAtSamples = traffic.samples();
    solvedAtEpoch = traffic.epoch();
    offeredSinceSolve = false;
    wanted = fitted;
    wantedSince = time;
    solver.execute(
        () -> {
          try {
            tables = new Tables(fitted.calibrated(), horizons);
          } finally {
            wantedSince = Double.NaN;
          }
        });
  }

  /** Returns how long a solve has been waiting at this time. */
  double solverLag(double time) {
    double since = wantedSince;
    return Double.isNaN(since) ? 0 : time - since;
  }

  /** Returns the tables to forecast from, or null if the figures come from inferred bursts. */
  @Nullable Tables tables() {
    return coarse() ? null : tables;
  }

  /** Returns the mean load over a horizon that the phases alone expect. */
  double load(Tables solved, int horizon) {
    return solved.load(
        horizon, solved.queue.grid().place(queue), traffic.belief(solved.queue.phases()));
  }

  /**
   * Fills in the figures for a horizon.
   *
   * @param load the mean load expected over it
   * @param doubt the standard deviation of the square root of that mean
   */
  void forecast(@Nullable Tables solved, int horizon, double load, double doubt, Outcome into) {
    if (solved != null) {
      solved.forecast(
          horizon,
          solved.queue.grid().place(queue),
          traffic.belief(solved.queue.phases()),
          load,
          into);
      return;
    }
    double seconds = Math.min(horizons[horizon], sampleSeconds);
    double samples = horizons[horizon] / seconds;
    double scatter = Math.sqrt(roughness * (1 - 1 / samples));
    double centre = Math.sqrt(Math.max(0, load - doubt * doubt - scatter * scatter));
    double capacity = link.bytesPerSecond() / link.packetBytes() * horizons[horizon];
    into.lossProbability = 0;
    into.losses = 0;
    into.queueMean = 0;
    for (int outer = 0; outer < NODES.length; outer++) {
      double chance = 0;
      for (int inner = 0; inner < NODES.length; inner++) {
        double root = Math.max(0, centre + doubt * NODES[outer] + scatter * NODES[inner]);
        double weight = NODE_WEIGHTS[outer] * NODE_WEIGHTS[inner];
        chance += NODE_WEIGHTS[inner] * bursts.lossChance(root * root, seconds, link);
        into.losses += weight * bursts.lossRatio(root * root, link) * root * root * capacity;
        into.queueMean += weight * bursts.queueMean(root * root, link);
      }
      into.lossProbability -=
          NODE_WEIGHTS[outer] * Math.expm1(samples * Math.log1p(-Math.min(1, chance)));
    }
    into.queueP95 = bursts.queueP95(load, link);
    // Arrivals see the buffer full as often as they are lost.
    into.full = Math.min(1, into.losses / (load * capacity + 1e-9));
    into.stableFull = into.full;
  }

  double queue() {
    return queue;
  }

  /** Returns the share of the longest likely queue that is in use; 0 if that is not known. */
  double fill() {
    return Double.isNaN(queue) ? 0 : Math.min(2, queue / ceiling());
  }

  /** Returns whether the queue's length shows when the buffer is full. */
  boolean showsFull() {
    return !Double.isNaN(queue) && link.limitsPackets();
  }

  /** Returns 1 if the buffer is full now, and else 0. */
  double full() {
    return queue >= link.bufferPackets() - 0.5 ? 1 : 0;
  }

  /** Returns the longest queue that can be forecast. */
  double buffer() {
    return Double.isNaN(queue) ? link.bufferPackets() : Math.max(queue, link.bufferPackets());
  }

  /** Where no drops are counted, takes the bursts to be those that lose the budget at a load. */
  void assumeBursts(double kneeLoad) {
    bursts.assume(kneeLoad, budget.lossRatio(), link);
  }

  /** Returns the load of the last sample. */
  double latestLoad() {
    return lastRootLoad * lastRootLoad;
  }

  double secondsPerPacket() {
    return link.packetBytes() / link.bytesPerSecond();
  }

  /** Returns whether an AQM runs the queue: as declared, or else as its drops show. */
  boolean managed() {
    return declaredManaged == null ? drops.dropsEarly() : declaredManaged;
  }

  /**
   * Returns the chance of a congested step, from the model's figures for a horizon. A run of drops
   * is taken to be of exponential size, and must pass one step's budget.
   */
  double congestion(Outcome model, double horizon, double load) {
    double step = Math.max(budget.stepSeconds(), sampleSeconds);
    double allowed = budget.allowedLoss(managed()) * load * step / secondsPerPacket();
    double runs =
        Math.min(
            Math.max(1, horizon / step), -Math.log1p(-Math.min(0.999_999, model.lossProbability)));
    double lossy =
        model.losses > 0
            ? -Math.expm1(-Math.max(runs, 0) * Math.exp(-allowed * runs / model.losses))
            : 0;
    lossy =
        Math.max(
            lossy,
            model.lossProbability
                * Math.exp(-allowed * Math.max(1, horizon / step) / (model.losses + 1e-12)));
    double delay = model.queueMean * secondsPerPacket() / budget.delaySeconds();
    return Math.min(
        1,
        managed() && !Double.isNaN(queue)
            ? Math.max(lossy, 1 / (1 + Math.pow(delay + 1e-9, -4)))
            : lossy);
  }

  /** Returns the longest queue that is likely: the buffer, or less under early drops. */
  double ceiling() {
    return drops.ceiling(link.bufferPackets());
  }

  Fit describe() {
    Phases fitted = traffic.phases();
    FittedQueue chain = new FittedQueue(fitted, link, drops);
    double[] belief = traffic.belief(fitted.count());
    int all = Phases.overall();
    List<Integer> order =
        IntStream.range(0, fitted.count())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> fitted.bytesPerSecond(all, i)))
            .toList();
    List<Fit.Phase> phases =
        order.stream()
            .map(
                i ->
                    new Fit.Phase(
                        fitted.packetsPerSecond(all, i),
                        8 * fitted.bytesPerSecond(all, i),
                        coarse() ? bursts.burstPackets(link) : chain.burst(i),
                        fitted.share(i),
                        belief[i],
                        order.stream().map(j -> fitted.switching(all, i, j)).toList()))
            .toList();
    return new Fit(
        phases,
        8 * link.bytesPerSecond(),
        link.rateKnown(),
        link.bufferPackets(),
        link.bufferKnown(),
        link.packetBytes(),
        drops.dropsEarly(),
        coarse());
  }

  Profile profile() {
    int[] rungs = ladder.rungs();
    ToDoubleFunction<IntToDoubleFunction> total =
        rate ->
            Arrays.stream(rungs)
                .mapToDouble(rung -> ladder.seconds(rung) * rate.applyAsDouble(rung))
                .sum();
    double seconds = total.applyAsDouble(rung -> 1);
    double heavyBytes = total.applyAsDouble(rung -> Math.pow(ladder.bytesPerSecond(rung), 3));
    double heavyPackets =
        total.applyAsDouble(
            rung -> Math.pow(ladder.bytesPerSecond(rung), 2) * ladder.packetsPerSecond(rung));
    double packetBytes = heavyPackets > 0 ? heavyBytes / heavyPackets : link.packetBytes();
    List<Profile.Level> levels =
        Arrays.stream(rungs)
            .mapToObj(
                rung ->
                    new Profile.Level(
                        ladder.packetsPerSecond(rung),
                        8 * ladder.bytesPerSecond(rung),
                        // Slow samples hide their bursts, and no traffic is smoother than Poisson
                        // within them.
                        coarse()
                            ? Math.max(0.5, bursts.burstPackets(link)) * packetBytes
                            : ladder.byteVariance(rung) / (2 * ladder.bytesPerSecond(rung) + 1e-9),
                        ladder.seconds(rung) / seconds,
                        Arrays.stream(rungs).mapToObj(to -> ladder.switching(rung, to)).toList()))
            .toList();
    double dropped = Arrays.stream(rungs).mapToDouble(ladder::drops).sum();
    return new Profile(
        levels,
        packetBytes,
        dropped,
        dropped / Math.max(1, total.applyAsDouble(ladder::packetsPerSecond)));
  }

  void visit(Snapshot snapshot) {
    link.visit(snapshot.part("link"));
    traffic.visit(snapshot.part("traffic"));
    drops.visit(snapshot.part("drops"));
    ladder.visit(snapshot.part("ladder"));
    bursts.visit(snapshot.part("bursts"));
    sampleSeconds = snapshot.value("sampleSeconds", sampleSeconds);
    roughness = snapshot.value("roughness", roughness);
  }
}
