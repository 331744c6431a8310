package org.queuecast.agent.source.file;

import java.io.IOException;
import java.util.function.Function;
import org.queuecast.agent.input.BadInputException;

/** Reads the classic pcap format, in either byte order, with micro- or nanoseconds. */
record PcapReader(
    Bytes in,
    long nanosPerUnit,
    int headerBytes,
    int linkType,
    Timeline timeline,
    Function<String, BadInputException> error) {

  static boolean recognises(String magic) {
    return magic.matches("a1b2(c3d4|3c4d|cd34)|(d4c3|4d3c|34cd)b2a1");
  }

  static void read(Bytes in, String magic, Timeline timeline) throws IOException {
    in.order(magic.startsWith("a1b2"));
    if (!in.need(24)) {
      throw in.error("the file ends within its header");
    }
    long nanosPerUnit = in.u32(0) == 0xa1b23c4dL ? 1 : 1000;
    int headerBytes = in.u32(0) == 0xa1b2cd34L ? 24 : 16;
    int linkType = (int) (in.u32(20) & 0xffff);
    in.skip(24);

    PcapReader reader =
        new PcapReader(in, nanosPerUnit, headerBytes, linkType, timeline, in::error);
    boolean more = true;
    while (more) {
      more = reader.readPacket();
    }
  }

  /**
   * Returns whether there was a whole packet. As a method of its own it is compiled sooner than a
   * loop.
   */
  private boolean readPacket() throws IOException {
    if (!in.need(headerBytes)) {
      return false;
    }
    long captured = in.u32(8);
    long original = in.u32(12);
    in.checkLengths(captured, original, Bytes.LARGEST_RECORD);
    int length = headerBytes + (int) captured;
    if (!in.need(length)) {
      return false;
    }
    timeline.blank().set(in.u32(0) * 1_000_000_000 + in.u32(4) * nanosPerUnit, (int) original);
    timeline.captured(linkType, in.data, in.index(headerBytes), in.index(length));
    timeline.add(error);
    in.pass(length);
    return true;
  }
}
