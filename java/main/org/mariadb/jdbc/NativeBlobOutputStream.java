package org.mariadb.jdbc;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.NullMarked;

/** Writes straight through to a blob, from a position on or at its end. */
@NullMarked
final class NativeBlobOutputStream extends OutputStream {
  private final NativeBlob blob;
  private final boolean appends;
  private long position;
  private boolean closed;

  private NativeBlobOutputStream(NativeBlob blob, boolean appends, long position) {
    this.blob = blob;
    this.appends = appends;
    this.position = position;
  }

  static OutputStream writingAt(NativeBlob blob, long position) {
    return new NativeBlobOutputStream(blob, false, position);
  }

  static OutputStream appendingTo(NativeBlob blob) {
    return new NativeBlobOutputStream(blob, true, 1);
  }

  @Override
  public synchronized void write(int b) throws IOException {
    requireOpen();
    if (appends) {
      blob.write(b);
      return;
    }
    try {
      blob.setByte(position, b);
      position++;
    } catch (SQLException e) {
      throw NativeBlobErrors.forStream(e);
    }
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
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
      throw NativeBlobErrors.forStream(e);
    }
  }

  /** Has nothing to write, but tells a caller who relies on it that the blob has been freed. */
  @Override
  public synchronized void flush() throws IOException {
    try {
      if (!closed) {
        blob.checkWrite(1, 0);
      }
    } catch (SQLException e) {
      throw NativeBlobErrors.forStream(e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The stream is closed");
    }
  }
}
