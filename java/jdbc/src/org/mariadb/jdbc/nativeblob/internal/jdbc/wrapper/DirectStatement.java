package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.lang.reflect.Array;
import java.sql.CallableStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.Downloads;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.StandIns;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.DirectSession;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.Execution;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.Uploads;

/** Has a statement's large values diverted, and frees them as their results close. */
final class DirectStatement {
  final DirectSession session;
  final StandIns standIns;
  private final Statement statement;
  private final boolean hasOutParameters;

  /** Of the latest execution, or null if that left its values to the driver. */
  @Nullable Downloads downloads;

  /** How many of its results the application has moved past. */
  private int position;

  /** Those that have been handed out and may still be open; the current one is last. */
  private final List<DirectResult> results = new CopyOnWriteArrayList<>();

  /** Once the application can reach the driver's statement, that must have real values. */
  boolean isExposed;

  /** It joins {@code holders} when its first value arrives. */
  DirectStatement(DirectSession session, Statement statement, Set<DirectStatement> holders) {
    this.session = session;
    this.statement = statement;
    hasOutParameters = statement instanceof CallableStatement;
    standIns = new StandIns(session.connection, session.dialect, () -> holders.add(this));
  }

  /** An updatable result sends its key back to the server, so it keeps its real values. */
  <T> T execute(DriverCall<T> call, @Nullable Uploads uploads) throws SQLException {
    if (isExposed || statement.getResultSetConcurrency() == ResultSet.CONCUR_UPDATABLE) {
      try {
        return new Execution(session, uploads, null).during(call);
      } finally {
        replaceDownloads(null);
      }
    }
    Downloads next = new Downloads(standIns, hasOutParameters, statement.getFetchSize() != 0);
    Execution execution = new Execution(session, uploads, next);
    try {
      return withRandomAccess(() -> execution.during(call));
    } finally {
      // If nothing was sent, the driver may still offer the results that it had.
      if (execution.hasSent()) {
        replaceDownloads(next);
      }
    }
  }

  <T> T executeBatch(DriverCall<T> call, @Nullable Uploads uploads) throws SQLException {
    boolean wasEmpty = false;
    try {
      T counts = new Execution(session, uploads, null).during(call);
      // An empty batch sends nothing, and the driver still offers the results that it had.
      wasEmpty = counts.getClass().isArray() && Array.getLength(counts) == 0;
      return counts;
    } finally {
      if (!wasEmpty) {
        replaceDownloads(null);
      }
    }
  }

  boolean moveOn(int current, DriverCall<Boolean> call) throws SQLException {
    boolean closes =
        current == Statement.CLOSE_CURRENT_RESULT
            || (current == Statement.CLOSE_ALL_RESULTS
                && session.dialect.has(Trait.CLOSES_ALL_RESULTS));
    if (downloads != null && closes) {
      downloads.closed(position); // First, so that the rows which the driver skips are not stored.
    }
    boolean isResultSet = downloads == null ? call.run() : withRandomAccess(call);
    position++;
    if (downloads != null) {
      downloads.movedTo(position);
    }
    releaseClosedResults();
    return isResultSet;
  }

  @SuppressWarnings("ReferenceEquality")
  DirectResult open(ResultSet current) throws SQLException {
    if (results.isEmpty() || results.get(results.size() - 1).results != current) {
      results.add(new DirectResult(this, current, downloads, position));
    }
    return results.get(results.size() - 1);
  }

  /** Lets go of a closed result, whose rows would otherwise fill the heap during the next query. */
  void forget(DirectResult closed) {
    results.remove(closed);
  }

  boolean hidesStandIns() throws SQLException {
    return downloads != null
        && !statement.isClosed()
        && (downloads.hasDiverted() || (downloads.hasFetchSize && downloads.mayReceive()));
  }

  void close() throws SQLException {
    // First, so that rows which the driver reads in order to close are not stored.
    if (downloads != null) {
      downloads.closed(position);
      downloads.finish();
    }
    try {
      statement.close();
    } finally {
      releaseClosedResults();
    }
  }

  /** Frees all that the application cannot reach without executing again. */
  void finish() throws SQLException {
    if (downloads != null) {
      downloads.finish();
    }
    releaseClosedResults();
  }

  /**
   * Serving a column takes more than one look at it, which sequential access forbids. Rows are
   * small now, so streaming them one by one takes as little heap.
   */
  private <T> T withRandomAccess(DriverCall<T> call) throws SQLException {
    if (!session.dialect.has(Trait.STREAMS_VALUES)
        || statement.getFetchSize() != Integer.MIN_VALUE) {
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

  private void replaceDownloads(@Nullable Downloads next) throws SQLException {
    finish();
    downloads = next;
    position = 0;
    // Connector/J leaves them open. They keep their values until they are closed or collected.
    results.clear();
  }

  private void releaseClosedResults() throws SQLException {
    for (DirectResult handedOut : results) {
      if (handedOut.results.isClosed()) {
        handedOut.release();
      }
    }
  }
}
