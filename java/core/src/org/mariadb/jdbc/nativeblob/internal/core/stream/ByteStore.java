package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.sql.SQLException;

/** A blob's bytes, as its streams need them. */
public interface ByteStore extends ByteSequence {
  @Override
  default String className() {
    return "NativeBlob";
  }

  int setBytes(long position, byte[] bytes, int offset, int count) throws SQLException;

  void setByte(long position, int b) throws SQLException;

  void appendByte(int b) throws SQLException;

  /** Hints that a blob which has its first bytes will grow to {@code length}. */
  void reserve(long length) throws SQLException;
}
