package org.mariadb.jdbc.nativeblob.internal.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;

/** A clob's text as {@code String.getBytes(UTF_8)} gives it, encoded a piece ahead. */
public final class Utf8InputStream extends InputStream {
  private static final int PIECE = 2 * 1024;

  private final RangeReader text;
  private final char[] chars = new char[PIECE];
  private ByteBuffer bytes = ByteBuffer.allocate(0);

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
    if (!bytes.hasRemaining()) {
      int count = Math.max(0, text.read(chars));
      bytes = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
    }
    return bytes.remaining();
  }

  @Override
  public void close() {
    text.close();
  }
}
