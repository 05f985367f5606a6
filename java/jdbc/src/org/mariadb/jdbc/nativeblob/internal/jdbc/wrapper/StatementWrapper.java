package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Wraps a statement's results, and leads back to the wrapped connection. */
public class StatementWrapper extends ForwardingStatement implements Statement {
  final ConnectionWrapper owner;

  /** Remembered so that one result set of the driver has one wrapper: callers compare them. */
  private @Nullable ResultSetWrapper current;

  StatementWrapper(ConnectionWrapper owner, Statement statement) {
    super(statement);
    this.owner = owner;
  }

  @Override
  public void close() throws SQLException {
    current = null;
    statement.close();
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
  final @Nullable ResultSet wrap(@Nullable ResultSet results) {
    if (results == null) {
      return null;
    }
    ResultSetWrapper wrapper = current;
    if (wrapper == null || wrapper.results != results) {
      wrapper = new ResultSetWrapper(owner, this, results);
      current = wrapper;
    }
    return wrapper;
  }
}
