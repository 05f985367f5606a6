package org.mariadb.jdbc.nativeblob.internal.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;

/** A clob's text as {@code String.getBytes(UTF_8)} gives it. All but ASCII is encoded ahead. */
public final class Utf8InputStream extends InputStream {
  private static final int AHEAD = 2 * 1024;

  private final RangeReader text;
  private final char[] chars = new char[AHEAD];
  private ByteBuffer bytes = ByteBuffer.allocate(0);

  public Utf8InputStream(CharStore clob) {
    this.text = new RangeReader(clob, 1, Long.MAX_VALUE);
  }

  @Override
  public synchronized int read() throws IOException {
    return encodeAhead() == 0 ? -1 : bytes.get() & 0xff;
  }

  @Override
  public synchronized int read(byte[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    int count = bytes.hasRemaining() ? 0 : text.readAscii(target, offset, length);
    if (count == 0) {
      count = Math.min(length, encodeAhead());
      bytes.get(target, offset, count);
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  /** Allocates once if the text is ASCII, where the inherited method needs twice its size. */
  @Override
  public synchronized byte[] readAllBytes() throws IOException {
    byte[] all = new byte[available()];
    int count = 0;
    while ((count += readNBytes(all, count, all.length - count)) == all.length && available() > 0) {
      all = Arrays.copyOf(all, (int) Math.min(count + 3L * available(), Integer.MAX_VALUE));
    }
    return count == all.length ? all : Arrays.copyOf(all, count);
  }

  /** A byte for each character that is left, so zero only at the end. */
  @Override
  public synchronized int available() throws IOException {
    return (int) Math.min(bytes.remaining() + text.remaining(), Integer.MAX_VALUE);
  }

  @Override
  public void close() {
    text.close();
  }

  private int encodeAhead() throws IOException {
    if (text.remaining() > 0 && !bytes.hasRemaining()) {
      bytes = ByteBuffer.wrap(new String(chars, 0, Math.max(0, text.read(chars))).getBytes(UTF_8));
    }
    return bytes.remaining();
  }
}
