package org.queuecast.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.HexFormat;
import java.util.function.IntConsumer;
import org.queuecast.agent.sample.packet.FlowTable;
import org.queuecast.agent.sample.packet.Headers;
import org.queuecast.agent.sample.packet.Packet;
import org.queuecast.agent.sample.packet.PacketSampler;
import org.queuecast.forecast.Forecaster;

/** Counts the bytes allocated for each packet and each sample. */
public final class Allocation {
  private static final int COUNT = 2_000_000;

  private Allocation() {}

  private static long allocated() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }

  private static void measure(String what, IntConsumer work) {
    for (int k = 0; k < COUNT; k++) {
      work.accept(k);
    }
    long before = allocated();
    long began = System.nanoTime();
    for (int k = COUNT; k < 2 * COUNT; k++) {
      work.accept(k);
    }
    System.out.printf(
        "%s: %.0f ns and %.3f bytes%n",
        what,
        (double) (System.nanoTime() - began) / COUNT,
        (double) (allocated() - before) / COUNT);
  }

  /** Prints the figures. Solves are left out: they are no part of taking a sample. */
  public static void main(String[] arguments) {
    Bursts bursts = new Bursts(1, 1000);
    Packet packet = new Packet();
    byte[] frame =
        HexFormat.of()
            .parseHex(
                "00".repeat(12) + "080045000028000000004006" + "00".repeat(22) + "501000000000");
    FlowTable flows = new FlowTable();
    PacketSampler sampler = new PacketSampler(bursts.link(), 1, 0, sample -> {});
    measure(
        "a packet, through header parsing, flow table and queue",
        k -> {
          frame[35] = (byte) k;
          Headers.parse(1, frame, 0, frame.length, packet.set(k, 1250));
          flows.add(k * 1e-4, packet);
          sampler.offer(k * 1e-4, packet.bytes);
        });
    Forecaster forecaster = new Forecaster(bursts.link(), solve -> {}, 1, 10, 60);
    measure("a sample, through fitting", k -> forecaster.observe(bursts.next(k * 0.01, 0.01)));
  }
}
