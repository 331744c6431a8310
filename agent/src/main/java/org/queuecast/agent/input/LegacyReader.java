package org.queuecast.agent.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/** Reads UTF-8, and takes each byte that is none for Windows-1252, which holds Latin-1. */
final class LegacyReader extends Reader {
  private static final Charset LEGACY = Charset.forName("windows-1252");
  private static final int SIZE = 8192;

  private final InputStream in;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(SIZE).flip();
  private final CharBuffer chars = CharBuffer.allocate(SIZE).flip();

  LegacyReader(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      bytes.compact();
      int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
      bytes.position(bytes.position() + Math.max(0, read)).flip();
      if (read < 0 && !bytes.hasRemaining()) {
        return -1;
      }
      chars.clear();
      while (decoder.reset().decode(bytes, chars, read < 0).isError()) {
        chars.put(new String(new byte[] {bytes.get()}, LEGACY));
      }
      chars.flip();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
