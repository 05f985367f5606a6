package org.mariadb.jdbc.nativeblob.internal.value;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Types;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.error.SqlStates;

/** Moves a driver's value into native memory: whole, or not at all. */
public final class Copies {
  private Copies() {}

  public static boolean isBinaryType(int sqlType) {
    return sqlType == Types.BINARY || sqlType == Types.VARBINARY || sqlType == Types.LONGVARBINARY;
  }

  /** Unlike the constructor, this fails with the {@link SQLException} that JDBC callers expect. */
  public static NativeBlob empty() throws SQLException {
    return NativeBlob.fromStream(InputStream.nullInputStream(), 0);
  }

  /** Copies a blob. A NativeBlob that would be freed afterwards is taken over instead. */
  public static NativeBlob ofBlob(Blob source, boolean freeSource) throws SQLException {
    if (freeSource && source instanceof NativeBlob) {
      return (NativeBlob) source;
    }
    try (PendingBlob copy = new PendingBlob(NativeBlob.copyOf(source))) {
      if (freeSource) {
        free(source);
      }
      return copy.keep();
    }
  }

  /** Reads and closes the stream. */
  public static NativeBlob ofStream(InputStream source) throws SQLException {
    try (PendingBlob copy = new PendingBlob(NativeBlob.fromStream(source))) {
      source.close();
      return copy.keep();
    } catch (IOException e) {
      throw readFailed(e);
    }
  }

  /** Reads and closes the reader, and encodes its text in UTF-8. */
  public static NativeBlob ofText(Reader source) throws SQLException {
    try (PendingBlob copy = new PendingBlob(empty())) {
      try (source;
          Writer out = new OutputStreamWriter(copy.blob.appendStream(), StandardCharsets.UTF_8)) {
        source.transferTo(out);
      }
      return copy.keep();
    } catch (IOException e) {
      throw readFailed(e);
    }
  }

  public static void free(Blob source) throws SQLException {
    try {
      source.free();
    } catch (SQLFeatureNotSupportedException | UnsupportedOperationException nothingToRelease) {
      // JDBC lets a blob do without free().
    }
  }

  private static SQLException readFailed(IOException e) {
    return e.getCause() instanceof SQLException
        ? (SQLException) e.getCause()
        : new SQLException("Could not read the value: " + e.getMessage(), SqlStates.IO_ERROR, e);
  }
}
