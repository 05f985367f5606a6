package org.mariadb.jdbc.nativeblob.internal.text;

import static java.nio.charset.CodingErrorAction.REPLACE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetEncoder;
import java.util.Objects;

/** A clob's text as {@code String.getBytes(UTF_8)} gives it, encoded a piece ahead. */
public final class Utf8InputStream extends InputStream {
  private static final int PIECE = 2 * 1024;

  private final RangeReader text;
  private final CharsetEncoder encoder = UTF_8.newEncoder().onMalformedInput(REPLACE);

  /** Between pieces it holds at most the first half of a pair. */
  private final CharBuffer chars = CharBuffer.allocate(PIECE);

  private final ByteBuffer bytes = ByteBuffer.allocate(3 * PIECE).limit(0);

  public Utf8InputStream(CharStore clob) {
    this.text = new RangeReader(clob, 1, Long.MAX_VALUE);
  }

  @Override
  public synchronized int read() throws IOException {
    return available() == 0 ? -1 : bytes.get() & 0xff;
  }

  @Override
  public synchronized int read(byte[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    int count = Math.min(length, available());
    bytes.get(target, offset, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  /** Zero only at the end. */
  @Override
  public synchronized int available() throws IOException {
    text.requireUsable();
    boolean ended = false;
    while (!bytes.hasRemaining() && !ended) {
      ended = text.read(chars) < 0;
      encoder.reset().encode(chars.flip(), bytes.clear(), ended);
      chars.compact();
      bytes.flip();
    }
    return bytes.remaining();
  }

  @Override
  public void close() {
    text.close();
  }
}
