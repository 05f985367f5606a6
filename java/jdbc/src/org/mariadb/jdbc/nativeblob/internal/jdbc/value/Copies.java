package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Types;
import org.jspecify.annotations.NullUnmarked;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;

/** Moves a driver's value into native memory: whole, or not at all. */
public final class Copies {
  /** Makes a value, or null, from a source. */
  @NullUnmarked
  public interface Read<S, V> {
    V from(S source) throws SQLException;
  }

  private Copies() {}

  public static boolean isBinaryType(int sqlType) {
    return sqlType == Types.BINARY || sqlType == Types.VARBINARY || sqlType == Types.LONGVARBINARY;
  }

  /** Copies a blob. A NativeBlob that would be freed afterwards is taken over instead. */
  public static NativeBlob ofBlob(Blob source, boolean freeSource) throws SQLException {
    if (freeSource && source instanceof NativeBlob) {
      return (NativeBlob) source;
    }
    try (Pending pending = new Pending()) {
      NativeBlob copy = pending.hold(NativeBlob.copyOf(source));
      if (freeSource) {
        free(source);
      }
      return pending.keep(copy);
    }
  }

  /** Reads and closes the stream. */
  public static NativeBlob ofStream(InputStream source) throws SQLException {
    return readAndClose(source, NativeBlob::fromStream);
  }

  /** Reads and closes the reader, and encodes its text in UTF-8. */
  public static NativeBlob ofText(Reader source) throws SQLException {
    try {
      return readAndClose(
          source, it -> NativeBlob.fromStream(new EncodedText(it, Long.MAX_VALUE, UTF_8)));
    } catch (SQLException e) {
      throw e.getCause() instanceof IOException && SqlStates.IO_ERROR.equals(e.getSQLState())
          ? readFailed((IOException) e.getCause())
          : e;
    }
  }

  /** Copies a clob. A NativeClob that would be freed afterwards is taken over instead. */
  public static NativeClob ofClob(Clob source, DriverProfile driver, boolean freeSource)
      throws SQLException {
    if (freeSource && source instanceof NativeClob) {
      return (NativeClob) source;
    }
    try (Pending pending = new Pending()) {
      NativeClob copy =
          pending.hold(
              driver.has(Trait.LOSES_PAIRS, source)
                  ? NativeClob.fromReader(new OverlappingReader(source))
                  : NativeClob.copyOf(source));
      if (freeSource) {
        releaseIfSupported(source::free);
      }
      return pending.keep(copy);
    }
  }

  /** Reads and closes the reader. */
  public static NativeClob ofReader(Reader source) throws SQLException {
    return readAndClose(source, NativeClob::fromReader);
  }

  /** Frees the value again if its source fails to close, which may then not have given it whole. */
  @NullUnmarked // As in DriverCall.
  public static <S extends AutoCloseable, V extends AutoCloseable> V readAndClose(
      S source, Read<S, V> read) throws SQLException {
    try (Pending pending = new Pending()) {
      V value;
      try (source) {
        value = pending.hold(read.from(source));
      }
      return pending.keep(value);
    } catch (SQLException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw readFailed(e);
    }
  }

  public static void free(Blob source) throws SQLException {
    releaseIfSupported(source::free);
  }

  private static void releaseIfSupported(DriverCall.Action release) throws SQLException {
    try {
      release.run();
    } catch (SQLFeatureNotSupportedException | UnsupportedOperationException nothingToRelease) {
      // JDBC lets a LOB do without free().
    }
  }

  public static SQLException readFailed(Exception e) {
    return e.getCause() instanceof SQLException
        ? (SQLException) e.getCause()
        : new SQLException("Could not read the value: " + e.getMessage(), SqlStates.IO_ERROR, e);
  }
}
