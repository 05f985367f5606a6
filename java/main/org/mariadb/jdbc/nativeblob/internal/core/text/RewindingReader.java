package org.mariadb.jdbc.nativeblob.internal.core.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;

/**
 * Decodes bytes, and like a {@code StringReader} can return to its mark from any distance. A {@link
 * BufferedReader} alone would allocate the whole read limit, for which MySQL's driver gives 2 Gi.
 */
public final class RewindingReader extends Reader {
  /** A mark further back than this is found by decoding again from the start. */
  private static final int KEPT = 32 * 1024;

  private final InputStream bytes;
  private final Charset charset;
  private BufferedReader text;
  private long position;
  private long mark;
  private boolean isMarked;

  /** A {@code reset} of {@code bytes} must lead back to its start. */
  public RewindingReader(InputStream bytes, Charset charset) {
    this.bytes = bytes;
    this.charset = charset;
    this.text = new BufferedReader(new InputStreamReader(bytes, charset));
  }

  @Override
  public synchronized int read() throws IOException {
    int next = text.read();
    position += next < 0 ? 0 : 1;
    return next;
  }

  @Override
  public synchronized int read(char[] target, int offset, int length) throws IOException {
    int count = text.read(target, offset, length);
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public synchronized boolean ready() throws IOException {
    return text.ready();
  }

  @Override
  public boolean markSupported() {
    return true;
  }

  @Override
  public synchronized void mark(int readLimit) throws IOException {
    text.mark(KEPT);
    mark = position;
    isMarked = true;
  }

  @Override
  public synchronized void reset() throws IOException {
    if (isMarked && position - mark < KEPT) {
      text.reset();
    } else {
      bytes.reset();
      text = new BufferedReader(new InputStreamReader(bytes, charset));
      position = text.skip(mark);
      mark(KEPT);
    }
    position = mark;
  }

  @Override
  public synchronized void close() throws IOException {
    text.close();
  }
}
