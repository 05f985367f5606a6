package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.SQLDataException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;

/**
 * Fetches the string that any MariaDB SELECT gives, by adding {@code INTO @variable}.
 *
 * <p>The query stays the outermost one, so the server resolves, plans, limits and locks as it would
 * without us, and a variable has no declared size. Neither holds for a subquery, whose value may be
 * cut to the server's estimate of its length without a warning.
 */
final class EvaluatedQuery {
  private static final int SYNTAX_ERROR = 1064;
  private static final int TOO_MANY_ROWS = 1172;
  private static final int WRONG_COLUMN_COUNT = 1222;

  private EvaluatedQuery() {}

  static @Nullable NativeBlob fetch(Query query) throws SQLException {
    return Copies.readAndClose(new SessionVariable(query.connection), it -> fetch(query, it));
  }

  private static @Nullable NativeBlob fetch(Query query, SessionVariable variable)
      throws SQLException {
    // The line break ends a comment at the end of the caller's query.
    String sql = MariaDbSql.withoutTerminator(query.sql) + "\nINTO " + variable.name;
    variable.open();
    try {
      if (query.rewrittenAs(sql).countRows() != 1) {
        throw Query.noRow();
      }
    } catch (SQLException e) {
      if (e.getErrorCode() == SYNTAX_ERROR && query.canBeSentAgain()) {
        // Nothing has run. If the query is wrong, the error should quote it rather than ours.
        return query.readWhole(Query.DEFAULT_FETCH_SIZE);
      }
      throw clarified(e);
    }
    Long length = variable.measure();
    if (length == null) {
      return null;
    }
    return length == SessionVariable.NUMBER
        ? fetchNumberAgain(query)
        : variable.read(length, query.driver);
  }

  /**
   * A variable forgets how a FLOAT, BIT or ZEROFILL is written. Numbers come here only if the
   * server could not tell their type beforehand.
   */
  private static @Nullable NativeBlob fetchNumberAgain(Query query) throws SQLException {
    if (!query.canBeSentAgain()) {
      throw new SQLDataException(
          "The query takes a stream and gives a number of unknown type; CAST the result AS CHAR",
          SqlStates.WRONG_SEQUENCE);
    }
    return query.readWhole(Query.DEFAULT_FETCH_SIZE);
  }

  private static SQLException clarified(SQLException e) {
    if (e.getErrorCode() != TOO_MANY_ROWS && e.getErrorCode() != WRONG_COLUMN_COUNT) {
      return e;
    }
    SQLException clearer = Query.several(e.getErrorCode() == TOO_MANY_ROWS ? "rows" : "columns");
    clearer.initCause(e);
    return clearer;
  }
}
