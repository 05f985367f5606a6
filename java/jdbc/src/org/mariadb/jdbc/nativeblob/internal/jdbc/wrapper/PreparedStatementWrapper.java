package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.ParameterTable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.Uploads;

/** Has each execution and batch entry read the statement's table of parameters first. */
public class PreparedStatementWrapper extends SettingStatement implements PreparedStatement {
  private int batchEntries;
  private int parametersOfEntry;

  PreparedStatementWrapper(ConnectionWrapper owner, PreparedStatement prepared) {
    super(owner, prepared);
  }

  @Override
  public void clearParameters() throws SQLException {
    lastIndex = 0;
    if (table != null) {
      table.clear();
    }
    prepared.clearParameters(); // MySQL's driver forgets them even if it then fails.
  }

  @Override
  public void addBatch() throws SQLException {
    if (table == null) {
      prepared.addBatch();
    } else {
      table.addBatch(prepared::addBatch);
    }
    batchEntries++;
    parametersOfEntry = lastIndex;
  }

  @Override
  public void clearBatch() throws SQLException {
    prepared.clearBatch();
    if (table == null || !owner.values.driver().has(Trait.KEEPS_CLEARED_BATCHES)) {
      endBatch();
    }
  }

  @Override
  public void close() throws SQLException {
    try {
      if (table != null) {
        dropBatch(table);
        table.clear();
        table = null;
      }
    } finally {
      super.close();
    }
  }

  @Override
  final <T> T executePrepared(DriverCall<T> call) throws SQLException {
    return table == null ? execute(call, null) : table.execute(uploads -> execute(call, uploads));
  }

  @Override
  final <T> T executeBatch(DriverCall<T> call) throws SQLException {
    ParameterTable parameters = table;
    if (parameters == null) {
      batchEntries = 0;
      return executeBatch(call, null);
    }
    boolean isHeld = false;
    try {
      return parameters.executeBatch(uploads -> executeBatch(call, describe(uploads)));
    } catch (SQLException e) {
      isHeld = owner.values.driver().holdsBatch(prepared);
      throw e;
    } finally {
      if (!isHeld) {
        dropBatch(parameters);
      }
    }
  }

  @Override
  final boolean hidesStandIns() throws SQLException {
    return (table != null && table.hasTokens()) || super.hidesStandIns();
  }

  @Override
  final void exposed() throws SQLException {
    if (table != null) {
      table.handOver();
    }
    super.exposed();
  }

  private @Nullable Uploads describe(@Nullable Uploads batch) {
    if (batch != null && direct != null) {
      batch.describeBatch(
          parametersOfEntry,
          batchEntries > 1 && direct.session.dialect.has(Trait.PIPELINES_BATCHES));
    }
    return batch;
  }

  /** No token may outlive its value, not even in a statement that the driver caches. */
  private void dropBatch(ParameterTable parameters) {
    try {
      if (parameters.hasTokens()) {
        prepared.clearBatch();
      }
    } catch (SQLException closed) {
      // Asking Connector/J first would close a statement whose connection is lost.
    } finally {
      endBatch();
    }
  }

  private void endBatch() {
    batchEntries = 0;
    if (table != null) {
      table.clearBatch();
    }
  }
}
