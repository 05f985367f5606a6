package org.mariadb.jdbc.nativeblob.internal.text;

import java.io.IOException;
import java.io.Reader;
import java.sql.SQLException;
import java.util.Objects;
import org.mariadb.jdbc.nativeblob.internal.error.Errors;

/** Reads a range of a clob as it is at the time of each call. */
public final class RangeReader extends Reader {
  private final CharStore clob;
  private final long firstPosition;
  private final long maxLength;

  private long consumed;
  private long mark;
  private boolean closed;

  public RangeReader(CharStore clob, long firstPosition, long maxLength) {
    this.clob = clob;
    this.firstPosition = firstPosition;
    this.maxLength = maxLength;
  }

  @Override
  public synchronized int read(char[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    int count = copy(target, offset, length);
    consumed += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public synchronized long skip(long count) throws IOException {
    if (count < 0) {
      throw new IllegalArgumentException("The count is " + count + ", but must be 0 or more");
    }
    long skipped = Math.min(count, remaining());
    consumed += skipped;
    return skipped;
  }

  /** Always, as for a {@code StringReader}: a read never waits, not even at the end. */
  @Override
  public synchronized boolean ready() throws IOException {
    requireUsable();
    return true;
  }

  @Override
  public boolean markSupported() {
    return true;
  }

  @Override
  public synchronized void mark(int readLimit) throws IOException {
    requireUsable();
    mark = consumed;
  }

  @Override
  public synchronized void reset() throws IOException {
    requireUsable();
    consumed = mark;
  }

  @Override
  public synchronized void close() {
    closed = true;
  }

  private int copy(char[] target, int offset, int length) throws IOException {
    requireOpen();
    int wanted = (int) Math.min(length, maxLength - consumed);
    try {
      return clob.read(firstPosition + consumed, target, offset, wanted);
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  private long remaining() throws IOException {
    requireOpen();
    try {
      long inRange = Math.min(maxLength, clob.length() + 1 - firstPosition);
      return Math.max(0, inRange - consumed);
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  synchronized void requireUsable() throws IOException {
    remaining(); // Throws if the reader is closed or the clob freed.
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The reader is closed");
    }
  }
}
