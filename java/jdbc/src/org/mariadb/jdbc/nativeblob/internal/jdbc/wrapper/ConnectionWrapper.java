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
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.KeptValues;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.DirectSession;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.LazyBlobs;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Lifetime;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.WrappedConnection;

/**
 * Creates NativeBlobs, wraps statements, and notices when a transaction ends. One may lie above a
 * pool whose connections have another.
 */
public final class ConnectionWrapper extends ForwardingConnection
    implements Connection, WrappedConnection {
  /** Wraps each connection of a data source. */
  public interface Wrapping {
    Connection wrap(Connection connection) throws SQLException;
  }

  final ConnectionValues values;

  /** Null unless it lies right on a driver whose socket is tapped. */
  final @Nullable DirectSession session;

  /** The statements that have had diverted values, for as long as the application has them. */
  final Set<DirectStatement> holders;

  public ConnectionWrapper(
      Connection connection,
      @Nullable DirectSession session,
      Set<Option> options,
      LazyBlobs lazyBlobs)
      throws SQLException {
    super(connection);
    this.session = session;
    holders =
        session == null
            ? Set.of()
            : Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    values = new ConnectionValues(connection, session != null, options, lazyBlobs);
  }

  /** Wraps a connection that another has set up, or closes it if it cannot keep the options. */
  public static Connection ofDataSource(
      Connection connection, Set<Option> options, LazyBlobs lazyBlobs) throws SQLException {
    ConnectionWrapper wrapper = new ConnectionWrapper(connection, null, options, lazyBlobs);
    try {
      if (options.contains(Option.LOAD_DIRECTLY) && !wrapper.values.loadsDirectly()) {
        throw new SQLNonTransientException(
            "nativeblob.load=direct must be set when the socket is opened, and this data source opens its own. Give NativeBlobDriver and a URL with that option"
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
  public boolean loadsDirectly() throws SQLException {
    return values.loadsDirectly();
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
    return created(connection.createClob());
  }

  @Override
  public @Nullable NClob createNClob() throws SQLException {
    return (NClob) created(connection.createNClob());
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
      for (DirectStatement holder : holders.toArray(new DirectStatement[0])) {
        holder.finish();
      }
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

  private @Nullable Clob created(Clob drivers) throws SQLException {
    return values.adoptIfClob(
        session == null ? drivers : KeptValues.clobOf(drivers, session.dialect), false);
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

  /**
   * Returns what a getter of {@code type} gives for the driver's value. One of the driver's classes
   * stays so.
   */
  @SuppressWarnings({"unchecked", "NullAway"}) // T names the type, and only null gives null.
  <T extends @Nullable Object> T wrapValue(T value, @Nullable Class<?> type, boolean shared)
      throws SQLException {
    boolean isAny = type == Object.class;
    // MariaDbClob is both.
    if (value instanceof Blob && (type == Blob.class || (isAny && !(value instanceof Clob)))) {
      return (T) values.replace((Blob) value, shared);
    }
    if (value instanceof ResultSet && (isAny || type == ResultSet.class)) {
      // A cursor, whose rows may hold blobs.
      return (T) new ResultSetWrapper(this, null, (ResultSet) value, null);
    }
    return values.adoptIfClob(value, shared);
  }
}
