package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Set;

/**
 * Has MariaDB prepare a query to learn its type. Nothing else evaluates none of it: under LIMIT 0,
 * the optimizer still calls the functions in a constant subquery.
 */
final class ResultType {
  /** A lost connection, a rolled-back transaction, and an interrupted statement. */
  private static final Set<String> FATAL_STATE_CLASSES = Set.of("08", "40", "70");

  private static final int LOCK_WAIT_TIMEOUT = 1205;

  private ResultType() {}

  /** Returns false if the value is known to be a number, a time or a BIT, which is never large. */
  static boolean mayBeString(Query query) throws SQLException {
    try (PreparedStatement statement =
        query.driver.prepareToDescribe(query.connection, query.sql)) {
      ResultSetMetaData columns = statement == null ? null : statement.getMetaData();
      return columns == null || columns.getColumnCount() != 1 || mayBeString(columns);
    } catch (SQLException e) {
      if (isFatal(e)) {
        throw e;
      }
      // Some queries are valid only with their parameters filled in. A wrong one fails again.
      return true;
    }
  }

  private static boolean mayBeString(ResultSetMetaData column) throws SQLException {
    int type = column.getColumnType(1);
    return type == Types.NULL // The type of a parameter is still open.
        || type == Types.CHAR
        || WholeValue.isText(type)
        || (WholeValue.isBinary(type) && !WholeValue.isBitField(column));
  }

  private static boolean isFatal(SQLException e) {
    String state = String.valueOf(e.getSQLState());
    return e.getErrorCode() == LOCK_WAIT_TIMEOUT
        || FATAL_STATE_CLASSES.stream().anyMatch(state::startsWith);
  }
}
