package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.SQLException;

/** One row of a {@link ParameterTable}. */
public abstract class Parameter {
  /**
   * Whether it may have been overwritten under its other key. JDBC has no way to match a name with
   * an index, and giving the value again could undo the newer one.
   */
  boolean isDoubtful;

  Parameter() {}

  /**
   * Gives the driver the application's own value, which it holds between executions. So it checks
   * the arguments, and describes the statement, as it would without us.
   */
  abstract void show() throws SQLException;

  /** Reads the value as it is now, and gives the driver what it is to send. */
  abstract void bind(Snapshots snapshots) throws SQLException;

  /** Follows {@link #bind}, once the driver has sent the value or added it to its batch. */
  void unbind() throws SQLException {
    show();
  }

  void batchHasRun() {}

  /** Leaves the sending to the driver for good. Returns whether the table must still keep it. */
  boolean handOver() throws SQLException {
    return false;
  }

  /** Frees what it has kept. */
  void release() {}
}
