package org.mariadb.jdbc.nativeblob;

import java.sql.Blob;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.fetch.ValueQuery;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Lifetime;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.WrappedConnection;

/** Ways to read a value that JDBC lacks. They work on any connection, wrapped or not. */
public final class NativeBlobs {
  private NativeBlobs() {}

  /**
   * Runs a query of one row and one column, and returns its value.
   *
   * <pre>{@code
   * try (NativeBlob video = NativeBlobs.fetch(connection, "SELECT data FROM video WHERE id = ?", 7)) {
   *   ...
   * }
   * }</pre>
   *
   * <p>The value is the one that the query gives when run as usual, in the connection's current
   * transaction; a failure never yields a shorter blob. From MariaDB and PostgreSQL it may be
   * larger than the heap. Other databases are read through their driver's stream, at that driver's
   * cost.
   *
   * @param connection the connection, which stays open; no other thread may use it meanwhile
   * @param sql the query, with a {@code ?} for each parameter
   * @param parameters the parameters' values, as for {@code setObject}
   * @return the bytes of a binary value, the UTF-8 text of any other, or null for SQL NULL
   * @throws SQLException with SQLState 02000 if there is no row, or 21000 if there are several rows
   *     or columns; or the driver's own
   */
  public static @Nullable NativeBlob fetch(
      Connection connection, String sql, @Nullable Object... parameters) throws SQLException {
    if (connection == null || sql == null || parameters == null) {
      throw new SQLNonTransientException(
          "The connection, the SQL and the parameter array must not be null; pass one NULL"
              + " parameter as (Object) null",
          SqlStates.NULL_ARGUMENT);
    }
    WrappedConnection wrapper = WrappedConnection.in(connection);
    NativeBlob value = ValueQuery.fetch(connection, sql, parameters);
    if (value != null && wrapper != null) {
      wrapper.lifetime().adopt(value);
    }
    return value;
  }

  /**
   * Tells whether {@code nativeblob.load=direct} is in effect, without a call to the database.
   *
   * @param connection a connection, which may be a pool's
   * @return false if its large values go through the driver's heap
   * @throws SQLException if the connection is null, or its pool refuses to unwrap it
   */
  public static boolean isDirect(Connection connection) throws SQLException {
    Errors.requireNonNull(connection, "connection");
    return WrappedConnection.loadsDirectly(connection);
  }

  /**
   * Returns a blob that reads from {@code source} until its first search or write. This call reads
   * nothing.
   *
   * @param source a blob, which the result now owns and frees when it loads or is freed
   * @return the lazy blob; {@code source} itself if it is one
   */
  public static LazyBlob lazy(Blob source) {
    Objects.requireNonNull(source, "source");
    return source instanceof LazyBlob
        ? (LazyBlob) source
        : new LazyBlob(source, true, Lifetime.INDEPENDENT);
  }
}
