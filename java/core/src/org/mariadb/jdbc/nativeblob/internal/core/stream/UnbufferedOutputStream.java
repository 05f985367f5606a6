package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** Writes straight through to a blob, from a position on or at its end. */
public final class UnbufferedOutputStream extends OutputStream {
  /** Not a monitor, which would hold a virtual thread's carrier while a write waits for room. */
  private final Lock turn = new ReentrantLock();

  private final ByteStore blob;
  private final boolean appends;
  private long position;
  private volatile boolean closed;

  private UnbufferedOutputStream(ByteStore blob, boolean appends, long position) {
    this.blob = blob;
    this.appends = appends;
    this.position = position;
  }

  public static OutputStream writingAt(ByteStore blob, long position) {
    return new UnbufferedOutputStream(blob, false, position);
  }

  public static OutputStream appendingTo(ByteStore blob) {
    return new UnbufferedOutputStream(blob, true, 1);
  }

  @Override
  public void write(int b) throws IOException {
    turn.lock();
    try {
      requireOpen();
      try {
        if (appends) {
          blob.appendByte(b);
        } else {
          blob.setByte(position, b);
          position++;
        }
      } catch (SQLException e) {
        throw Errors.forStream(e);
      }
    } finally {
      turn.unlock();
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    turn.lock();
    try {
      Objects.checkFromIndexSize(offset, length, bytes.length);
      requireOpen();
      try {
        // Appending nothing checks that the blob is alive, and opens no gap up to the position.
        if (appends || length == 0) {
          blob.append(bytes, offset, length);
        } else {
          position += blob.setBytes(position, bytes, offset, length);
        }
      } catch (SQLException e) {
        throw Errors.forStream(e);
      }
    } finally {
      turn.unlock();
    }
  }

  /** Has nothing to write, but tells a caller who relies on it that the blob has been freed. */
  @Override
  public void flush() throws IOException {
    turn.lock();
    try {
      try {
        if (!closed) {
          blob.checkWrite(1, 0);
        }
      } catch (SQLException e) {
        throw Errors.forStream(e);
      }
    } finally {
      turn.unlock();
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  /** Says, after the first write, how long the blob will be. Growing then takes fewer copies. */
  public void expect(long length) throws SQLException {
    blob.reserve(length);
  }

  /** Closes the stream of a blob that is complete, which then gives back its spare capacity. */
  public void finish() throws SQLException {
    close();
    blob.compact();
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The stream is closed");
    }
  }
}
