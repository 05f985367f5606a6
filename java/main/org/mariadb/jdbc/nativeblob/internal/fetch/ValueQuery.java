package org.mariadb.jdbc.nativeblob.internal.fetch;

import java.io.InputStream;
import java.io.Reader;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.error.SqlStates;

/** Runs a query for one value in the way that needs the least heap on the connection's driver. */
public final class ValueQuery {
  private static final int DRIVER_DEFAULT = 0;

  /** Makes MySQL's driver stream rows, and MariaDB's from version 4 stream within a row. */
  private static final int STREAMING = Integer.MIN_VALUE;

  private static final Pattern PACKET_LIMIT = Pattern.compile("[?&]maxAllowedPacket=(\\d{1,10})");
  private static final long LARGEST_PACKET = 1 << 30;

  private static final int MARIADB_SYNTAX_ERROR = 1064;
  private static final int MARIADB_MISPLACED_OPTION = 1234;
  private static final int MARIADB_WRONG_COLUMN_COUNT = 4002;

  private interface ValueReader {
    @Nullable NativeBlob read(ResultSet results) throws SQLException;
  }

  private final Connection connection;
  private final @Nullable Object[] parameters;

  public ValueQuery(Connection connection, @Nullable Object[] parameters) {
    this.connection = connection;
    this.parameters = parameters;
  }

  public @Nullable NativeBlob fetch(String sql) throws SQLException {
    DatabaseMetaData metaData = connection.getMetaData();
    DriverKind driver = DriverKind.of(metaData);
    boolean mariaDbServer =
        (driver.isMariaDb() || driver.isMySql())
            && metaData.getDatabaseProductVersion().contains("MariaDB");
    if (driver == DriverKind.MARIADB_4 && (!mariaDbServer || acceptsAnyRow(metaData.getURL()))) {
      return run(sql, STREAMING, results -> WholeValue.read(results, driver));
    }
    return mariaDbServer ? fetchInPieces(sql, driver) : fetchWhole(sql, driver);
  }

  static SQLException noRow() {
    return new SQLDataException("The query returned no row; fetch needs one", SqlStates.NO_DATA);
  }

  static SQLException several(String rowsOrColumns) {
    return new SQLDataException(
        "The query returned several " + rowsOrColumns + "; fetch needs one", SqlStates.CARDINALITY);
  }

  /**
   * Even while it streams, Connector/J 4 closes the connection on a row larger than its option
   * {@code maxAllowedPacket}, which by default is a quarter of the heap.
   */
  private static boolean acceptsAnyRow(String url) {
    Matcher limit = PACKET_LIMIT.matcher(url);
    return limit.find() && Long.parseLong(limit.group(1)) >= LARGEST_PACKET;
  }

  private @Nullable NativeBlob fetchWhole(String sql, DriverKind driver) throws SQLException {
    return run(sql, DRIVER_DEFAULT, results -> WholeValue.read(results, driver));
  }

  private @Nullable NativeBlob fetchInPieces(String sql, DriverKind driver) throws SQLException {
    String pieces =
        StoredBlobQuery.matches(sql, connection)
            ? ValuePieces.queryInPlace(sql)
            : ValuePieces.query(sql);
    try {
      return run(pieces, driver.isMariaDb() ? 1 : STREAMING, ValuePieces::read);
    } catch (SQLException e) {
      if (e.getErrorCode() == MARIADB_WRONG_COLUMN_COUNT) {
        SQLException clearer = several("columns");
        clearer.initCause(e);
        throw clearer;
      }
      boolean notParsed =
          e.getErrorCode() == MARIADB_SYNTAX_ERROR || e.getErrorCode() == MARIADB_MISPLACED_OPTION;
      if (notParsed && canSendParametersAgain()) {
        // Nothing has run. Either the statement cannot be a subquery, as a CALL cannot, or it is
        // wrong, and the error should then be about the caller's SQL rather than ours.
        return fetchWhole(sql, driver);
      }
      throw e;
    }
  }

  private boolean canSendParametersAgain() {
    return Arrays.stream(parameters)
        .noneMatch(p -> p instanceof InputStream || p instanceof Reader);
  }

  private @Nullable NativeBlob run(String sql, int fetchSize, ValueReader reader)
      throws SQLException {
    NativeBlob value = null;
    try (PreparedStatement statement =
        connection.prepareStatement(sql, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY)) {
      if (fetchSize != DRIVER_DEFAULT) {
        statement.setFetchSize(fetchSize);
      }
      for (int i = 0; i < parameters.length; i++) {
        statement.setObject(i + 1, parameters[i]);
      }
      try (ResultSet results = statement.executeQuery()) {
        value = reader.read(results);
      }
    } catch (SQLException | RuntimeException e) {
      if (value != null) { // Closing failed.
        value.free();
      }
      throw e;
    }
    return value;
  }
}
