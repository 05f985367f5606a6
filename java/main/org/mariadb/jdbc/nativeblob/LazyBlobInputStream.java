package org.mariadb.jdbc.nativeblob;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Objects;
import org.mariadb.jdbc.NativeBlob;

/**
 * Reads the driver's stream until its {@link LazyBlob} loads, and goes on in the copy from there.
 */
final class LazyBlobInputStream extends InputStream {
  private final LazyBlob blob;
  private final InputStream driverStream;
  private final long end;
  private final byte[] oneByte = new byte[1];
  private long offset;

  /** The offsets count from 0, and {@code driverStream} stands at {@code offset}. */
  LazyBlobInputStream(LazyBlob blob, InputStream driverStream, long offset, long end) {
    this.blob = blob;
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
      int count = blob.locked(value -> readFrom(value, buffer, start, length));
      offset += Math.max(count, 0);
      return count;
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    if (blob.holdsSource()) { // Otherwise the driver closed its stream along with its blob.
      driverStream.close();
    }
  }

  private int readFrom(Blob value, byte[] buffer, int start, int length)
      throws SQLException, IOException {
    if (!(value instanceof NativeBlob)) {
      return offset == end
          ? -1
          : driverStream.read(buffer, start, (int) Math.min(length, end - offset));
    }
    long count = Math.min(length, Math.min(end, value.length()) - offset);
    return count <= 0 ? -1 : value.getBinaryStream(offset + 1, count).read(buffer, start, length);
  }
}
