package org.queuecast.agent.pipeline.report;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The stored form of reports. docs/history.md describes it. */
public final class Codec {
  private static final List<Kind> KINDS = List.of(Kind.values());

  private static final int MOST_FIELDS =
      KINDS.stream().mapToInt(kind -> kind.fields().size()).max().orElseThrow();

  private Codec() {}

  @FunctionalInterface
  private interface Writing {
    void to(DataOutputStream out) throws IOException;
  }

  @FunctionalInterface
  private interface Reading<T> {
    T from(DataInputStream in) throws IOException;
  }

  private static byte[] write(Writing writing) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
    try {
      writing.to(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static <T> T read(byte[] bytes, Reading<T> reading) {
    try {
      return reading.from(new DataInputStream(new ByteArrayInputStream(bytes)));
    } catch (IOException | IndexOutOfBoundsException e) {
      throw new UncheckedIOException(new IOException("a stored record is damaged", e));
    }
  }

  /** Encodes a report's series. Measurements keep all their digits, and the rest seven. */
  public static byte[] encode(List<Series> all) {
    ByteBuffer values = ByteBuffer.allocate(1 + Double.BYTES * MOST_FIELDS);
    return write(
        out -> {
          for (Series series : all) {
            out.writeByte(KINDS.indexOf(series.kind()));
            for (String tag : series.tags()) {
              out.writeUTF(tag);
            }
            int fields = series.kind().fields().size();
            values.clear().put((byte) fields);
            for (int k = 0; k < fields; k++) {
              if (series.kind() == Kind.QUEUE) {
                values.putDouble(series.get(k));
              } else {
                values.putFloat((float) series.get(k));
              }
            }
            out.write(values.array(), 0, values.position());
          }
        });
  }

  /** Decodes a report's series. */
  public static List<Series> decode(byte[] bytes) {
    return read(
        bytes,
        in -> {
          List<Series> all = new ArrayList<>();
          while (in.available() > 0) {
            Kind kind = KINDS.get(in.readByte());
            List<String> tags = new ArrayList<>();
            while (tags.size() < kind.tags().size()) {
              tags.add(in.readUTF());
            }
            double[] values = new double[in.readUnsignedByte()];
            for (int k = 0; k < values.length; k++) {
              values[k] = kind == Kind.QUEUE ? in.readDouble() : in.readFloat();
            }
            all.add(new Series(kind, tags, values));
          }
          return all;
        });
  }
}
