package org.mariadb.jdbc.nativeblob;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.ConnectionBuilder;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.ShardingKeyBuilder;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionBuilderWrapper;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionWrapper;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionWrapper.Wrapping;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.JdbcWrapper;

/**
 * A data source whose connections give {@link NativeBlob}s from {@code createBlob} and {@code
 * getBlob}, accept them as parameters, and otherwise behave as those of the data source it wraps.
 *
 * <pre>{@code
 * DataSource dataSource = new NativeBlobDataSource(pool);
 * }</pre>
 *
 * <p>By default a value is copied into native memory at once, and outlives its row, transaction and
 * connection. Where a write to the driver's own blob may reach the database, {@code getBlob}
 * returns that blob, so that no write is lost: on PostgreSQL, with MySQL's {@code emulateLocators},
 * in HSQLDB's updatable results, and on drivers that this library does not know. {@code
 * getObject(column, NativeBlob.class)} always copies.
 *
 * <table>
 *   <caption>Options</caption>
 *   <tr><th>Key</th><th>Default</th><th>Alternative</th></tr>
 *   <tr><td>{@code nativeblob.load}</td><td>{@code eager}</td>
 *       <td>{@code lazy}: {@code getBlob} returns a {@link LazyBlob}. {@code direct}:
 *       {@code getConnection} fails unless the pool's own URL has that option</td></tr>
 *   <tr><td>{@code nativeblob.lifetime}</td><td>{@code independent}</td>
 *       <td>{@code transaction}: commit, rollback and close free the connection's blobs</td></tr>
 *   <tr><td>{@code nativeblob.copy}</td><td>{@code safe}</td>
 *       <td>{@code always}: copy on every driver; writes change only the copy</td></tr>
 * </table>
 *
 * <p>This class is thread-safe. It belongs directly on the pool, below any proxy that takes part in
 * transactions, such as Spring's {@code TransactionAwareDataSourceProxy}.
 */
public final class NativeBlobDataSource implements DataSource, AutoCloseable {
  private final DataSource dataSource;
  private final Wrapping wrapping;

  /**
   * Wraps a data source, with the default options.
   *
   * @param dataSource a driver's data source or a pool
   */
  public NativeBlobDataSource(DataSource dataSource) {
    this(dataSource, new Properties());
  }

  /**
   * Wraps a data source.
   *
   * @param dataSource a driver's data source or a pool
   * @param options read once; keys that do not start with {@code nativeblob.} are ignored
   * @throws IllegalArgumentException if an option is unknown or has a wrong value
   */
  public NativeBlobDataSource(DataSource dataSource, Properties options) {
    this.dataSource = Objects.requireNonNull(dataSource, "dataSource");
    try {
      Set<Option> chosen = Option.parse(Objects.requireNonNull(options, "options"));
      wrapping = it -> ConnectionWrapper.ofDataSource(it, chosen, LazyBlob.FACTORY);
    } catch (SQLException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Wraps a connection from the wrapped data source, without a call to the database. */
  @Override
  public Connection getConnection() throws SQLException {
    return wrapping.wrap(dataSource.getConnection());
  }

  /** Wraps a connection from the wrapped data source, without a call to the database. */
  @Override
  public Connection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    return wrapping.wrap(dataSource.getConnection(user, password));
  }

  /** Returns a builder of wrapped connections, if the wrapped data source has builders. */
  @Override
  public ConnectionBuilder createConnectionBuilder() throws SQLException {
    return new ConnectionBuilderWrapper(dataSource.createConnectionBuilder(), wrapping);
  }

  /** Asks the wrapped data source. */
  @Override
  public ShardingKeyBuilder createShardingKeyBuilder() throws SQLException {
    return dataSource.createShardingKeyBuilder();
  }

  /** Asks the wrapped data source. */
  @Override
  public @Nullable PrintWriter getLogWriter() throws SQLException {
    return dataSource.getLogWriter();
  }

  /** Tells the wrapped data source. */
  @Override
  public void setLogWriter(@Nullable PrintWriter out) throws SQLException {
    dataSource.setLogWriter(out);
  }

  /** Asks the wrapped data source. */
  @Override
  public int getLoginTimeout() throws SQLException {
    return dataSource.getLoginTimeout();
  }

  /** Tells the wrapped data source. */
  @Override
  public void setLoginTimeout(int seconds) throws SQLException {
    dataSource.setLoginTimeout(seconds);
  }

  /** Asks the wrapped data source. */
  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return dataSource.getParentLogger();
  }

  /**
   * Closes the wrapped data source if it is {@link AutoCloseable}, and otherwise does nothing.
   *
   * @throws SQLException the wrapped data source's own, or one whose cause is its checked exception
   */
  @Override
  public void close() throws SQLException {
    if (!(dataSource instanceof AutoCloseable)) {
      return;
    }
    try {
      ((AutoCloseable) dataSource).close();
    } catch (SQLException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new SQLException("Could not close the data source: " + e, SqlStates.IO_ERROR, e);
    }
  }

  /** Returns the outermost {@code type}: this, the wrapped data source, or what that wraps. */
  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return JdbcWrapper.unwrap(type, this, dataSource);
  }

  /** Returns whether {@link #unwrap} would succeed. */
  @Override
  public boolean isWrapperFor(Class<?> type) throws SQLException {
    return JdbcWrapper.isWrapperFor(type, this, dataSource);
  }
}
