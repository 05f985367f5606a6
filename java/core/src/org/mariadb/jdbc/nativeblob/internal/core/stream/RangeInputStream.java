package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * Reads a range of a blob as it is at the time of each call.
 *
 * <p>Each call reads first and then claims its bytes by moving the cursor with a compare-and-set,
 * so threads that share a stream never get the same byte twice and never wait for a lock.
 */
public final class RangeInputStream extends InputStream {
  private static final long CLOSED = -1;
  private static final int MIN_WINDOW = 64;
  private static final int MAX_WINDOW = 8 * 1024;
  private static final VarHandle CURSOR = findCursor();

  private final ByteStore blob;
  private final long firstPosition;
  private final long maxLength;

  /** How many bytes have been consumed, or {@link #CLOSED}. */
  private volatile long cursor;

  private volatile long mark;
  private @Nullable Window window;

  public RangeInputStream(ByteStore blob, long firstPosition, long maxLength) {
    this.blob = blob;
    this.firstPosition = firstPosition;
    this.maxLength = maxLength;
  }

  @Override
  public int read() throws IOException {
    while (true) {
      long at = cursor;
      Window ahead = window;
      if (ahead == null || at < ahead.start || at >= ahead.end || ahead.revision != revision()) {
        ahead = readAhead(at, ahead);
        if (ahead.end == at) {
          return -1;
        }
      }
      if (advance(at, at + 1)) {
        return ahead.bytes[(int) (at - ahead.start)] & 0xff;
      }
    }
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    while (true) {
      long at = cursor;
      int count = copy(at, target, offset, length);
      if (advance(at, at + count)) {
        return count == 0 && length > 0 ? -1 : count;
      }
    }
  }

  /** Allocates the result once, where the inherited method needs twice its size in heap. */
  @Override
  public byte[] readNBytes(int length) throws IOException {
    if (length < 0) {
      throw new IllegalArgumentException("The length is " + length + ", but must be 0 or more");
    }
    byte[] bytes = new byte[Math.min(length, available())];
    int count = readNBytes(bytes, 0, bytes.length);
    return count == bytes.length ? bytes : Arrays.copyOf(bytes, count);
  }

  @Override
  public long skip(long count) throws IOException {
    while (true) {
      long at = cursor;
      long skipped = Math.max(0, Math.min(count, remaining(at)));
      if (advance(at, at + skipped)) {
        return skipped;
      }
    }
  }

  @Override
  public int available() throws IOException {
    return (int) Math.min(remaining(cursor), Integer.MAX_VALUE);
  }

  @Override
  public boolean markSupported() {
    return true;
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // One volatile write needs no lock.
  public void mark(int readLimit) {
    mark = cursor;
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // Moves the cursor as all others do.
  public void reset() throws IOException {
    long at;
    do {
      at = cursor;
      remaining(at); // Throws if the stream is closed or the blob freed.
    } while (!advance(at, mark));
  }

  @Override
  public void close() {
    cursor = CLOSED;
  }

  /** The window grows while it is used up, so that a busy writer does not waste large ones. */
  private Window readAhead(long at, @Nullable Window previous) throws IOException {
    long revision = revision();
    long size = MIN_WINDOW;
    if (previous != null && previous.end == at && previous.revision == revision) {
      size = Math.max(size, Math.min(4 * (previous.end - previous.start), MAX_WINDOW));
    }
    byte[] bytes = new byte[(int) size];
    Window next = new Window(revision, at, bytes, copy(at, bytes, 0, bytes.length));
    window = next;
    return next;
  }

  private long revision() throws IOException {
    try {
      return blob.revision();
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  private int copy(long at, byte[] target, int offset, int length) throws IOException {
    requireOpen(at);
    try {
      return blob.read(firstPosition + at, target, offset, (int) Math.min(length, maxLength - at));
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  private long remaining(long at) throws IOException {
    requireOpen(at);
    try {
      return Math.max(0, Math.min(maxLength, blob.length() - (firstPosition - 1)) - at);
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  private boolean advance(long from, long to) {
    return CURSOR.compareAndSet(this, from, to);
  }

  private static void requireOpen(long at) throws IOException {
    if (at == CLOSED) {
      throw new IOException("The stream is closed");
    }
  }

  private static VarHandle findCursor() {
    try {
      return MethodHandles.lookup().findVarHandle(RangeInputStream.class, "cursor", long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The cursor field is missing", e);
    }
  }

  /** Bytes read ahead for {@link #read()}, good until the blob changes. Immutable, so shareable. */
  private static final class Window {
    final long revision;
    final long start;
    final long end;
    final byte[] bytes;

    Window(long revision, long start, byte[] bytes, int count) {
      this.revision = revision;
      this.start = start;
      this.end = start + count;
      this.bytes = bytes;
    }
  }
}
