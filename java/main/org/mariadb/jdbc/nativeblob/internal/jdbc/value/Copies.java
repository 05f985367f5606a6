package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Types;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** Moves a driver's value into native memory: whole, or not at all. */
public final class Copies {
  private static final String DERBY_CLIENT_CLOB = "org.apache.derby.client.am.ClientClob";

  private interface Release<E extends Exception> {
    void run() throws SQLException, E;
  }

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

  /** Copies a clob. A NativeClob that would be freed afterwards is taken over instead. */
  public static NativeClob ofClob(Clob source, boolean freeSource) throws SQLException {
    if (freeSource && source instanceof NativeClob) {
      return (NativeClob) source;
    }
    NativeClob copy =
        source.getClass().getName().equals(DERBY_CLIENT_CLOB)
            ? NativeClob.fromReader(new OverlappingReader(source))
            : NativeClob.copyOf(source);
    return freeSource ? afterRelease(copy, () -> releaseIfSupported(source::free)) : copy;
  }

  /** Reads and closes the reader. */
  public static NativeClob ofReader(Reader source) throws SQLException {
    return afterRelease(NativeClob.fromReader(source), source::close);
  }

  public static void free(Blob source) throws SQLException {
    releaseIfSupported(source::free);
  }

  /** A source that fails as it is closed may not have given its whole value. */
  private static NativeClob afterRelease(NativeClob copy, Release<IOException> release)
      throws SQLException {
    try {
      release.run();
      return copy;
    } catch (IOException e) {
      copy.free();
      throw readFailed(e);
    } catch (SQLException | RuntimeException e) {
      copy.free();
      throw e;
    }
  }

  private static void releaseIfSupported(Release<SQLException> release) throws SQLException {
    try {
      release.run();
    } catch (SQLFeatureNotSupportedException | UnsupportedOperationException nothingToRelease) {
      // JDBC lets a LOB do without free().
    }
  }

  private static SQLException readFailed(IOException e) {
    return e.getCause() instanceof SQLException
        ? (SQLException) e.getCause()
        : new SQLException("Could not read the value: " + e.getMessage(), SqlStates.IO_ERROR, e);
  }
}
