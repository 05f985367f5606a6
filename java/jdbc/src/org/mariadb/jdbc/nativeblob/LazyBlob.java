package org.mariadb.jdbc.nativeblob;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.LazyBlobs;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Lifetime;

/**
 * A blob that leaves its value with the driver for as long as it can. Its length and its bytes are
 * read from the driver's blob; the first search or write copies the value into a {@link
 * NativeBlob}, which serves every later call.
 *
 * <ul>
 *   <li>Writes change the copy, never the database.
 *   <li>Until it has loaded, it is valid only as long as the driver's blob is, which is usually to
 *       the end of the transaction.
 *   <li>Positions and ranges follow NativeBlob's rules before loading as after.
 *   <li>Any thread may call it, and it loads at most once.
 * </ul>
 *
 * @see NativeBlobs#lazy
 */
public final class LazyBlob implements Blob, AutoCloseable {
  static final LazyBlobs FACTORY = new Factory();

  /** Not a monitor, which would pin a virtual thread while the driver waits for the server. */
  private final Lock lock = new ReentrantLock();

  private final boolean ownsSource;
  private final Lifetime lifetime;

  /** The driver's blob, then its copy, then null once freed. Changed only under the lock. */
  private volatile @Nullable Blob value;

  private long sourceLength = -1;

  LazyBlob(Blob source, boolean ownsSource, Lifetime lifetime) {
    this.lifetime = lifetime;
    this.value = source;
    this.ownsSource = ownsSource;
  }

  /**
   * Tells whether the value is in native memory, without a call to the driver.
   *
   * @return true from loading until {@link #free}
   */
  public boolean isLoaded() {
    return value instanceof NativeBlob;
  }

  /**
   * Copies the value into native memory, unless it is there already, and releases the driver's
   * blob.
   *
   * @return the copy; it and this blob share their content, and freeing either frees both
   * @throws SQLException if the value cannot be read whole, in which case nothing changes
   */
  public NativeBlob load() throws SQLException {
    return locked(
        blob -> {
          if (blob instanceof NativeBlob) {
            return (NativeBlob) blob;
          }
          NativeBlob copy = Copies.ofBlob(blob, ownsSource);
          value = copy;
          lifetime.adopt(copy);
          return copy;
        });
  }

  /** Asks the driver once. Loads only if the driver does not know the length. */
  @Override
  public long length() throws SQLException {
    return locked(
        blob -> {
          if (blob instanceof NativeBlob) {
            return blob.length();
          }
          if (sourceLength < 0) {
            sourceLength = blob.length();
          }
          return sourceLength < 0 ? load().length() : sourceLength;
        });
  }

  /** Reads {@code length} bytes, or as many as there are, without loading. */
  @Override
  public byte[] getBytes(long position, int length) throws SQLException {
    return locked(
        unused -> {
          long total = length();
          if (isLoaded()) {
            return current().getBytes(position, length);
          }
          if (position < 1 || position - 1 > total || length < 0) {
            throw outOfRange(position, length, total);
          }
          // Cut here, because drivers pad, throw or allocate it all when asked for too much.
          int count = (int) Math.min(length, total - (position - 1));
          return count == 0 ? new byte[0] : current().getBytes(position, count);
        });
  }

  /** Streams the value without loading. If the blob loads meanwhile, the stream follows. */
  @Override
  public InputStream getBinaryStream() throws SQLException {
    return locked(
        blob ->
            blob instanceof NativeBlob
                ? blob.getBinaryStream()
                : new FollowingStream(blob.getBinaryStream(), 0, Long.MAX_VALUE));
  }

  /** Streams a range without loading. If the blob loads meanwhile, the stream follows. */
  @Override
  public InputStream getBinaryStream(long position, long length) throws SQLException {
    return locked(
        unused -> {
          long total = length();
          if (isLoaded()) {
            return current().getBinaryStream(position, length);
          }
          if (position < 1 || length < 0 || position - 1 > total - length) {
            throw outOfRange(position, length, total);
          }
          InputStream range =
              length == 0
                  ? InputStream.nullInputStream()
                  : current().getBinaryStream(position, length);
          return new FollowingStream(range, position - 1, position - 1 + length);
        });
  }

  /** Loads, then searches. */
  @Override
  public long position(byte[] pattern, long start) throws SQLException {
    return load().position(pattern, start);
  }

  /** Loads, then searches. */
  @Override
  public long position(Blob pattern, long start) throws SQLException {
    return load().position(pattern, start);
  }

  /** Loads, then writes to the copy. */
  @Override
  public int setBytes(long position, byte[] bytes) throws SQLException {
    return load().setBytes(position, bytes);
  }

