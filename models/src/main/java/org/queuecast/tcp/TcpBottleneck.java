package org.queuecast.tcp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.queuecast.queue.DropCurve;
import org.queuecast.solver.Require;

/**
 * TCP Reno and UDP sources that share one link, over time.
 *
 * <p>A slot is the time to send one packet (eq. 25, with β = 1). Each source sends in a slot with a
 * chance that follows from its window, and the windows follow the queue's loss and delay.
 *
 * @param linkMbps the bottleneck's rate, in Mbit/s
 * @param buffer its buffer, in packets
 * @param packetBytes the size of every packet
 * @param aqm the chance of an early drop
 * @param sources the senders
 */
public record TcpBottleneck(
    double linkMbps, int buffer, int packetBytes, DropCurve aqm, List<Source> sources) {
  /** Windows move this many times in the shortest round trip. */
  private static final int UPDATES_PER_ROUND = 8;

  private static final int INITIAL_WINDOW = 2;

  /**
   * A group of equal senders.
   *
   * @param count how many
   * @param mbps the rate of each one's access link, or for UDP its sending rate
   * @param roundTripMs the round trip without queueing and sending times; 0 for UDP
   * @param maxWindow the largest window in packets; 0 for UDP
   * @param startSeconds when they start
   * @param stopSeconds when they stop
   */
  public record Source(
      int count,
      double mbps,
      double roundTripMs,
      int maxWindow,
      double startSeconds,
      double stopSeconds) {
    /** Checks the source. */
    public Source {
      Require.between("count", count, 1, 100_000);
      Require.positive("mbps", mbps);
      Require.between("max_window", maxWindow, 0, 4096);
      if (maxWindow > 0) {
        Require.positive("rtt_ms", roundTripMs);
      }
      Require.that(
          Require.nonNegative("start", startSeconds) < stopSeconds, "stop must be after start");
    }

    /** Returns Reno senders that never stop. */
    public static Source reno(int count, double accessMbps, double roundTripMs, int maxWindow) {
      return new Source(
          count,
          accessMbps,
          roundTripMs,
          Require.between("max_window", maxWindow, 1, 4096),
          0,
          Double.POSITIVE_INFINITY);
    }

    /** Returns a UDP sender that never stops. */
    public static Source udp(double mbps) {
      return new Source(1, mbps, 0, 0, 0, Double.POSITIVE_INFINITY);
    }

    /** Returns these senders, active only between two times. */
    public Source between(double start, double stop) {
      return new Source(count, mbps, roundTripMs, maxWindow, start, stop);
    }
  }

  /**
   * The means over one stretch of time.
   *
   * @param seconds the end of the stretch
   * @param meanQueue packets in the queue
   * @param throughputMbps what the link sent
   * @param delayMs the time from arrival to departure
   * @param offeredPackets the packets offered
   * @param droppedPackets the packets dropped
   */
  public record Period(
      double seconds,
      double meanQueue,
      double throughputMbps,
      double delayMs,
      double offeredPackets,
      double droppedPackets) {
    /** Returns the share of offered packets that were dropped. */
    public double dropRatio() {
      return offeredPackets > 0 ? droppedPackets / offeredPackets : 0;
    }

    /** Returns the means over consecutive periods of equal length. */
    public static Period over(List<Period> periods) {
      ToDoubleFunction<ToDoubleFunction<Period>> sum =
          figure -> periods.stream().mapToDouble(figure).sum();
      double throughput = sum.applyAsDouble(Period::throughputMbps);
      double delay =
          throughput > 0
              ? sum.applyAsDouble(period -> period.delayMs * period.throughputMbps) / throughput
              : 0;
      return new Period(
          periods.get(periods.size() - 1).seconds,
          sum.applyAsDouble(Period::meanQueue) / periods.size(),
          throughput / periods.size(),
          delay,
          sum.applyAsDouble(Period::offeredPackets),
          sum.applyAsDouble(Period::droppedPackets));
    }
  }

  /** Checks the link. */
  public TcpBottleneck {
    Require.positive("link_mbps", linkMbps);
    Require.between("buffer", buffer, 1, 1_000_000);
    Require.between("packet_bytes", packetBytes, 1, 65_535);
    Require.between("sources: their number", sources.size(), 1, 1000);
    sources = List.copyOf(sources);
  }

  /** Runs from an empty queue, and returns the means over each of so many equal periods. */
  public List<Period> run(double seconds, int periods) {
    double slot = packetBytes * 8 / (linkMbps * 1e6);
    long slots = Math.round(Require.positive("seconds", seconds) / slot);
    Require.between("periods", periods, 1, (int) Math.max(1, Math.min(100_000, slots)));
    double shortest =
        sources.stream()
                .filter(source -> source.maxWindow() > 0)
                .mapToDouble(Source::roundTripMs)
                .min()
                .orElse(slot * 1000)
            / 1000;
    int stride = (int) Math.max(1, shortest / UPDATES_PER_ROUND / slot);
    double senders = sources.stream().mapToDouble(Source::count).sum();
    Require.solvable(
        "seconds × packets a second × (buffer + sources)", slots * (buffer + senders), 5e8);
    List<RenoWindow> windows =
        sources.stream()
            .map(source -> new RenoWindow(INITIAL_WINDOW, Math.max(1, source.maxWindow())))
            .toList();
    Require.solvable(
        "seconds / rtt_ms × the sources' window states",
        (double) slots / stride * windows.stream().mapToInt(RenoWindow::size).sum(),
        5e8);

    SlottedQueue queue = new SlottedQueue(buffer, 1, aqm);
    List<Period> result = new ArrayList<>();
    double loss = 0;
    long at = 0;
    for (int period = 1; period <= periods; period++) {
      long begin = at;
      long end = Math.max(at + 1, slots * period / periods);
      double offered = queue.meanOffered();
      double lost = queue.meanLosses();
      double sent = queue.meanSent();
      double queueSlots = 0;
      while (at < end) {
        long length = Math.min(stride, end - at);
        double[] chances = offer(windows, at * slot, length * slot, slot, queue.meanQueue(), loss);
        double offeredBefore = queue.meanOffered();
        double lostBefore = queue.meanLosses();
        for (long k = 0; k < length; k++) {
          queue.step(chances);
          queueSlots += queue.meanQueue();
        }
        loss =
            (queue.meanLosses() - lostBefore)
                / Math.max(1e-12, queue.meanOffered() - offeredBefore);
        at += length;
      }
      double sentNow = queue.meanSent() - sent;
      result.add(
          new Period(
              end * slot,
              queueSlots / (end - begin),
              linkMbps * sentNow / (end - begin),
              sentNow > 0 ? 1000 * slot * queueSlots / sentNow : 0,
              queue.meanOffered() - offered,
              queue.meanLosses() - lost));
    }
    return result;
  }

  /** Moves the windows on, and returns each sender's chance of a packet in a slot. */
  private double[] offer(
      List<RenoWindow> windows,
      double now,
      double seconds,
      double slot,
      double queue,
      double loss) {
    DoubleStream.Builder chances = DoubleStream.builder();
    for (int k = 0; k < sources.size(); k++) {
      Source source = sources.get(k);
      if (now < source.startSeconds() || now >= source.stopSeconds()) {
        continue;
      }
      double packetSeconds = packetBytes * 8 / (source.mbps() * 1e6);
      double perSlot = slot / packetSeconds;
      if (source.maxWindow() > 0) {
        double roundTrip = source.roundTripMs() / 1000 + packetSeconds + Math.max(1, queue) * slot;
        perSlot = slot * windows.get(k).packetsPerSecond(roundTrip, packetSeconds);
        windows.get(k).advance(seconds, loss, roundTrip, packetSeconds);
      }
      // A sender faster than the link counts as several.
      int parts = (int) Math.ceil(perSlot);
      for (int n = 0; n < source.count() * parts; n++) {
        chances.add(perSlot / parts);
      }
    }
    return chances.build().toArray();
  }
}
