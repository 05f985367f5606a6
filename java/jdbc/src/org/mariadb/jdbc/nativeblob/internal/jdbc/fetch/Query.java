package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static java.sql.ResultSet.CLOSE_CURSORS_AT_COMMIT;
import static java.sql.ResultSet.CONCUR_READ_ONLY;
import static java.sql.ResultSet.TYPE_FORWARD_ONLY;

import java.io.InputStream;
import java.io.Reader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies.Read;

/** A statement with its parameters, and the connection to run it on. */
final class Query {
  static final int DEFAULT_FETCH_SIZE = 0;

  /** Makes MySQL's driver stream rows, and MariaDB's from version 4 stream within a row. */
  static final int STREAMING = Integer.MIN_VALUE;

  final Connection connection;
  final DriverProfile driver;
  final String sql;
  private final @Nullable Object[] parameters;

  Query(Connection connection, DriverProfile driver, String sql, @Nullable Object[] parameters) {
    this.connection = connection;
    this.driver = driver;
    this.sql = sql;
    this.parameters = parameters;
  }

  static SQLException noRow() {
    return new SQLDataException("The query returned no row; fetch needs one", SqlStates.NO_DATA);
  }

  static SQLException several(String rowsOrColumns) {
    return new SQLDataException(
        "The query returned several " + rowsOrColumns + "; fetch needs one", SqlStates.CARDINALITY);
  }

  /** Returns other SQL with the same parameters. */
  Query rewrittenAs(String otherSql) {
    return new Query(connection, driver, otherSql, parameters);
  }

  boolean canBeSentAgain() {
    return !hasParameter(InputStream.class, Reader.class);
  }

  boolean hasParameter(Class<?> either, Class<?> or) {
    return Arrays.stream(parameters).anyMatch(it -> either.isInstance(it) || or.isInstance(it));
  }

  /** Has the server describe the statement without running it. Several columns have no type. */
  int typeOfOnlyColumn() throws SQLException {
    try (PreparedStatement statement = prepare()) {
      bind(statement);
      ResultSetMetaData columns = statement.getMetaData();
      return columns == null || columns.getColumnCount() != 1
          ? Types.NULL
          : columns.getColumnType(1);
    }
  }

  /** Runs the statement as it is, and takes its value as the driver gives it. */
  @Nullable NativeBlob readWhole(int fetchSize) throws SQLException {
    return read(fetchSize, results -> WholeValue.read(results, driver));
  }

  @Nullable NativeBlob read(int fetchSize, Read<ResultSet, NativeBlob> reader) throws SQLException {
    return Copies.readAndClose(
        prepare(),
        statement -> {
          if (fetchSize != DEFAULT_FETCH_SIZE) {
            statement.setFetchSize(fetchSize);
          }
          bind(statement);
          return Copies.readAndClose(statement.executeQuery(), reader);
        });
  }

  /** Runs a statement that has no result, and returns the number of rows that the server counts. */
  int countRows() throws SQLException {
    try (PreparedStatement statement = prepare()) {
      bind(statement);
      statement.execute(); // MySQL's driver refuses executeUpdate for any SELECT.
      return statement.getUpdateCount();
    }
  }

  private PreparedStatement prepare() throws SQLException {
    // PostgreSQL's driver has no cursor for a result that outlasts a commit.
    return driver.has(Trait.SPEAKS_POSTGRESQL)
        ? connection.prepareStatement(
            sql, TYPE_FORWARD_ONLY, CONCUR_READ_ONLY, CLOSE_CURSORS_AT_COMMIT)
        : connection.prepareStatement(sql, TYPE_FORWARD_ONLY, CONCUR_READ_ONLY);
  }

  private void bind(PreparedStatement statement) throws SQLException {
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
  }
}
