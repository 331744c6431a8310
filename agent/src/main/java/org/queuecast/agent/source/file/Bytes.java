package org.queuecast.agent.source.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Log;

/** A window onto a binary stream, in which a whole record can be read in place. */
final class Bytes {
  /** The limit on one record or block. */
  static final int LARGEST_RECORD = 1 << 20;

  final byte[] data = new byte[LARGEST_RECORD + 64];
  private final ByteBuffer view = ByteBuffer.wrap(data);
  private final InputStream in;
  private final String file;
  private int at;
  private int end;
  private long consumed;

  Bytes(InputStream in, String file) {
    this.in = in;
    this.file = file;
  }

  void order(boolean bigEndian) {
    view.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Makes the next so many bytes readable. If the stream ends within them, it warns and returns
   * false.
   */
  boolean need(int count) throws IOException {
    if (end - at >= count) {
      return true;
    }
    System.arraycopy(data, at, data, 0, end - at);
    end -= at;
    at = 0;
    while (end < count) {
      // Reads that fit the processor's cache are the fastest.
      int read = in.read(data, end, Math.min(data.length - end, 1 << 16));
      if (read < 0) {
        if (end > 0) {
          Log.warn(
              file
                  + ": cut off within the record at byte "
                  + consumed
                  + "; using what came before");
        }
        return false;
      }
      end += read;
    }
    return true;
  }

  /** Moves past so many bytes, and returns whether they were there. */
  boolean skip(long count) throws IOException {
    for (long left = count; left > 0; ) {
      int part = (int) Math.min(left, LARGEST_RECORD);
      if (!need(part)) {
        return false;
      }
      at += part;
      consumed += part;
      left -= part;
    }
    return true;
  }

  /** Returns the index in {@link #data} of an offset in the record. */
  int index(int offset) {
    return at + offset;
  }

  int u16(int offset) {
    return view.getChar(at + offset);
  }

  long u32(int offset) {
    return Integer.toUnsignedLong(view.getInt(at + offset));
  }

  long i64(int offset) {
    return view.getLong(at + offset);
  }

  /** Checks a packet's lengths. */
  void checkLengths(long captured, long original, long room) {
    if (captured > room || original > Timeline.LARGEST_PACKET) {
      throw error(
          "a packet of "
              + original
              + " bytes, "
              + captured
              + " of them captured, is beyond its record or the limit of 1 MiB: the file is"
              + " damaged");
    }
  }

  BadInputException error(String problem) {
    return new BadInputException(file + ": byte " + consumed + ": " + problem);
  }
}
