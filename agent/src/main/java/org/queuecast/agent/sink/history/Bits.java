package org.queuecast.agent.sink.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Objects;

/** A run of bits, written at its end and read from its start. Small numbers take few of them. */
final class Bits {
  /** The width of a change whose size cannot be guessed. */
  static final int ANY_WIDTH = 0;

  private byte[] bytes;
  private int written;
  private int read;

  Bits(byte[] bytes) {
    this.bytes = bytes;
    written = 8 * bytes.length;
  }

  /** Writes the low bits of a value, the highest first. */
  void put(long value, int count) {
    reserve(count);
    for (int left = count; left > 0; ) {
      int room = 8 - (written & 7);
      int taken = Math.min(room, left);
      left -= taken;
      bytes[written >> 3] |= (byte) (((value >>> left) & ((1 << taken) - 1)) << (room - taken));
      written += taken;
    }
  }

  private void reserve(int count) {
    if (written + count > 8 * bytes.length) {
      bytes = Arrays.copyOf(bytes, bytes.length + bytes.length / 4 + 64 + count / 8);
    }
  }

  long get(int count) {
    if (count > Long.SIZE || read + count > written) {
      throw new IndexOutOfBoundsException("a number runs past the end");
    }
    long value = 0;
    for (int left = count; left > 0; ) {
      int room = 8 - (read & 7);
      int taken = Math.min(room, left);
      value = value << taken | ((bytes[read >> 3] >> (room - taken)) & ((1 << taken) - 1));
      left -= taken;
      read += taken;
    }
    return value;
  }

  boolean getBit() {
    Objects.checkIndex(read, written);
    return (bytes[read >> 3] & 0x80 >> (read++ & 7)) != 0;
  }

  /** Writes bytes, with no gap before them. */
  void putBytes(byte[] more) {
    if ((written & 7) == 0) {
      reserve(8 * more.length);
      System.arraycopy(more, 0, bytes, size(), more.length);
      written += 8 * more.length;
      return;
    }
    for (byte each : more) {
      put(each, 8);
    }
  }

  /** Reads whole bytes, from the next one on. */
  byte[] getBytes(int count) {
    align();
    int from = Objects.checkFromIndexSize(read >> 3, count, size());
    read += 8 * count;
    return slice(from, from + count);
  }

  /**
   * Writes a number of 1 or more in Elias's gamma code: a zero for each bit after its first, then
   * its bits.
   */
  void putGamma(long number) {
    put(0, length(number) - 1);
    put(number, length(number));
  }

  long getGamma() {
    int zeros = 0;
    while (!getBit()) {
      zeros++;
    }
    return 1L << zeros | get(zeros);
  }

  /**
   * Writes a change that is expected to have about so many bits. None takes one bit. Any other has
   * a sign, and then its size in the exponential Golomb code for that width. With {@link
   * #ANY_WIDTH}, the size's length comes first, in the gamma code.
   */
  void putChange(long change, int width) {
    if (change == 0) {
      put(0, 1);
      return;
    }
    put(change > 0 ? 0b10 : 0b11, 2);
    long size = Math.abs(change);
    if (width == ANY_WIDTH) {
      putGamma(length(size));
      put(size, length(size) - 1);
    } else {
      putGamma(((size - 1) >> (width - 1)) + 1);
      put(size - 1, width - 1);
    }
  }

  long getChange(int width) {
    if (!getBit()) {
      return 0;
    }
    int sign = getBit() ? -1 : 1;
    long high = getGamma() - 1;
    return sign
        * (width == ANY_WIDTH
            ? 1L << high | get((int) high)
            : (high << (width - 1) | get(width - 1)) + 1);
  }

  void putText(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    putGamma(utf8.length + 1L);
    putBytes(utf8);
  }

  String getText() {
    ByteArrayOutputStream utf8 = new ByteArrayOutputStream();
    for (long left = getGamma() - 1; left > 0; left--) {
      utf8.write((int) get(8));
    }
    return utf8.toString(UTF_8);
  }

  static int length(long number) {
    return Long.SIZE - Long.numberOfLeadingZeros(number);
  }

  /** Moves both ends on to a whole byte. */
  void align() {
    written = (written + 7) & ~7;
    read = (read + 7) & ~7;
  }

  boolean unread() {
    return read < written;
  }

  int size() {
    return written >> 3;
  }

  byte[] slice(int from, int to) {
    return Arrays.copyOfRange(bytes, from, to);
  }
}
