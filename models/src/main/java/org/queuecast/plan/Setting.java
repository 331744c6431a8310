package org.queuecast.plan;

import java.util.List;
import org.queuecast.queue.DropCurve;
import org.queuecast.solver.Require;

/**
 * A queue's settings, and the load to try them with.
 *
 * @param linkBitsPerSecond the link's rate
 * @param bufferPackets the buffer, counting the packet in service
 * @param loadFactor the traffic, as a multiple of what was fitted
 * @param classes shares of the packets, each with its own early drops
 */
public record Setting(
    double linkBitsPerSecond, int bufferPackets, double loadFactor, List<TrafficClass> classes) {
  /**
   * A share of every phase's packets.
   *
   * @param share that share; the shares of a setting sum to 1
   * @param drop the chance that one of them is dropped early
   */
  public record TrafficClass(double share, DropCurve drop) {}

  private static final List<TrafficClass> DROP_TAIL =
      List.of(new TrafficClass(1, DropCurve.tail()));

  /** Checks the setting. */
  public Setting {
    Require.positive("link rate", linkBitsPerSecond);
    Require.between("buffer", bufferPackets, 1, 100_000_000);
    Require.positive("load", loadFactor);
    Require.distribution(
        "class shares", classes.stream().mapToDouble(TrafficClass::share).toArray());
    classes = List.copyOf(classes);
  }

  /** Returns a drop-tail queue at the fitted load. */
  public static Setting dropTail(double linkBitsPerSecond, double bufferPackets) {
    return new Setting(
        linkBitsPerSecond, (int) Math.max(1, Math.round(bufferPackets)), 1, DROP_TAIL);
  }

  /** Returns this setting at another link rate. */
  public Setting withRate(double bitsPerSecond) {
    return new Setting(bitsPerSecond, bufferPackets, loadFactor, classes);
  }

  /** Returns this setting with another buffer. */
  public Setting withBuffer(double packets) {
    return new Setting(
        linkBitsPerSecond, (int) Math.max(1, Math.round(packets)), loadFactor, classes);
  }

  /** Returns this setting at another multiple of the fitted load. */
  public Setting withLoad(double factor) {
    return new Setting(linkBitsPerSecond, bufferPackets, factor, classes);
  }

  /** Returns this setting with other classes. */
  public Setting withClasses(List<TrafficClass> others) {
    return new Setting(linkBitsPerSecond, bufferPackets, loadFactor, others);
  }

  /** Returns this setting with one drop curve for all packets. */
  public Setting withDrop(DropCurve drop) {
    return withClasses(List.of(new TrafficClass(1, drop)));
  }

  double drop(int queue) {
    double drop = 0;
    for (TrafficClass each : classes) {
      drop += each.share() * each.drop().probability(queue);
    }
    return Math.min(1, drop);
  }
}
