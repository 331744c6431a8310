package org.queuecast.agent.sample.packet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures flows in a fixed amount of memory. Each direction is a flow of its own.
 *
 * <p>A flow has a few places that it can take. A newcomer pushes out an idle flow if there is one,
 * and else the smallest, so a flood of one-packet flows only churns among itself.
 */
public final class FlowTable {
  private static final int SLOTS = 1 << 15;
  private static final int WAYS = 4;
  private static final double IDLE_SECONDS = 15;

  /** A longer pause is not time spent sending. */
  private static final double PAUSE_SECONDS = 1;

  private static final double WINDOW_SECONDS = 0.1;
  private static final int FLOW_PACKETS = 3;
  private static final int BULK_PACKETS = 20;

  /** Handshake times are counted in eighths of an octave, from a microsecond up. */
  private static final int ROUND_TRIP_BINS = 8 * 23;

  private final long[] keys = new long[SLOTS];
  private final int[] packets = new int[SLOTS];
  private final int[] nextSequence = new int[SLOTS];
  private final boolean[] afterSyn = new boolean[SLOTS];
  private final boolean[] sequenced = new boolean[SLOTS];
  private final double[] lastSeen = new double[SLOTS];
  private final double[] windowStart = new double[SLOTS];
  private final float[] windowBytes = new float[SLOTS];

  private final double[] classPackets = new double[64];
  private final double[] classBytes = new double[64];
  private final double[] classFlows = new double[64];
  private final double[] classActiveSeconds = new double[64];
  private final double[] classWindowBytes = new double[64];
  private final double[] classWeightedRate = new double[64];
  private final double[] roundTrips = new double[ROUND_TRIP_BINS];
  private double tcpBytes;
  private double bulkSeconds;
  private double retransmissions;
  private double since;

  /** Counts a packet seen at a time, in seconds from 0. */
  public void add(double now, Packet packet) {
    classPackets[packet.dscp]++;
    classBytes[packet.dscp] += packet.bytes;
    if (packet.flow == 0) {
      return;
    }
    int slot = find(packet.flow, now);
    double pause = now - lastSeen[slot];
    lastSeen[slot] = now;
    packets[slot] = Math.min(packets[slot] + 1, 1 << 30);
    classFlows[packet.dscp] += packets[slot] == FLOW_PACKETS ? 1 : 0;
    classActiveSeconds[packet.dscp] += pause < PAUSE_SECONDS ? pause : 0;
    if (now - windowStart[slot] >= WINDOW_SECONDS) {
      double seconds =
          Math.min(now - windowStart[slot], pause < PAUSE_SECONDS ? PAUSE_SECONDS : WINDOW_SECONDS);
      classWindowBytes[packet.dscp] += windowBytes[slot];
      classWeightedRate[packet.dscp] += windowBytes[slot] * 8.0 * windowBytes[slot] / seconds;
      windowStart[slot] = now;
      windowBytes[slot] = 0;
    }
    windowBytes[slot] += (float) packet.bytes;
    if (packet.tcp) {
      addTcp(slot, pause, packet);
    }
  }

  private void addTcp(int slot, double pause, Packet packet) {
    tcpBytes += packet.bytes;
    // A sender's next packet after its SYN waits for the other side: one round trip, wherever we
    // listen.
    if (afterSyn[slot] && !packet.syn) {
      roundTrips[
          (int)
              Math.max(
                  0,
                  Math.min(ROUND_TRIP_BINS - 1, 8 * Math.log(pause * 1e6 + 1e-9) / Math.log(2)))]++;
    }
    afterSyn[slot] = packet.syn;
    sequenced[slot] &= !packet.syn;
    // One byte may be a keep-alive.
    if (packet.payloadBytes <= 1) {
      return;
    }
    int end = packet.sequence + packet.payloadBytes;
    if (sequenced[slot] && end - nextSequence[slot] <= 0) {
      retransmissions++;
    } else {
      nextSequence[slot] = end;
    }
    sequenced[slot] = true;
    bulkSeconds += packets[slot] > BULK_PACKETS && pause < PAUSE_SECONDS ? pause : 0;
  }

  private int find(long key, double now) {
    int first = (int) ((key * 0x9e3779b97f4a7c15L) >>> 40) & (SLOTS - WAYS);
    int victim = first;
    for (int slot = first; slot < first + WAYS; slot++) {
      if (keys[slot] == key && now - lastSeen[slot] < IDLE_SECONDS) {
        return slot;
      }
      if (claim(slot, now) < claim(victim, now)) {
        victim = slot;
      }
    }
    keys[victim] = key;
    packets[victim] = 0;
    afterSyn[victim] = false;
    sequenced[victim] = false;
    lastSeen[victim] = now;
    windowStart[victim] = now;
    windowBytes[victim] = 0;
    return victim;
  }

  private int claim(int slot, double now) {
    return now - lastSeen[slot] < IDLE_SECONDS ? packets[slot] : 0;
  }

  /** Halves the weight of all that was seen until now. */
  public void fade(double now) {
    for (double[] counts :
        List.of(
            classPackets,
            classBytes,
            classFlows,
            classActiveSeconds,
            classWindowBytes,
            classWeightedRate,
            roundTrips)) {
      Arrays.setAll(counts, k -> counts[k] / 2);
    }
    tcpBytes /= 2;
    bulkSeconds /= 2;
    retransmissions /= 2;
    since = (since + now) / 2;
  }

  /** Returns the summary up to a time. */
  public FlowSummary summary(double now) {
    double seconds = Math.max(now - since, 1e-3);
    double allPackets = Arrays.stream(classPackets).sum();
    List<FlowSummary.DscpClass> classes =
        IntStream.range(0, 64)
            .filter(c -> classPackets[c] >= 0.5)
            .mapToObj(
                c ->
                    new FlowSummary.DscpClass(
                        c,
                        classPackets[c] / allPackets,
                        8 * classBytes[c] / seconds,
                        classFlows[c] / seconds,
                        classActiveSeconds[c] / seconds,
                        classWindowBytes[c] > 0 ? classWeightedRate[c] / classWindowBytes[c] : 0))
            .toList();
    return new FlowSummary(
        seconds,
        classes,
        tcpBytes / Math.max(1, Arrays.stream(classBytes).sum()),
        bulkSeconds / seconds,
        medianRoundTrip(),
        tcpBytes > 0 ? retransmissions / seconds : Double.NaN);
  }

  private double medianRoundTrip() {
    double left = Arrays.stream(roundTrips).sum() / 2;
    for (int bin = 0; left > 0 && bin < ROUND_TRIP_BINS; bin++) {
      left -= roundTrips[bin];
      if (left <= 0) {
        return 1e-6 * Math.pow(2, (bin + 0.5) / 8);
      }
    }
    return Double.NaN;
  }
}
