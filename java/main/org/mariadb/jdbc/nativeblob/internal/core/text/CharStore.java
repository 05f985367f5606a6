package org.mariadb.jdbc.nativeblob.internal.core.text;

import java.sql.SQLException;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Revision;

/** One value's characters, as streams need them. Positions start at 1, and each call is atomic. */
public interface CharStore {
  long length() throws SQLException;

  /** Whether no character is above U+00FF. */
  boolean isLatin1() throws SQLException;

  /** Copies up to {@code count} characters and returns how many: 0 at or past the end. */
  int read(long position, char[] target, int offset, int count) throws SQLException;

  /** Like {@link #read}, a byte for each character. Returns -1 if one is above U+00FF. */
  int readLatin1(long position, byte[] target, int count) throws SQLException;

  int setChars(long position, char[] chars, int offset, int count) throws SQLException;

  int setString(long position, String text, int offset, int count) throws SQLException;

  /** Checks that {@code count} characters may be written, before there are any to write. */
  void checkWrite(long position, long count) throws SQLException;

  /** Gives back spare capacity, once the value is not expected to grow. */
  void compact() throws SQLException;

  Revision revision() throws SQLException;

  void free();
}
