package org.mariadb.jdbc;

import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;

/** The behaviour of a blob in the plainest terms, on one array. */
final class ModelBlob implements Blob {
  private byte[] data = {};

  @Override
  public long length() {
    return data.length;
  }

  @Override
  public byte[] getBytes(long pos, int length) throws SQLException {
    require(pos >= 1 && pos <= data.length + 1 && length >= 0);
    return Arrays.copyOfRange(data, (int) pos - 1, (int) Math.min(data.length, pos - 1 + length));
  }

  @Override
  public InputStream getBinaryStream() {
    return new ByteArrayInputStream(data);
  }

  @Override
  public InputStream getBinaryStream(long pos, long length) throws SQLException {
    require(pos >= 1 && length >= 0 && pos + length <= data.length + 1);
    return new ByteArrayInputStream(data, (int) pos - 1, (int) length);
  }

  @Override
  public long position(byte[] pattern, long start) throws SQLException {
    require(start >= 1);
    int found = text(data).indexOf(text(pattern), (int) start - 1);
    return found < start - 1 ? -1 : found + 1;
  }

  @Override
  public long position(Blob pattern, long start) throws SQLException {
    return position(content(pattern), start);
  }

  @Override
  public int setBytes(long pos, byte[] bytes) throws SQLException {
    return setBytes(pos, bytes, 0, bytes.length);
  }

  @Override
  public int setBytes(long pos, byte[] bytes, int offset, int len) throws SQLException {
    require(pos >= 1 && offset >= 0 && offset <= bytes.length && len >= 0);
    int count = Math.min(len, bytes.length - offset);
    put((int) pos - 1, bytes, offset, count);
    return count;
  }

  @Override
  public OutputStream setBinaryStream(long pos) throws SQLException {
    require(pos >= 1);
    return new OutputStream() {
      private int at = (int) pos - 1;

      @Override
      public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int count) {
        if (count > 0) {
          put(at, bytes, offset, count);
          at += count;
        }
      }
    };
  }

  @Override
  public void truncate(long len) throws SQLException {
    require(len >= 0);
    data = Arrays.copyOf(data, (int) Math.min(len, data.length));
  }

  @Override
  public void free() {}

  private void put(int at, byte[] bytes, int offset, int count) {
    if (at + count > data.length) {
      data = Arrays.copyOf(data, at + count);
    }
    System.arraycopy(bytes, offset, data, at, count);
  }

  private static void require(boolean allowed) throws SQLException {
    if (!allowed) {
      throw new SQLException();
    }
  }
}
