package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;

/**
 * Has PostgreSQL cut one evaluation of a {@code bytea} or a text into rows. Its driver fetches a
 * few rows at a time only within a transaction, so in auto-commit mode this makes one.
 */
final class PostgreSqlQuery {
  /** One statement that may be a subquery, which a WITH that writes may not. */
  private static final Pattern ONE_SELECT =
      Pattern.compile(
          "(?is)((?:\\s++|--[^\\n]*+|/\\*.*?\\*/|\\()*+(?:SELECT|VALUES|WITH(?!.*\\b(?:INSERT|(?<!FOR )UPDATE|DELETE|MERGE)\\b))\\b[^;]*+)[\\s;]*");

  private static final int PIECES_AT_A_TIME = 8;

  private PostgreSqlQuery() {}

  static @Nullable NativeBlob fetch(Query query) throws SQLException {
    Matcher select = ONE_SELECT.matcher(query.sql);
    // Describing binds the parameters too, and the driver stores a LOB each time that it is bound.
    boolean mayCut =
        select.matches() && query.canBeSentAgain() && !query.hasParameter(Blob.class, Clob.class);
    Connection drivers = mayCut ? query.driver.unwrapForCursor(query.connection) : null;
    String bytes = drivers == null ? null : asBytes(query.typeOfOnlyColumn());
    if (drivers == null || bytes == null) {
      return query.readWhole(Query.DEFAULT_FETCH_SIZE);
    }
    Query pieces = query.rewrittenAs(piecesOf(select.group(1), bytes));
    return drivers.getAutoCommit()
        ? readInOwnTransaction(pieces, drivers)
        : pieces.read(PIECES_AT_A_TIME, ValuePieces::read);
  }

  /** Piece 0 always comes, to report NULL or an empty value. The line break ends a comment. */
  private static String piecesOf(String select, String bytes) {
    return String.format(
        Locale.ROOT,
        "WITH nativeblob_value AS MATERIALIZED (SELECT %s AS v FROM (%s\n) AS q (v))"
            + " SELECT length(v), n, substring(v FROM n * %3$d + 1 FOR %3$d)"
            + " FROM nativeblob_value, generate_series(0, greatest(length(v) - 1, 0) / %3$d) AS n",
        bytes,
        select,
        ValuePieces.PIECE_SIZE);
  }

  /** Each makes a plain copy, or the server would decompress the value anew for every piece. */
  private static @Nullable String asBytes(int type) {
    if (type == Types.BINARY) {
      return "v || ''::bytea";
    }
    return type == Types.VARCHAR ? "convert_to(v::text || '', 'UTF8')" : null;
  }

  /** Goes past pools and wrappers, which would take the commit for the application's. */
  private static @Nullable NativeBlob readInOwnTransaction(Query pieces, Connection drivers)
      throws SQLException {
    drivers.setAutoCommit(false);
    try (Pending pending = new Pending()) {
      NativeBlob value = pending.hold(pieces.read(PIECES_AT_A_TIME, ValuePieces::read));
      drivers.setAutoCommit(true); // Which commits.
      return pending.keep(value);
    } catch (SQLException | RuntimeException | Error e) {
      try {
        endTransaction(drivers, e);
      } catch (SQLException another) {
        e.addSuppressed(another);
      }
      throw e;
    }
  }

  /** Only a query that has given no row has surely run to its end, so what it did stands. */
  private static void endTransaction(Connection drivers, Throwable failure) throws SQLException {
    try {
      if (failure instanceof SQLException
          && SqlStates.NO_DATA.equals(((SQLException) failure).getSQLState())) {
        drivers.commit();
      } else {
        drivers.rollback();
      }
    } finally {
      drivers.setAutoCommit(true);
    }
  }
}
