package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLNonTransientException;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.LazyBlobs;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Lifetime;

/** Creates NativeBlobs, wraps statements, and notices when a transaction ends. */
public final class ConnectionWrapper extends ForwardingConnection
    implements Connection, Lifetime.Owner {
  final ConnectionValues values;

  public ConnectionWrapper(Connection connection, Set<Option> options, LazyBlobs lazyBlobs) {
    super(connection);
    values = new ConnectionValues(connection, options, lazyBlobs);
  }

  /**
   * Wraps a connection that someone else has set up, or closes it if it cannot keep the options.
   */
  public static Connection ofDataSource(
      Connection connection, Set<Option> options, LazyBlobs lazyBlobs) throws SQLException {
    ConnectionWrapper wrapper = new ConnectionWrapper(connection, options, lazyBlobs);
    try {
      if (options.contains(Option.LOAD_DIRECTLY) && !wrapper.values.loadsDirectly()) {
        throw new SQLNonTransientException(
            "nativeblob.load=direct must be set when the socket is opened, and this data source opens its own. Give a jdbc:nativeblob: URL with that option"
                + " to a pool that takes any driver's URL, such as HikariCP. In place of MariaDbPoolDataSource, add pool=true to that URL and use NativeBlobDriver. For XA, use NativeBlobXADataSource",
            SqlStates.INVALID_OPTION);
      }
      return wrapper;
    } catch (SQLException | RuntimeException e) {
      try (connection) {
        throw e;
      }
    }
  }

  @Override
  public Lifetime lifetime() {
    return values.lifetime;
  }

  @Override
  public Blob createBlob() throws SQLException {
    if (connection.isClosed()) {
      throw new SQLNonTransientConnectionException(
          "The connection is closed", SqlStates.CONNECTION_CLOSED);
    }
    return values.lifetime.adopt(NativeBlob.empty());
  }

  @Override
  public @Nullable Clob createClob() throws SQLException {
    return values.adoptIfClob(connection.createClob(), false);
  }

  @Override
  public @Nullable NClob createNClob() throws SQLException {
    return values.adoptIfClob(connection.createNClob(), false);
  }

  /** A failed commit frees nothing: the application may want its blobs to try again. */
  @Override
  public void commit() throws SQLException {
    connection.commit();
    values.lifetime.transactionEnded();
  }

  @Override
  public void rollback() throws SQLException {
    connection.rollback();
    values.lifetime.transactionEnded();
  }

  @Override
  public void setAutoCommit(boolean autoCommit) throws SQLException {
    boolean commits =
        autoCommit && values.lifetime.endsWithTransaction() && !connection.getAutoCommit();
    connection.setAutoCommit(autoCommit);
    if (commits) {
      values.lifetime.transactionEnded();
    }
  }

  /** This is how a pool outside the wrapper says that the application closed the connection. */
  @Override
  public void endRequest() throws SQLException {
    connection.endRequest();
    values.lifetime.transactionEnded();
  }

  @Override
  public void abort(Executor executor) throws SQLException {
    connection.abort(executor);
    values.lifetime.transactionEnded();
  }

  @Override
  public void close() throws SQLException {
    try {
      connection.close();
    } finally {
      values.lifetime.transactionEnded();
    }
  }

  @Override
  @Nullable Statement wrap(@Nullable Statement statement) {
    return statement == null ? null : new StatementWrapper(this, statement);
  }

  @Override
  @Nullable PreparedStatement wrap(@Nullable PreparedStatement statement) {
    return statement == null ? null : new PreparedStatementWrapper(this, statement);
  }

  @Override
  @Nullable CallableStatement wrap(@Nullable CallableStatement statement) {
    return statement == null ? null : new CallableStatementWrapper(this, statement);
  }

  @Override
  @Nullable DatabaseMetaData wrap(@Nullable DatabaseMetaData metaData) {
    return metaData == null ? null : new DatabaseMetaDataWrapper(this, metaData);
  }

  /** Wraps a statement that the driver made for itself, keeping its most specific interface. */
  StatementWrapper wrapInternal(Statement statement) {
    if (statement instanceof CallableStatement) {
      return new CallableStatementWrapper(this, (CallableStatement) statement);
    }
    return statement instanceof PreparedStatement
        ? new PreparedStatementWrapper(this, (PreparedStatement) statement)
        : new StatementWrapper(this, statement);
  }

  /** Returns what plain {@code getObject} gives for the driver's value. */
  @Nullable Object wrapValue(@Nullable Object value, boolean shared) throws SQLException {
    if (ConnectionValues.isBinaryLob(value)) {
      return values.replace((Blob) value, shared);
    }
    return value instanceof ResultSet // A cursor, whose rows may hold blobs.
        ? new ResultSetWrapper(this, null, (ResultSet) value)
        : values.adoptIfClob(value, shared);
  }

  /** The same for a {@code getObject} that names a type; one of the driver's classes stays so. */
  <T> @Nullable T wrapValue(@Nullable T value, Class<T> type, boolean shared) throws SQLException {
    return type == Object.class || type == ResultSet.class
        ? type.cast(wrapValue(value, shared))
        : values.adoptIfClob(value, shared);
  }
}
