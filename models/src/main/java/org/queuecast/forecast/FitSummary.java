package org.queuecast.forecast;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.queuecast.fit.FittedQueue;
import org.queuecast.fit.LinkFit;
import org.queuecast.fit.LoadLadder;
import org.queuecast.fit.Phases;
import org.queuecast.forecast.response.QueueingModel;
import org.queuecast.plan.Profile;

/** Puts what is fitted into the library's public records. */
final class FitSummary {
  private FitSummary() {}

  static Fit describe(QueueingModel model) {
    LinkFit link = model.link;
    Phases fitted = model.traffic.phases();
    IntToDoubleFunction burst =
        model.coarse()
            ? phase -> model.bursts.burstPackets(link)
            : new FittedQueue(fitted, link, model.drops)::burst;
    double[] belief = model.traffic.belief(fitted.count());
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
                        burst.applyAsDouble(i),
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
        model.drops.dropsEarly(),
        model.coarse());
  }

  static Profile profile(QueueingModel model) {
    LinkFit link = model.link;
    LoadLadder ladder = model.ladder;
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
                        model.coarse()
                            ? Math.max(0.5, model.bursts.burstPackets(link)) * packetBytes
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
}
