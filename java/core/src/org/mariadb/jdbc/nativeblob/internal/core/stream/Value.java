package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.sql.SQLException;

/** What blobs and clobs have in common. Positions start at 1, and each call is atomic. */
public interface Value {
  long length() throws SQLException;

  /** Checks that {@code count} units may be written, before there are any to write. */
  void checkWrite(long position, long count) throws SQLException;

  /** Gives back spare capacity, once the value is not expected to grow. */
  void compact() throws SQLException;

  /** Returns a number that moves before the value is changed or freed. It takes no native call. */
  long revision() throws SQLException;

  void free();
}
