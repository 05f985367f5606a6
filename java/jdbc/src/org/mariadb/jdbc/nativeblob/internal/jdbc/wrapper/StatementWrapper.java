package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.Uploads;

/** Wraps a statement's results, and leads back to the wrapped connection. */
public class StatementWrapper extends ForwardingStatement implements Statement {
  final ConnectionWrapper owner;

  /** Null unless this wrapper's own connection is under {@code direct}. */
  final @Nullable DirectStatement direct;

  /** Remembered so that one result set of the driver has one wrapper: callers compare them. */
  private @Nullable ResultSetWrapper current;

  StatementWrapper(ConnectionWrapper owner, Statement statement) {
    super(statement);
    this.owner = owner;
    direct =
        owner.session == null ? null : new DirectStatement(owner.session, statement, owner.holders);
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    return direct == null
        ? statement.getMoreResults()
        : direct.moveOn(CLOSE_CURRENT_RESULT, statement::getMoreResults);
  }

  @Override
  public boolean getMoreResults(int mode) throws SQLException {
    return direct == null
        ? statement.getMoreResults(mode)
        : direct.moveOn(mode, () -> statement.getMoreResults(mode));
  }

  /** Keys are not one of the execution's results. */
  @Override
  public @Nullable ResultSet getGeneratedKeys() throws SQLException {
    ResultSet keys = statement.getGeneratedKeys();
    return direct == null
        ? wrap(keys)
        : new ResultSetWrapper(owner, this, keys, new DirectResult(direct, keys, null, 0));
  }

  @Override
  public void close() throws SQLException {
    current = null;
    if (direct == null) {
      statement.close();
    } else {
      direct.close();
    }
  }

  @Override
  final <T> T execute(DriverCall<T> call) throws SQLException {
    return execute(call, null);
  }

  final <T> T execute(DriverCall<T> call, @Nullable Uploads uploads) throws SQLException {
    return direct == null ? call.run() : direct.execute(call, uploads);
  }

  @Override
  <T> T executeBatch(DriverCall<T> call) throws SQLException {
    return executeBatch(call, null);
  }

  final <T> T executeBatch(DriverCall<T> call, @Nullable Uploads uploads) throws SQLException {
    return direct == null ? call.run() : direct.executeBatch(call, uploads);
  }

  @Override
  boolean hidesStandIns() throws SQLException {
    return direct != null && direct.hidesStandIns();
  }

  @Override
  void exposed() throws SQLException {
    if (direct != null) {
      direct.isExposed = true;
    }
  }

  /** Lets go of a closed result, whose rows would otherwise fill the heap during the next query. */
  final void resultClosed() {
    current = null;
  }

  @Override
  final @Nullable Connection wrap(@Nullable Connection connection) {
    return connection == null ? null : owner;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  final @Nullable ResultSet wrap(@Nullable ResultSet results) throws SQLException {
    if (results == null) {
      return null;
    }
    ResultSetWrapper wrapper = current;
    if (wrapper == null || wrapper.results != results) {
      wrapper =
          new ResultSetWrapper(owner, this, results, direct == null ? null : direct.open(results));
      current = wrapper;
    }
    return wrapper;
  }
}
