package org.queuecast.agent.sink.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** A run of bits, written at its end and read from its start. Small numbers take few of them. */
final class Bits {
  /** The width of a change whose size cannot be guessed. */
  static final int ANY_WIDTH = 0;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  /** So many bits lie within a long, wherever in a byte they start. */
  private static final int WINDOW = Long.SIZE - Byte.SIZE;

  private byte[] bytes;
  private int written;
  private int read;

  Bits(byte[] bytes) {
    this.bytes = bytes;
    written = 8 * bytes.length;
  }

  /** Writes the low bits of a value, the highest first. */
  void put(long value, int count) {
    if (count > WINDOW) {
      put(value >>> WINDOW, count - WINDOW);
      put(value, WINDOW);
    } else if (count > 0) {
      reserve(count + Long.SIZE);
      int at = written >> 3;
      long placed = value << (Long.SIZE - count) >>> (written & 7);
      LONGS.set(bytes, at, (long) bytes[at] << (Long.SIZE - Byte.SIZE) | placed);
      written += count;
    }
  }

  /** Makes room for so many more bits. */
  void reserve(int count) {
    if (written + count > 8 * bytes.length) {
      bytes =
          Arrays.copyOf(
              bytes, Math.max(bytes.length + bytes.length / 8 + 64, size() + count / 8 + 2));
    }
  }

  void clear() {
    Arrays.fill(bytes, (byte) 0);
    written = 0;
    read = 0;
  }

  long get(int count) {
    if (count < 0 || count > Long.SIZE || read + count > written) {
      throw new IndexOutOfBoundsException("a number runs past the end");
    }
    if (count > WINDOW) {
      return get(count - WINDOW) << WINDOW | get(WINDOW);
    }
    long value = count == 0 ? 0 : peek() >>> (Long.SIZE - count);
    read += count;
    return value;
  }

  /** Returns the next {@link #WINDOW} bits or more, in the high end of a long. */
  private long peek() {
    int at = read >> 3;
    boolean nearEnd = at + Long.BYTES > bytes.length;
    byte[] from = nearEnd ? Arrays.copyOfRange(bytes, at, at + Long.BYTES) : bytes;
    return (long) LONGS.get(from, nearEnd ? 0 : at) << (read & 7);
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
    int length = length(number);
    if (2 * length > Long.SIZE) {
      put(0, length - 1);
    }
    put(number, 2 * length > Long.SIZE ? length : 2 * length - 1);
  }

  long getGamma() {
    int zeros = Math.min(WINDOW, Long.numberOfLeadingZeros(peek()));
    read += zeros;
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
    long sign = change > 0 ? 0b10 : 0b11;
    long size = Math.abs(change);
    long high = width == ANY_WIDTH ? length(size) : ((size - 1) >> (width - 1)) + 1;
    long low = width == ANY_WIDTH ? size : size - 1;
    int lowBits = (width == ANY_WIDTH ? length(size) : width) - 1;
    int highBits = 2 * length(high) - 1;
    if (2 + highBits + lowBits <= WINDOW) {
      put(
          (sign << highBits | high) << lowBits | (low & ((1L << lowBits) - 1)),
          2 + highBits + lowBits);
    } else {
      put(sign, 2);
      putGamma(high);
      put(low, lowBits);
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
