package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.sql.SQLException;

/** One value's bytes, to read or to add to. Positions start at 1, and each call is atomic. */
public interface ByteSequence {
  /** The public class, for messages. */
  String className();

  long length() throws SQLException;

  /** Copies up to {@code count} bytes and returns how many: 0 at or past the end. */
  int read(long position, byte[] target, int offset, int count) throws SQLException;

  void append(byte[] bytes, int offset, int count) throws SQLException;

  /** Checks that {@code count} bytes may be written, before there are any to write. */
  void checkWrite(long position, long count) throws SQLException;

  /** Gives back spare capacity, once the value is not expected to grow. */
  void compact() throws SQLException;

  Revision revision() throws SQLException;

  void free();
}
