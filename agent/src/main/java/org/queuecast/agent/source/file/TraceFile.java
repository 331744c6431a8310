package org.queuecast.agent.source.file;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.input.Text;

/**
 * A trace to read.
 *
 * @param path the file, or "-" for standard input; it may be gzipped
 * @param headers whether packets' headers are wanted
 * @param dateOrder "dmy" or "mdy" for dates such as 01/02/2024, or empty to work it out
 */
public record TraceFile(Path path, boolean headers, String dateOrder) {
  /** Reads the whole trace, and tells the share that has been read, or NaN, now and then. */
  public void read(TraceListener listener, DoubleConsumer progress) {
    boolean piped = path.toString().equals("-");
    try (InputStream raw = piped ? System.in : new FileInputStream(readable())) {
      BufferedInputStream in =
          new BufferedInputStream(new Metered(raw, piped ? 0 : Files.size(path), progress));
      if (peek(in).startsWith("1f8b")) {
        in = new BufferedInputStream(new Unzipped(in, toString()));
      }
      String magic = peek(in);
      Timeline timeline = new Timeline(listener);
      if (magic.equals("0a0d0d0a")) {
        new PcapngReader(new Bytes(in, toString()), headers, timeline, listener).read();
      } else if (PcapReader.recognises(magic)) {
        PcapReader.read(new Bytes(in, toString()), magic, headers, timeline);
      } else if (magic.matches("504b0304|28b52ffd|fd377a58|425a68..|04224d18|d0cf11e0")) {
        throw new BadInputException(
            this
                + ": is a spreadsheet or an archive other than gzip: save it as CSV, or unpack it");
      } else {
        new CsvTrace(new CsvTable(Text.open(in), toString()), dateOrder, timeline, listener).read();
      }
      timeline.finish();
    } catch (IOException e) {
      throw BadInputException.of(this, e);
    }
  }

  private File readable() throws IOException {
    path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
    if (Files.isDirectory(path)) {
      throw new IOException("is a folder, not a trace");
    }
    return path.toFile();
  }

  private static String peek(BufferedInputStream in) throws IOException {
    in.mark(4);
    byte[] head = in.readNBytes(4);
    in.reset();
    return HexFormat.of().formatHex(head);
  }

  @Override
  public String toString() {
    return path.toString().equals("-") ? "standard input" : path.toString();
  }

  private static final class Metered extends FilterInputStream {
    private final double size;
    private final DoubleConsumer progress;
    private long position;

    Metered(InputStream in, long size, DoubleConsumer progress) {
      super(in);
      this.size = size > 0 ? (double) size : Double.NaN;
      this.progress = progress;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      position += Math.max(0, count);
      progress.accept((double) position / size);
      return count;
    }

    /**
     * Gzip looks for a further member only if something is available, which a slow pipe would deny.
     */
    @Override
    public int available() {
      return 1;
    }
  }

  /** A gzip stream that is cut off ends like a file that is. */
  private static final class Unzipped extends GZIPInputStream {
    private final String file;

    Unzipped(InputStream in, String file) throws IOException {
      super(in, 1 << 16);
      this.file = file;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        return super.read(into, offset, length);
      } catch (EOFException e) {
        Log.warn(file + ": the gzip stream is cut off; using what came before");
        return -1;
      }
    }
  }
}
