package org.queuecast.agent.pipeline.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** The stored form of fitted models. docs/history.md describes it. */
public final class ModelCodec {
  /** A model of format 1 starts with the high byte of a short name's length, which is 0. */
  private static final byte DEFLATED = 1;

  /**
   * Each name is stored as its change from the last, and an array as floats where they hold it
   * exactly.
   */
  private static final byte COMPACT = 2;

  private static final int LONGEST_SHARED = 255;

  private ModelCodec() {}

  /** Encodes a forecaster's state. */
  public static byte[] encode(Map<String, double[]> state) {
    ByteBuffer plain =
        ByteBuffer.allocate(
            state.entrySet().stream()
                .mapToInt(
                    entry -> 8 + entry.getKey().length() + Double.BYTES * entry.getValue().length)
                .sum());
    String last = "";
    for (Map.Entry<String, double[]> entry : state.entrySet()) {
      String name = entry.getKey();
      int shared = 0;
      while (shared < Math.min(LONGEST_SHARED, Math.min(last.length(), name.length()))
          && last.charAt(shared) == name.charAt(shared)) {
        shared++;
      }
      plain
          .put((byte) shared)
          .putShort((short) (name.length() - shared))
          .put(name.getBytes(US_ASCII), shared, name.length() - shared);
      write(entry.getValue(), plain);
      last = name;
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream(1 << 14);
    packed.write(COMPACT);
    Deflater quick = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out = new DeflaterOutputStream(packed, quick, 1 << 14)) {
      out.write(plain.array(), 0, plain.position());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      quick.end();
    }
    return packed.toByteArray();
  }

  /** A negative length says that floats follow. */
  private static void write(double[] values, ByteBuffer out) {
    int start = out.position();
    out.putInt(-values.length);
    for (double value : values) {
      if ((float) value != value && !Double.isNaN(value)) {
        out.position(start).putInt(values.length).asDoubleBuffer().put(values);
        out.position(out.position() + Double.BYTES * values.length);
        return;
      }
      out.putFloat((float) value);
    }
  }

  /** Decodes a forecaster's state, in the form of any release. */
  public static Map<String, double[]> decode(byte[] bytes) {
    int form = bytes.length == 0 ? 0 : bytes[0];
    try (InputStream inflated =
        new InflaterInputStream(new ByteArrayInputStream(bytes, 1, bytes.length))) {
      ByteBuffer in =
          ByteBuffer.wrap(form == DEFLATED || form == COMPACT ? inflated.readAllBytes() : bytes);
      Map<String, double[]> state = new HashMap<>();
      for (String name = ""; in.hasRemaining(); ) {
        String shared = form == COMPACT ? name.substring(0, Byte.toUnsignedInt(in.get())) : "";
        byte[] rest = new byte[in.getChar()];
        in.get(rest);
        name = shared + new String(rest, US_ASCII);
        int length = form == COMPACT ? in.getInt() : in.getChar();
        double[] values = new double[Objects.checkIndex(Math.abs(length), in.remaining() + 1)];
        Arrays.setAll(values, k -> length < 0 ? in.getFloat() : in.getDouble());
        state.put(name, values);
      }
      return state;
    } catch (IOException | IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new UncheckedIOException(new IOException("a stored record is damaged", e));
    }
  }
}
