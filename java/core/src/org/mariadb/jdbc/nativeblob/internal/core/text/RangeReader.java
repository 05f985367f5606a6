package org.mariadb.jdbc.nativeblob.internal.core.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.sql.SQLException;
import java.util.Objects;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * Reads a range of a clob as it is at the time of each call. A read of more than one {@code char}
 * never ends within a surrogate pair.
 */
public final class RangeReader extends Reader {
  /** Reads of these sizes cross as bytes, which the JDK widens faster than JNI copies. */
  private static final int MIN_NARROW_READ = 1024;

  private static final int MAX_NARROW_READ = 64 * 1024;

  private static final byte[] NONE = {};

  private final CharStore clob;
  private final long firstPosition;
  private final long maxLength;

  private byte[] narrow = NONE;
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
    int wanted = (int) Math.min(length, remaining());
    int count = wanted == 0 ? 0 : copy(target, offset, wanted);
    // Drivers encode each read on its own, and would store a pair across two reads as "??".
    if (count > 1 && Character.isHighSurrogate(target[offset + count - 1]) && remaining() > count) {
      count--;
    }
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
    remaining();
    return true;
  }

  @Override
  public boolean markSupported() {
    return true;
  }

  @Override
  public synchronized void mark(int readLimit) throws IOException {
    if (readLimit < 0) {
      throw new IllegalArgumentException("The limit is " + readLimit + ", but must be 0 or more");
    }
    remaining();
    mark = consumed;
  }

  @Override
  public synchronized void reset() throws IOException {
    remaining();
    consumed = mark;
  }

  @Override
  public synchronized void close() {
    closed = true;
  }

  /** Reads the ASCII that comes next, if any, as bytes. */
  synchronized int readAscii(byte[] target, int offset, int length) throws IOException {
    int wanted = (int) Math.min(length, remaining());
    try {
      int count = clob.readAscii(firstPosition + consumed, target, offset, wanted);
      consumed += count;
      return count;
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  private int copy(char[] target, int offset, int wanted) throws IOException {
    try {
      long position = firstPosition + consumed;
      return copiesAsAscii(position, target, offset, wanted)
          ? wanted
          : clob.read(position, target, offset, wanted);
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  /** Returns false if the characters have to cross as they are. */
  private boolean copiesAsAscii(long position, char[] target, int offset, int wanted)
      throws SQLException {
    // Most readers end within a few reads, and would not repay the buffer.
    if (consumed < 4L * wanted || wanted < MIN_NARROW_READ || wanted > MAX_NARROW_READ) {
      return false;
    }
    narrow = narrow.length < wanted ? new byte[wanted] : narrow;
    boolean isAscii = clob.readAscii(position, narrow, 0, wanted) == wanted;
    if (isAscii) {
      ByteBuffer bytes = ByteBuffer.wrap(narrow, 0, wanted);
      ISO_8859_1.newDecoder().decode(bytes, CharBuffer.wrap(target, offset, wanted), true);
    }
    return isAscii;
  }

  /** Throws if the reader is closed or the clob freed. */
  synchronized long remaining() throws IOException {
    if (closed) {
      throw new IOException("The reader is closed");
    }
    try {
      return Math.max(0, Math.min(maxLength, clob.length() + 1 - firstPosition) - consumed);
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }
}
