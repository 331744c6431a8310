package org.queuecast.agent.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Opens text in whatever encoding it was saved in. */
public final class Text {
  private static final int LARGEST_SETTINGS = 3 << 20;

  private Text() {}

  /** Returns whether text holds bytes that could not be decoded. */
  static boolean garbled(String text) {
    return text.indexOf('\ufffd') >= 0;
  }

  /**
   * Returns a reader that follows a byte-order mark, sees UTF-16 without one, and otherwise takes
   * UTF-8. Bytes that are no UTF-8 are taken for Latin-1.
   */
  public static Reader open(InputStream bytes) throws IOException {
    return open(bytes, true);
  }

  /**
   * In settings, a wrong guess at a code page would spoil a password unseen, so there such bytes
   * become U+FFFD.
   */
  private static Reader open(InputStream bytes, boolean guess) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 4);
    byte[] head = in.readNBytes(4);
    String hex = HexFormat.of().formatHex(head);
    Charset charset =
        hex.equals("fffe0000")
            ? Charset.forName("UTF-32LE")
            : hex.equals("0000feff")
                ? Charset.forName("UTF-32BE")
                : hex.matches("fffe.*|..00..00")
                    ? StandardCharsets.UTF_16LE
                    : hex.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : UTF_8;
    in.unread(head);
    PushbackReader reader =
        new PushbackReader(
            guess && charset.equals(UTF_8)
                ? new LegacyReader(in)
                : new InputStreamReader(in, charset));
    int first = reader.read();
    if (first >= 0 && first != 0xfeff) {
      reader.unread(first);
    }
    return reader;
  }

  /** Returns a text that ships with the program. */
  public static String resource(String name) {
    try (InputStream in =
        requireNonNull(
            Text.class.getResourceAsStream(
                name.startsWith("/") ? name : "/org/queuecast/agent/" + name),
            name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the whole of a small file, or of standard input for "-". */
  public static String read(Path file) {
    try (InputStream in = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_SETTINGS + 1);
      if (bytes.length > LARGEST_SETTINGS) {
        throw new BadInputException(file + ": larger than the limit of 3 MiB");
      }
      StringWriter text = new StringWriter();
      open(new ByteArrayInputStream(bytes), false).transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }
}