  /** Loads, then writes to the copy. */
  @Override
  public int setBytes(long position, byte[] bytes, int offset, int length) throws SQLException {
    return load().setBytes(position, bytes, offset, length);
  }

  /** Loads, then opens a stream that writes to the copy. */
  @Override
  public OutputStream setBinaryStream(long position) throws SQLException {
    return load().setBinaryStream(position);
  }

  /** Loads, then shortens the copy. */
  @Override
  public void truncate(long length) throws SQLException {
    load().truncate(length);
  }

  /** Frees the copy, or the driver's blob if there is none. A second call does nothing. */
  @Override
  public void free() throws SQLException {
    Blob last = take();
    if (last instanceof NativeBlob || (last != null && ownsSource)) {
      Copies.free(last);
    }
  }

  /** The same as {@link #free}. */
  @Override
  public void close() throws SQLException {
    free();
  }

  /** Describes the state, never the content. */
  @Override
  public String toString() {
    Blob blob = value;
    return "LazyBlob["
        + (blob == null ? "freed" : blob instanceof NativeBlob ? blob : "not loaded")
        + "]";
  }

  /**
   * Frees this blob after its transaction. The driver's blob is void by then, and freeing it would
   * fail; on PostgreSQL that failure would abort the next transaction.
   */
  private void expire() {
    Blob last = take();
    if (last instanceof NativeBlob) {
      ((NativeBlob) last).free();
    }
  }

  /** Work on the driver's blob or its copy, during which the one cannot turn into the other. */
  private interface Action<T, E extends Exception> {
    T apply(Blob value) throws SQLException, E;
  }

  private <T, E extends Exception> T locked(Action<T, E> action) throws SQLException, E {
    lock.lock();
    try {
      return action.apply(current());
    } finally {
      lock.unlock();
    }
  }

  private Blob current() throws SQLException {
    Blob blob = value;
    if (blob == null) {
      throw new SQLNonTransientException("The blob has been freed", SqlStates.FREED);
    }
    return blob;
  }

  private @Nullable Blob take() {
    lock.lock();
    try {
      Blob last = value;
      value = null;
      return last;
    } finally {
      lock.unlock();
    }
  }

  private static SQLException outOfRange(long position, long length, long total) {
    return new SQLDataException(
        String.format(
            "Cannot read %d bytes at position %d of a blob of %d bytes; positions run from 1 to %d",
            length, position, total, total + 1),
        SqlStates.OUT_OF_RANGE);
  }

  /** Reads the driver's stream until the blob loads, and goes on in the copy from there. */
  private final class FollowingStream extends InputStream {
    private final InputStream driverStream;
    private final long end;
    private final byte[] oneByte = new byte[1];
    private long offset;

    /** The offsets count from 0, and {@code driverStream} stands at {@code offset}. */
    FollowingStream(InputStream driverStream, long offset, long end) {
      this.driverStream = driverStream;
      this.offset = offset;
      this.end = end;
    }

    @Override
    public int read() throws IOException {
      return read(oneByte, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(oneByte[0]);
    }

    @Override
    public int read(byte[] buffer, int start, int length) throws IOException {
      Objects.checkFromIndexSize(start, length, buffer.length);
      if (length == 0) {
        return 0;
      }
      try {
        int count = locked(blob -> readFrom(blob, buffer, start, length));
        offset += Math.max(count, 0);
        return count;
      } catch (SQLException e) {
        throw new IOException(e.getMessage(), e);
      }
    }

    @Override
    public void close() throws IOException {
      Blob blob = value;
      if (blob != null && !(blob instanceof NativeBlob)) { // Or it was closed with its blob.
        driverStream.close();
      }
    }

    private int readFrom(Blob blob, byte[] buffer, int start, int length)
        throws SQLException, IOException {
      if (!(blob instanceof NativeBlob)) {
        return offset == end
            ? -1
            : driverStream.read(buffer, start, (int) Math.min(length, end - offset));
      }
      long count = Math.min(length, Math.min(end, blob.length()) - offset);
      return count <= 0 ? -1 : blob.getBinaryStream(offset + 1, count).read(buffer, start, length);
    }
  }

  private static final class Factory implements LazyBlobs {
    @Override
    public Blob defer(Blob source, boolean ownsSource, Lifetime lifetime) {
      return lifetime.adopt(new LazyBlob(source, ownsSource, lifetime), LazyBlob::expire);
    }

    @Override
    public Object loadIfLazy(Object value) throws SQLException {
      return value instanceof LazyBlob ? ((LazyBlob) value).load() : value;
    }
  }
}
