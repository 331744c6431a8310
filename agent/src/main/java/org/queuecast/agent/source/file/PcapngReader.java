package org.queuecast.agent.source.file;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.queuecast.agent.input.BadInputException;

/** Reads pcapng, with any number of sections, interfaces and time resolutions. */
final class PcapngReader {
  private static final long SECTION = 0x0a0d0d0a;
  private static final long INTERFACE = 1;
  private static final long OLD_PACKET = 2;
  private static final long SIMPLE_PACKET = 3;
  private static final long PACKET = 6;
  private static final int SPEED = 8;
  private static final int RESOLUTION = 9;
  private static final int OFFSET = 14;
  private static final int MOST_INTERFACES = 65_536;

  private record Interface(int linkType, long unitsPerSecond, long offsetSeconds) {}

  private final Bytes in;

  private final Timeline timeline;
  private final TraceListener listener;
  private final Function<String, BadInputException> error;
  private final List<Interface> interfaces = new ArrayList<>();

  PcapngReader(Bytes in, Timeline timeline, TraceListener listener) {
    this.in = in;

    this.timeline = timeline;
    this.listener = listener;
    error = in::error;
  }

  void read() throws IOException {
    while (in.need(12)) {
      long type = in.u32(0);
      if (type == SECTION) {
        in.order(in.data[in.index(8)] == 0x1a);
        if (in.u32(8) != 0x1a2b3c4d) {
          throw in.error("the section has no byte-order mark: the file is damaged");
        }
        interfaces.clear();
      }
      long length = in.u32(4);
      boolean wanted = type == INTERFACE || type == PACKET || type == OLD_PACKET;
      if (length < (wanted ? type == INTERFACE ? 20 : 32 : 12)
          || length % 4 != 0
          || length > (wanted ? 1 : 128) * (long) Bytes.LARGEST_RECORD) {
        throw in.error(
            "a block of "
                + length
                + " bytes is impossible, or beyond the limit of 1 MiB for a packet: the file is"
                + " damaged");
      }
      if (type == SIMPLE_PACKET) {
        throw in.error(
            "a Simple Packet Block has no timestamp, so it cannot be replayed: capture again with"
                + " timestamps");
      }
      if (wanted) {
        if (!in.need((int) length)) {
          return;
        }
        if (in.u32((int) length - 4) != length) {
          throw in.error("the block's two lengths differ: the file is damaged");
        }
        if (type == INTERFACE) {
          readInterface((int) length - 4);
        } else {
          readPacket(type == PACKET ? in.u32(8) : in.u16(8), length - 32);
        }
      }
      if (!in.skip(length)) {
        return;
      }
    }
  }

  private void readInterface(int end) {
    long unitsPerSecond = 1_000_000;
    long offset = 0;
    for (int at = 16;
        at + 4 <= end && at + 4 + in.u16(at + 2) <= end;
        at += 4 + (in.u16(at + 2) + 3) / 4 * 4) {
      int code = in.u16(at);
      int size = in.u16(at + 2);
      if (code == RESOLUTION && size == 1) {
        byte resolution = in.data[in.index(at + 4)];
        double units = Math.pow(resolution < 0 ? 2 : 10, resolution & 127);
        if (units > 1e18) {
          throw in.error("the interface's time resolution is impossible: the file is damaged");
        }
        unitsPerSecond = (long) units;
      } else if (code == OFFSET && size == 8) {
        offset = in.i64(at + 4);
      } else if (code == SPEED && size == 8 && interfaces.isEmpty() && in.i64(at + 4) > 0) {
        listener.statedRate((double) in.i64(at + 4));
      }
    }
    if (interfaces.size() == MOST_INTERFACES) {
      throw in.error("more than the limit of " + MOST_INTERFACES + " interfaces");
    }
    interfaces.add(new Interface(in.u16(8), unitsPerSecond, offset));
  }

  private void readPacket(long number, long room) {
    if (number >= interfaces.size()) {
      throw in.error(
          "a packet names interface " + number + ", which the section has not described");
    }
    Interface from = interfaces.get((int) number);
    in.checkLengths(in.u32(20), in.u32(24), room);
    long units = in.u32(12) << 32 | in.u32(16);
    long seconds = units / from.unitsPerSecond() + from.offsetSeconds();
    if (units < 0 || seconds < -9e9 || seconds > 9e9) {
      throw in.error("a packet's time lies beyond the year 2255: the file is damaged");
    }
    long nanos =
        Math.round(
            (double) (units % from.unitsPerSecond()) * (1e9 / (double) from.unitsPerSecond()));
    timeline.blank().set(seconds * 1_000_000_000 + nanos, (int) in.u32(24));
    timeline.captured(from.linkType(), in.data, in.index(28), in.index(28 + (int) in.u32(20)));
    timeline.add(error);
  }
}
