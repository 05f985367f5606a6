package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.io.Reader;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;

/**
 * Serves diverted values in place of their stand-ins, and frees them once they are out of reach.
 */
public final class DirectResultSet extends ForwardingResultSet {
  private final DirectStatement statement;
  private final StandIns standIns;
  private final @Nullable Downloads execution;
  private final int position;

  /** Whether the driver drops the rows that have been passed when it fetches more. */
  private final boolean isStreamed;

  private long rowsPassed = -1;

  DirectResultSet(
      DirectStatement statement, ResultSet results, @Nullable Downloads execution, int position)
      throws SQLException {
    super(results);
    this.statement = statement;
    this.standIns = statement.standIns;
    this.execution = execution;
    this.position = position;
    this.isStreamed =
        execution != null
            && execution.hasFetchSize
            && results.getType() == TYPE_FORWARD_ONLY
            && statement.owner.dialect.isStreamed(results);
    if (execution != null) {
      execution.opened(position);
    }
  }

  @Override
  public boolean next() throws SQLException {
    if (!isStreamed || execution == null) {
      return results.next();
    }
    execution.advancing(position, ++rowsPassed);
    try {
      return results.next();
    } finally {
      execution.advancing(position, 0);
    }
  }

  /** Connector/J allows this within the rows that it has fetched, even on a forward-only result. */
  @Override
  public boolean relative(int rows) throws SQLException {
    boolean onRow = results.relative(rows);
    rowsPassed += rows;
    return onRow;
  }

  @Override
  public void close() throws SQLException {
    release(); // First, so that rows which the driver reads in order to close are not stored.
    statement.forget(this);
    results.close();
  }

  void release() {
    if (execution != null) {
      execution.closed(position);
    }
  }

  @Override
  boolean mayHaveStandIns() {
    return standIns.exist();
  }

  @Override
  <T extends @Nullable Object> T get(int index, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return standIns.serve(execution, type, getter, form -> read(index, form));
  }

  @Override
  <T extends @Nullable Object> T get(String label, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return standIns.serve(execution, type, getter, form -> read(results.findColumn(label), form));
  }

  /** The driver's result leads to the driver's statement, so that one's secrets count too. */
  @Override
  boolean hidesStandIns() throws SQLException {
    return (execution != null && execution.hasDiverted()) || statement.hidesStandIns();
  }

  @Override
  void exposed() throws SQLException {
    statement.exposed();
  }

  @Override
  @Nullable Statement wrap(@Nullable Statement driverStatement) {
    return driverStatement == null ? null : statement;
  }

  private @Nullable Object read(int index, Class<?> form) throws SQLException {
    if (form == String.class) {
      return results.getString(index);
    }
    if (form == byte[].class) {
      return results.getBytes(index);
    }
    return form == Reader.class
        ? results.getCharacterStream(index)
        : results.getBinaryStream(index);
  }
}
