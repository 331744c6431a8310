package org.queuecast.agent.source.qdisc;

import org.queuecast.agent.sample.Counters;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.sample.Tally;
import org.queuecast.agent.source.Feed;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.sample.Sample;

/** Turns one queue's kernel counters into samples. */
final class KernelQueue {
  private static final long LOW_32 = 0xffffffffL;

  /** The first readings after a longer pause would pass for one slow sample. */
  private static final double LONGEST_PAUSE_SECONDS = 5;

  /** Queued packets that are this many times the MTU are super-packets. */
  private static final double SUPER = 1.5;

  private static final int ETHERNET_BYTES = 14;

  /** The share of each reading in the estimates of segments and of flows. */
  private static final double GAIN = 0.05;

  final Feed feed;
  private final Counters counters = new Counters();
  private final Counts last = new Counts();
  private final DelayLine line = new DelayLine();
  private Counts now = new Counts();
  private Place place;
  private int tapsRead;
  private double lastTime = Double.NaN;
  private double flows = 1;

  /** The wire packets in each queued one: more than 1 when the kernel offloads segmentation. */
  private double segments = 1;

  KernelQueue(Place place, Feed feed) {
    this.place = place;
    this.feed = feed;
  }

  Place place() {
    return place;
  }

  void rescanned(Place found) {
    if (found.identity() != place.identity() || !found.table().equals(place.table())) {
      lastTime = Double.NaN;
      now = new Counts();
    }
    place = found;
    feed.describe(found.site());
    feed.declare(new Link(rate(), buffer()));
  }

  /**
   * Returns the link's rate. The maxrate of fq holds for each flow, so it counts once for each that
   * waits.
   */
  private double rate() {
    double paced =
        place.options().flowLimit() > 0 ? place.options().rate() * Math.rint(flows) : Double.NaN;
    return paced > 0 && !(paced > place.link().bitsPerSecond())
        ? paced
        : place.link().bitsPerSecond();
  }

  /** Returns how much of this traffic fits. */
  private Buffer buffer() {
    Options options = place.options();
    Buffer limit = place.link().buffer();
    if (options.memoryBytes() > 0) {
      // A packet takes its sk_buff, and a power of two that holds its bytes and their bookkeeping.
      long each = 256 + 2 * Long.highestOneBit((long) counters.packetBytes() + 383);
      return Buffer.packets(Math.ceil((double) options.memoryBytes() / (double) each));
    }
    if (!limit.known()
        || limit.unit() != Buffer.Unit.PACKETS
        || Boolean.parseBoolean(place.site().fact(Placement.MANAGED))) {
      return limit;
    }
    double packets =
        options.flowLimit() > 0
            ? Math.min(limit.amount(), (double) options.flowLimit() * Math.rint(flows))
            : limit.amount();
    double inFlight = options.rate() / 8 * options.delaySeconds() / counters.packetBytes();
    packets *= segments > SUPER ? Math.rint(segments) : 1;
    return Buffer.packets(inFlight > 0 ? Math.max(1, Math.rint(packets - inFlight)) : packets);
  }

  void read(Place.Tap tap, Message message) {
    tap.read().accept(now, message);
    tapsRead++;
  }

  /** Ends a dump. Only a whole one that held all of this queue's counters gives a sample. */
  void commit(boolean whole, double steady, double wall) {
    boolean complete = whole && tapsRead == place.taps().size();
    tapsRead = 0;
    if (!complete) {
      return;
    }
    // Packets and drops are 32 bits wide and wrap. Bytes do not, so they tell a wrap from a new
    // qdisc.
    double seconds = steady - lastTime;
    double packets = grown(now.packets, last.packets);
    double held = queuedPackets();
    if (seconds > 0
        && seconds < LONGEST_PAUSE_SECONDS
        && now.bytes >= last.bytes
        && Math.max(packets, grown(now.drops, last.drops)) < 0x1p31) {
      double delay = place.options().delaySeconds();
      emit(
          wall,
          seconds,
          packets,
          held,
          delay > 0 ? line.waiting(steady, packets, held, delay) : held);
    } else {
      counters.seed(
          place.options().delaySeconds() > 0 ? Double.NaN : held,
          place.options().delaySeconds() > 0 ? Double.NaN : now.queueBytes);
    }
    lastTime = steady;
    last.copy(now);
  }

  /** The queue counts a super-packet once, while the sent counter counts its segments. */
  private double queuedPackets() {
    if (Double.isNaN(now.queuePackets)) {
      return Math.ceil(now.queueBytes / counters.packetBytes());
    }
    if (now.queuePackets == 0) {
      return 0;
    }
    double ratio = Math.max(1, now.queueBytes / now.queuePackets / (place.mtu() + ETHERNET_BYTES));
    segments += (ratio - segments) * GAIN;
    flows += ((double) Math.max(1, now.activeFlows) - flows) * GAIN;
    return ratio > SUPER ? Math.rint(now.queuePackets * ratio) : now.queuePackets;
  }

  private void emit(double wall, double seconds, double packets, double held, double waiting) {
    // Drops and marks count super-packets too.
    double each = segments > SUPER ? segments : 1;
    double thinned = grown(now.thinned, last.thinned);
    double dropped = Math.rint(Math.max(0, grown(now.drops, last.drops) - thinned) * each);
    tally(Tally.THINNED, now.thinned, thinned);
    tally(Tally.MARKED, now.marks, Math.rint(grown(now.marks, last.marks) * each));
    double full = Math.min(dropped, Math.rint(grown(now.full, last.full) * each));
    tally(Tally.DROPPED_FULL, now.full, full);
    tally(Tally.DROPPED_EARLY, now.full, dropped - full);
    double bytes = (double) (now.bytes - last.bytes);
    double passed =
        place.atArrival() && packets > 0 ? Math.max(0, 1 - (dropped + thinned) / packets) : 1;
    Sample sample =
        counters.next(
            wall,
            seconds,
            packets * passed,
            bytes * passed,
            dropped,
            waiting,
            held > 0 ? now.queueBytes * waiting / held : now.queueBytes);
    if (place.atArrival()) {
      double kept = packets > 0 ? Math.max(0, 1 - thinned / packets) : 1;
      sample.offered(packets * kept, bytes * kept);
    }
    // A qdisc keeps its last packet's delay while it stands empty.
    feed.accept(
        sample
            .dropsCounted(now.drops != Counts.ABSENT)
            .delay(held == 0 ? 0 * now.delaySeconds : now.delaySeconds));
  }

  private void tally(Tally which, long counter, double packets) {
    if (counter != Counts.ABSENT) {
      feed.tally(which, packets);
    }
  }

  private static double grown(long now, long before) {
    return (double) ((now - before) & LOW_32);
  }
}
