package org.mariadb.jdbc.nativeblob.internal.core.text;

import static java.nio.charset.CodingErrorAction.REPLACE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Objects;

/**
 * Writes bytes to a clob as {@code new String(bytes, UTF_8)} reads them. Only an unfinished
 * character is held back, until the next write or the close.
 */
public final class Utf8OutputStream extends OutputStream {
  private final Writer text;
  private final CharsetDecoder decoder = UTF_8.newDecoder().onMalformedInput(REPLACE);
  private byte[] unfinished = {};

  public Utf8OutputStream(CharStore clob, long position) {
    this.text = new UnbufferedWriter(clob, position);
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    ByteBuffer input = ByteBuffer.wrap(bytes, offset, length);
    if (unfinished.length > 0) {
      input = ByteBuffer.allocate(unfinished.length + length).put(unfinished).put(input).flip();
    }
    // Decoded whole, so that one write here is one atomic write there.
    CharBuffer chars = CharBuffer.allocate(input.remaining());
    decoder.decode(input, chars, false);
    text.write(chars.array(), 0, chars.position());
    unfinished = new byte[input.remaining()];
    input.get(unfinished);
  }

  @Override
  public void flush() throws IOException {
    text.flush();
  }

  @Override
  public synchronized void close() throws IOException {
    String rest = new String(unfinished, UTF_8);
    unfinished = new byte[0];
    try (text) {
      if (!rest.isEmpty()) {
        text.write(rest);
      }
    }
  }
}
