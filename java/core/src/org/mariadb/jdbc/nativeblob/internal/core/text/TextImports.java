package org.mariadb.jdbc.nativeblob.internal.core.text;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** Fills an empty clob from a reader or another class's clob, a buffer at a time. */
public final class TextImports {
  private static final int FIRST_BUFFER = 512;
  private static final int MAX_BUFFER = 32 * 1024;

  private TextImports() {}

  public static void fromClob(CharStore clob, Clob source) throws IOException, SQLException {
    Errors.requireNonNull(source, "clob");
    long reported = lengthOrZero(source);
    try (Reader in = source.getCharacterStream()) {
      fromReader(clob, in);
    }
    requireLength(clob, reported);
  }

  public static void fromReader(CharStore clob, Reader in) throws IOException, SQLException {
    Errors.requireNonNull(in, "reader");
    // Most values are small, so the buffer starts small and grows each time that it fills.
    char[] buffer = new char[FIRST_BUFFER];
    long position = 1;
    int filled = 0;
    for (int count; (count = in.read(buffer, filled, buffer.length - filled)) >= 0; ) {
      filled += count;
      if (filled == buffer.length) {
        position += clob.setChars(position, buffer, 0, filled);
        filled = 0;
        buffer = buffer.length < MAX_BUFFER ? new char[8 * buffer.length] : buffer;
      }
    }
    clob.setChars(position, buffer, 0, filled);
    clob.compact();
  }

  /** MariaDbClob cannot count malformed UTF-8, though it can read it. */
  private static long lengthOrZero(Clob source) throws SQLException {
    try {
      return source.length();
    } catch (SQLFeatureNotSupportedException
        | UnsupportedOperationException
        | UncheckedIOException unknown) {
      return 0;
    }
  }

  /**
   * A reader that was read before would otherwise pass for a shorter value. PostgreSQL's clobs
   * report their length in bytes of UTF-8.
   */
  private static void requireLength(CharStore clob, long reported)
      throws IOException, SQLException {
    long length = clob.length();
    if (length < reported
        && new Utf8InputStream(clob).transferTo(OutputStream.nullOutputStream()) != reported) {
      String message = "The source ended after " + length + " of its " + reported + " characters";
      throw Errors.of(SqlStates.LENGTH_MISMATCH, message, null);
    }
  }
}
