package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.lang.reflect.Array;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Uploads;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.Execution;

/** Has the large values of its executions diverted, and frees them as their results close. */
public class DirectStatement extends ForwardingStatement {
  final DirectConnection owner;
  final StandIns standIns;

  /** The latest execution, or null if that left its values to the driver. */
  @Nullable Downloads execution;

  /** How many of its results the application has moved past. */
  private int position;

  /** Those that have been handed out and may still be open; the current one is last. */
  private final List<DirectResultSet> results = new CopyOnWriteArrayList<>();

  /** Once the application can reach the driver's statement, that must have real values. */
  boolean isExposed;

  DirectStatement(DirectConnection owner, Statement statement) {
    super(statement);
    this.owner = owner;
    this.standIns = new StandIns(owner, () -> owner.holdsValues(this));
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    return moveOn(CLOSE_CURRENT_RESULT, statement::getMoreResults);
  }

  @Override
  public boolean getMoreResults(int current) throws SQLException {
    return moveOn(current, () -> statement.getMoreResults(current));
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    return new DirectResultSet(this, statement.getGeneratedKeys(), null, 0);
  }

  @Override
  public void close() throws SQLException {
    // First, so that rows which the driver reads in order to close are not stored.
    if (execution != null) {
      execution.closed(position);
      execution.finish();
    }
    try {
      statement.close();
    } finally {
      releaseClosedResults();
    }
  }

  @Override
  final <T> T execute(DriverCall<T> call) throws SQLException {
    return execute(call, null);
  }

  /** An updatable result sends its key back to the server, so it keeps its real values. */
  final <T> T execute(DriverCall<T> call, @Nullable Uploads uploads) throws SQLException {
    if (isExposed || statement.getResultSetConcurrency() == ResultSet.CONCUR_UPDATABLE) {
      try {
        return new Execution(owner.connection, uploads).during(call);
      } finally {
        replaceExecution(null);
      }
    }
    Downloads next =
        new Downloads(
            owner,
            uploads,
            standIns,
            this instanceof CallableStatement,
            statement.getFetchSize() != 0);
    try {
      return withRandomAccess(() -> next.during(call));
    } finally {
      // If nothing was sent, the driver may still offer the results that it had.
      if (next.hasSent()) {
        replaceExecution(next);
      }
    }
  }

  @Override
  <T> T executeBatch(DriverCall<T> call) throws SQLException {
    return executeBatch(call, null);
  }

  final <T> T executeBatch(DriverCall<T> call, @Nullable Uploads uploads) throws SQLException {
    boolean wasEmpty = false;
    try {
      T counts = new Execution(owner.connection, uploads).during(call);
      // An empty batch sends nothing, and the driver still offers the results that it had.
      wasEmpty = counts.getClass().isArray() && Array.getLength(counts) == 0;
      return counts;
    } finally {
      if (!wasEmpty) {
        replaceExecution(null);
      }
    }
  }

  final boolean mayHaveStandIns() {
    return standIns.exist();
  }

  @Override
  boolean hidesStandIns() throws SQLException {
    return execution != null
        && !statement.isClosed()
        && (execution.hasDiverted() || (execution.hasFetchSize && execution.mayReceive()));
  }

  @Override
  void exposed() throws SQLException {
    isExposed = true;
  }

  @Override
  final Connection wrap(Connection connection) {
    return owner;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  final @Nullable ResultSet wrap(@Nullable ResultSet driverResults) throws SQLException {
    if (driverResults == null) {
      return null;
    }
    if (results.isEmpty() || results.get(results.size() - 1).results != driverResults) {
      results.add(new DirectResultSet(this, driverResults, execution, position));
    }
    return results.get(results.size() - 1);
  }

  /** Lets go of a closed result, whose rows would otherwise fill the heap during the next query. */
  final void forget(DirectResultSet closed) {
    results.remove(closed);
  }

  /** Frees all that the application cannot reach without executing again. */
  final void finish() throws SQLException {
    if (execution != null) {
      execution.finish();
    }
    releaseClosedResults();
  }

  private boolean moveOn(int current, DriverCall<Boolean> call) throws SQLException {
    if (execution != null && owner.dialect.closesCurrentResult(current)) {
      execution.closed(position); // First, so that the rows which the driver skips are not stored.
    }
    boolean isResultSet = execution == null ? call.run() : withRandomAccess(call);
    position++;
    if (execution != null) {
      execution.movedTo(position);
    }
    releaseClosedResults();
    return isResultSet;
  }

  /**
   * Serving a column takes more than one look at it, which sequential access forbids. Rows are
   * small now, so streaming them one by one takes as little heap.
   */
  private <T> T withRandomAccess(DriverCall<T> call) throws SQLException {
    if (!owner.dialect.hasSequentialAccess() || statement.getFetchSize() != Integer.MIN_VALUE) {
      return call.run();
    }
    statement.setFetchSize(1);
    try {
      return call.run();
    } finally {
      if (!statement.isClosed()) {
        statement.setFetchSize(Integer.MIN_VALUE);
      }
    }
  }

  private void replaceExecution(@Nullable Downloads next) throws SQLException {
    finish();
    execution = next;
    position = 0;
    // Connector/J leaves them open. They keep their values until they are closed or collected.
    results.clear();
  }

  private void releaseClosedResults() throws SQLException {
    for (DirectResultSet handedOut : results) {
      if (handedOut.isClosed()) {
        handedOut.release();
        forget(handedOut);
      }
    }
  }
}
