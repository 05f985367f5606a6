package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.nio.ByteBuffer;
import java.sql.SQLException;

/** A blob's bytes, as its streams and channels need them. Writes return their count. */
public interface ByteStore extends ByteSequence {

  int setBytes(long position, byte[] bytes, int offset, int count) throws SQLException;

  /** Hints that a blob which has its first bytes will grow to {@code length}. */
  void reserve(long length) throws SQLException;

  /** Like {@link #read}, for a buffer without an array. Its position stays. */
  int readBuffer(long position, ByteBuffer target, int offset, int count) throws SQLException;

  /** Like {@link #setBytes}, for such a buffer. */
  void writeBuffer(long position, ByteBuffer source, int offset, int count) throws SQLException;

  void truncate(long length) throws SQLException;
}
