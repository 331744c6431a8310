package org.queuecast.agent.testing;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Builds packets and capture files. */
public final class Frames {
  public record Frame(long nanos, byte[] data, int wireBytes) {}

  private Frames() {}

  public static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  /** Returns IPv4 and TCP headers behind a link header. */
  public static byte[] tcp(
      String link, int dscp, int port, int sequence, boolean syn, int payload) {
    return hex(
        link
            + "45%02x%04x 00000000 4006 0000 0a000001 0a000002 %04x0050 %08x 00000000 50%02x 000000000000"
                .formatted(dscp << 2, 40 + payload, port, sequence, syn ? 2 : 16));
  }

  public static Frame ethernet(
      double seconds, int dscp, int port, int sequence, boolean syn, int payload) {
    return new Frame(
        1_700_000_000_000_000_000L + Math.round(seconds * 1e6) * 1000,
        tcp("00".repeat(12) + "0800", dscp, port, sequence, syn, payload),
        54 + payload);
  }

  /**
   * Returns TCP transfers of 1 Mbit/s in three DSCPs. Each has a 40 ms handshake, and resends one
   * segment in 50.
   */
  public static List<Frame> transfers(double seconds) {
    Random random = new Random(1);
    List<Frame> frames = new ArrayList<>();
    for (double start = 0; start < seconds; start += random.nextExponential() / 4) {
      int port = 1024 + frames.size() % 60_000;
      int dscp = new int[] {0, 0, 10, 46}[random.nextInt(4)];
      frames.add(ethernet(start, dscp, port, 0, true, 0));
      for (int k = 0, count = 30 + random.nextInt(150); k < count; k++) {
        frames.add(
            ethernet(
                start + 0.04 + k * 0.01,
                dscp,
                port,
                1 + 1196 * (k % 50 == 49 ? k - 2 : k),
                false,
                1196));
      }
    }
    frames.sort(Comparator.comparingLong(Frame::nanos));
    return frames;
  }

  public static byte[] pcap(ByteOrder order, boolean nanos, int linkType, List<Frame> frames) {
    ByteBuffer out =
        ByteBuffer.allocate(24 + frames.stream().mapToInt(frame -> 16 + frame.data.length).sum())
            .order(order);
    out.putInt(nanos ? 0xa1b23c4d : 0xa1b2c3d4)
        .putShort((short) 2)
        .putShort((short) 4)
        .putLong(0)
        .putInt(65_535)
        .putInt(linkType);
    for (Frame frame : frames) {
      out.putInt((int) (frame.nanos / 1_000_000_000))
          .putInt((int) (frame.nanos % 1_000_000_000 / (nanos ? 1 : 1000)))
          .putInt(frame.data.length)
          .putInt(frame.wireBytes)
          .put(frame.data);
    }
    return out.array();
  }

  public static byte[] pcap(List<Frame> frames) {
    return pcap(ByteOrder.LITTLE_ENDIAN, false, 1, frames);
  }

  /**
   * Returns a pcapng section whose one interface counts in 10^−resolution seconds and states 8
   * Mbit/s.
   */
  public static byte[] section(ByteOrder order, int resolution, List<Frame> frames) {
    ByteBuffer out = ByteBuffer.allocate(100 + 200 * frames.size()).order(order);
    out.putInt(0x0a0d0d0a)
        .putInt(28)
        .putInt(0x1a2b3c4d)
        .putShort((short) 1)
        .putShort((short) 0)
        .putLong(-1)
        .putInt(28);
    out.putInt(1)
        .putInt(40)
        .putShort((short) 1)
        .putShort((short) 0)
        .putInt(0)
        .putShort((short) 9)
        .putShort((short) 1)
        .put(new byte[] {(byte) resolution, 0, 0, 0})
        .putShort((short) 8)
        .putShort((short) 8)
        .putLong(8_000_000)
        .putInt(40);
    for (Frame frame : frames) {
      int padded = (frame.data.length + 3) / 4 * 4;
      long units = frame.nanos / (long) Math.pow(10, 9 - resolution);
      out.putInt(6)
          .putInt(32 + padded)
          .putInt(0)
          .putInt((int) (units >> 32))
          .putInt((int) units)
          .putInt(frame.data.length)
          .putInt(frame.wireBytes)
          .put(Arrays.copyOf(frame.data, padded))
          .putInt(32 + padded);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  public static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }
}
