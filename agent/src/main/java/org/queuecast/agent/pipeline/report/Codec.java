package org.queuecast.agent.pipeline.report;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The stored form of reports. Measurements keep all their digits, and the rest seven.
 * docs/history.md describes it.
 */
@SuppressWarnings("EnumOrdinal") // Kinds are stored by their place.
public final class Codec {
  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final int DIGITS = 7;

  /** The powers of ten that a double holds exactly. */
  private static final double[] TENS =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private Codec() {}

  /** Encodes a report's series. */
  public static byte[] encode(List<Series> all) {
    return encode(all, new byte[0]);
  }

  /** Encodes them into an array if that has just the right length, and else into a new one. */
  static byte[] encode(List<Series> all, byte[] spare) {
    int length = 0;
    for (Series series : all) {
      Kind kind = series.kind();
      length += 2 + kind.fields().size() * (kind == Kind.QUEUE ? Double.BYTES : Float.BYTES);
      for (int k = 0; k < series.tags().size(); k++) {
        length += Short.BYTES + modifiedLength(series.tags().get(k));
      }
    }
    ByteBuffer out = ByteBuffer.wrap(length == spare.length ? spare : new byte[length]);
    all.forEach(series -> write(series, out));
    return out.array();
  }

  private static void write(Series series, ByteBuffer out) {
    out.put((byte) series.kind().ordinal());
    for (int k = 0; k < series.tags().size(); k++) {
      writeText(series.tags().get(k), out);
    }
    int fields = series.kind().fields().size();
    out.put((byte) fields);
    for (int k = 0; k < fields; k++) {
      if (series.kind() == Kind.QUEUE) {
        out.putDouble(series.get(k));
      } else {
        out.putFloat((float) series.get(k));
      }
    }
  }

  /** Returns the bytes of a text in the modified UTF-8 of {@link DataOutput}. */
  private static int modifiedLength(String text) {
    int length = 0;
    for (int k = 0; k < text.length(); k++) {
      char unit = text.charAt(k);
      length += unit > 0 && unit < 0x80 ? 1 : unit < 0x800 ? 2 : 3;
    }
    return length;
  }

  /** Writes a text as {@link DataOutput} does, which for nearly all is plain ASCII. */
  private static void writeText(String text, ByteBuffer out) {
    if (modifiedLength(text) == text.length()) {
      out.putShort((short) text.length());
      for (int k = 0; k < text.length(); k++) {
        out.put((byte) text.charAt(k));
      }
      return;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      new DataOutputStream(bytes).writeUTF(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.put(bytes.toByteArray());
  }

  /** Decodes a report's series. */
  public static List<Series> decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    List<Series> all = new ArrayList<>();
    try {
      while (in.hasRemaining()) {
        Kind kind = KINDS.get(in.get());
        List<String> tags = new ArrayList<>(kind.tags().size());
        while (tags.size() < kind.tags().size()) {
          tags.add(
              DataInputStream.readUTF(
                  new DataInputStream(
                      new ByteArrayInputStream(bytes, in.position(), in.remaining()))));
          int length = in.getChar();
          in.position(in.position() + length);
        }
        double[] values = new double[Byte.toUnsignedInt(in.get())];
        for (int k = 0; k < values.length; k++) {
          values[k] = kind == Kind.QUEUE ? in.getDouble() : decimal(in.getFloat());
        }
        all.add(new Series(kind, tags, values));
      }
    } catch (IOException | IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new UncheckedIOException(new IOException("a stored record is damaged", e));
    }
    return all;
  }

  /**
   * Returns the round number that a float stands for, so that 0.1 and 100 Gbit/s read as they were
   * set.
   */
  private static double decimal(float value) {
    if (value == 0 || !Float.isFinite(value)) {
      return value;
    }
    int places = DIGITS - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
    if (Math.abs(places) >= TENS.length) {
      return value;
    }
    double power = TENS[Math.abs(places)];
    double round =
        places >= 0 ? Math.rint(value * power) / power : Math.rint(value / power) * power;
    return (float) round == value ? round : value;
  }
}
