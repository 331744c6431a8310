package org.queuecast.agent.source.qdisc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A view of one netlink message within a reused buffer. Offsets are absolute, and −1 means absent.
 */
final class Message {
  private static final int HEADER = 16;

  final ByteBuffer bytes;
  private int start;

  Message(ByteBuffer bytes) {
    this.bytes = bytes.order(ByteOrder.nativeOrder());
  }

  Message at(int offset) {
    start = offset;
    return this;
  }

  int length() {
    return bytes.getInt(start);
  }

  int type() {
    return bytes.getChar(start + 4);
  }

  /** Returns whether the kernel has set NLM_F_DUMP_INTR. */
  boolean interrupted() {
    return (bytes.getChar(start + 6) & 0x10) != 0;
  }

  /** Returns a copy of the whole message. */
  byte[] copy() {
    byte[] copy = new byte[length()];
    bytes.get(start, copy);
    return copy;
  }

  int sequence() {
    return bytes.getInt(start + 8);
  }

  /** Returns a 32-bit field of the fixed part that follows the netlink header. */
  int field(int offset) {
    return bytes.getInt(start + HEADER + offset);
  }

  /** Returns the offset of an attribute's value, given the size of the fixed part. */
  int attribute(int fixedBytes, int type) {
    return find(
        start + HEADER + fixedBytes, (int) Math.min((long) start + length(), bytes.limit()), type);
  }

  /** Returns the offset of an attribute's value within another attribute. */
  int nested(int outer, int type) {
    return nested(outer, 0, type);
  }

  /** Returns the same, where a struct of so many bytes comes first. */
  int nested(int outer, int fixedBytes, int type) {
    return outer < 0 ? -1 : find(outer + fixedBytes, outer + size(outer), type);
  }

  /** Returns the 32-bit number that an attribute within another holds, or 0. */
  long number(int outer, int type) {
    return u32(nested(outer, type), 0);
  }

  int size(int value) {
    return bytes.getChar(value - 4) - 4;
  }

  private int find(int from, int end, int type) {
    for (int at = from;
        at + 4 <= end && bytes.getChar(at) >= 4 && at + bytes.getChar(at) <= end;
        at += (bytes.getChar(at) + 3) & ~3) {
      if ((bytes.getChar(at + 2) & 0x3fff) == type) {
        return at + 4;
      }
    }
    return -1;
  }

  /** Returns an unsigned 32-bit number within a value, or 0. */
  long u32(int value, int offset) {
    return value < 0 || offset + 4 > size(value)
        ? 0
        : Integer.toUnsignedLong(bytes.getInt(value + offset));
  }

  int u16(int value, int offset) {
    return value < 0 || offset + 2 > size(value) ? 0 : bytes.getChar(value + offset);
  }

  long u64(int value, int offset) {
    return value < 0 || offset + 8 > size(value) ? 0 : bytes.getLong(value + offset);
  }

  String text(int value) {
    if (value < 0) {
      return "";
    }
    byte[] text = new byte[size(value)];
    bytes.get(value, text);
    return new String(text, UTF_8).replace("\0", "");
  }
}
