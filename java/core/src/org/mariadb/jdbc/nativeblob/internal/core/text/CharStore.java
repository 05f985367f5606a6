package org.mariadb.jdbc.nativeblob.internal.core.text;

import java.sql.SQLException;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Value;

/** One value's characters, as streams need them. */
public interface CharStore extends Value {

  /** Whether no character is above U+00FF. */
  boolean isLatin1() throws SQLException;

  /** Copies up to {@code count} characters and returns how many: 0 at or past the end. */
  int read(long position, char[] target, int offset, int count) throws SQLException;

  /** Like {@link #read}, but stops at or somewhat before the first character that is not ASCII. */
  int readAscii(long position, byte[] target, int offset, int count) throws SQLException;

  int setChars(long position, char[] chars, int offset, int count) throws SQLException;

  int setString(long position, String text, int offset, int count) throws SQLException;
}
