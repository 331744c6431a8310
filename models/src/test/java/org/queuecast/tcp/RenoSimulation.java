package org.queuecast.tcp;

import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;

/**
 * A packet-level simulation of Reno with sequence numbers, duplicate acknowledgements and RFC
 * 6298's timer.
 */
final class RenoSimulation {
  private record Event(double time, Runnable action) {}

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::time));
  private final TcpBottleneck link;
  private final Random random;
  private final double slot;
  private double now;
  private double free;
  private int queue;
  private double queueSeconds;
  private double offered;
  private double dropped;

  RenoSimulation(TcpBottleneck link, Random random) {
    this.link = link;
    this.random = random;
    slot = link.packetBytes() * 8e-6 / link.linkMbps();
  }

  /** Returns the mean queue, the throughput and the drop ratio. */
  double[] run(double seconds) {
    for (TcpBottleneck.Source source : link.sources()) {
      double gap = link.packetBytes() * 8e-6 / source.mbps();
      at(
          random.nextDouble(),
          source.maxWindow() == 0 ? () -> udp(gap) : new Sender(source, gap)::send);
    }
    while (events.element().time < seconds) {
      Event event = events.remove();
      queueSeconds += queue * (event.time - now);
      now = event.time;
      event.action.run();
    }
    return new double[] {
      queueSeconds / now, (offered - dropped) * slot / now * link.linkMbps(), dropped / offered
    };
  }

  private void at(double time, Runnable action) {
    events.add(new Event(time, action));
  }

  private void udp(double gap) {
    offer(() -> {});
    at(now + gap * (0.5 + random.nextDouble()), () -> udp(gap));
  }

  private void offer(Runnable delivered) {
    offered++;
    if (queue >= link.buffer()) {
      dropped++;
      return;
    }
    queue++;
    free = Math.max(free, now) + slot;
    at(
        free,
        () -> {
          queue--;
          delivered.run();
        });
  }

  private final class Sender {
    private final TcpBottleneck.Source source;
    private final double gap;
    private final BitSet received = new BitSet();
    private double window = 2;
    private double threshold;
    private int next;
    private int acknowledged;
    private int duplicates;
    private double accessFree;
    private double smoothed = Double.NaN;
    private double deviation;
    private int backoff = 1;
    private int timer;

    Sender(TcpBottleneck.Source source, double gap) {
      this.source = source;
      this.gap = gap;
      threshold = source.maxWindow();
    }

    void send() {
      if (next == acknowledged) {
        restartTimer();
      }
      double inflation = duplicates >= 3 ? duplicates : 0;
      while (next < acknowledged + (int) Math.min(source.maxWindow(), window + inflation)) {
        transmit(next++);
      }
    }

    void transmit(int sequence) {
      double sentAt = now;
      accessFree = Math.max(accessFree, now) + gap;
      // The jitter keeps senders from locking onto the link's departures.
      at(
          accessFree + random.nextDouble() * slot,
          () ->
              offer(
                  () -> {
                    received.set(sequence);
                    int wanted = received.nextClearBit(0);
                    at(now + source.roundTripMs() / 1000, () -> acknowledge(wanted, now - sentAt));
                  }));
    }

    void acknowledge(int wanted, double roundTrip) {
      if (wanted > acknowledged) {
        deviation =
            Double.isNaN(smoothed)
                ? roundTrip / 2
                : 0.75 * deviation + 0.25 * Math.abs(smoothed - roundTrip);
        smoothed = Double.isNaN(smoothed) ? roundTrip : 0.875 * smoothed + 0.125 * roundTrip;
        window += duplicates >= 3 ? 0 : window < threshold ? 1 : 1 / window;
        acknowledged = wanted;
        next = Math.max(next, wanted);
        duplicates = 0;
        backoff = 1;
        restartTimer();
      } else if (++duplicates == 3) {
        threshold = Math.max(2, window / 2);
        window = threshold;
        transmit(acknowledged);
        restartTimer();
      }
      send();
    }

    void restartTimer() {
      int mine = ++timer;
      at(
          now + backoff * (Double.isNaN(smoothed) ? 1 : smoothed + Math.max(0.2, 4 * deviation)),
          () -> {
            if (mine == timer) {
              threshold = Math.max(2, window / 2);
              window = 1;
              backoff = Math.min(64, 2 * backoff);
              next = acknowledged;
              duplicates = 0;
              send();
            }
          });
    }
  }
}
