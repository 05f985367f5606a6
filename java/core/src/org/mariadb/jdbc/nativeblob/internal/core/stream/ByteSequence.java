package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.sql.SQLException;

/** One value's bytes, to read or to add to. */
public interface ByteSequence extends Value {

  /** Copies up to {@code count} bytes and returns how many: 0 at or past the end. */
  int read(long position, byte[] target, int offset, int count) throws SQLException;

  /** Returns {@code count}. */
  long append(byte[] bytes, int offset, int count) throws SQLException;
}
