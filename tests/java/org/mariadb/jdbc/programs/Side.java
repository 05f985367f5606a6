package org.mariadb.jdbc.programs;

import java.io.IOException;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mariadb.jdbc.programs.Step.Method;

/** One of the two runs of a program. Its methods make the JDBC calls, and say what they saw. */
final class Side implements AutoCloseable {
  /** Which error a broken connection gives depends on when the driver notices. */
  static final String LOST = "error: the connection is lost";

  interface Connector {
    Connection connect() throws SQLException;
  }

  interface Action {
    Object on(Side side) throws IOException, SQLException;
  }

  final String database;
  final Map<Integer, PreparedStatement> statements = new HashMap<>();
  final List<Object> kept = new ArrayList<>();
  Connection connection;
  private final Connector connector;
  private final boolean copiesAtOnce;
  private final Map<Integer, Object> values = new HashMap<>();
  private ResultSet rows;

  Side(String database, Connector connector, boolean copiesAtOnce) {
    this.database = database;
    this.connector = connector;
    this.copiesAtOnce = copiesAtOnce;
  }

  /** Returns what the action gives, or its error in the terms that a program would go by. */
  String see(Action action) {
    try {
      return String.valueOf(action.on(this));
    } catch (SQLException e) {
      if (String.valueOf(e.getMessage()).contains("No operations allowed after")) {
        return LOST; // MySQL's driver may have closed the statement with its connection.
      }
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof SQLException sql
            && (String.valueOf(sql.getSQLState()).startsWith("08") || sql.getErrorCode() == 1927)) {
          return LOST;
        }
      }
      return "error %s %d %s"
          .formatted(
              e.getSQLState(),
              e.getErrorCode(),
              e instanceof BatchUpdateException batch
                  ? Arrays.toString(batch.getUpdateCounts())
                  : e.getClass().getSimpleName());
    } catch (IOException | RuntimeException e) {
      return "error " + e.getClass().getName();
    }
  }

  Object objectOf(Value value) {
    return values.computeIfAbsent(value.id(), id -> value.open());
  }

  void connect() throws SQLException {
    close();
    connection = connector.connect();
    try (Statement statement = connection.createStatement()) {
      statement.execute("DO 0"); // For CONNECTING_ASKS, which shows in ROW_COUNT().
    }
  }

  void prepare(Step.Prepare step) throws SQLException {
    PreparedStatement old = statements.remove(step.slot());
    if (old != null) {
      old.close();
    }
    int keys = step.wantsKeys() ? Statement.RETURN_GENERATED_KEYS : Statement.NO_GENERATED_KEYS;
    statements.put(step.slot(), connection.prepareStatement(step.sql(), keys));
  }

  String call(int slot, Method method, boolean wantsKeys) throws IOException, SQLException {
    PreparedStatement statement = statements.get(slot);
    switch (method) {
      case EXECUTE -> {
        return statement.execute()
            ? describe(statement.getResultSet())
            : statement.getUpdateCount() + aftermath(statement, wantsKeys);
      }
      case EXECUTE_BATCH -> {
        int[] counts = statement.executeBatch();
        return Arrays.toString(counts) + (counts.length > 0 ? aftermath(statement, wantsKeys) : "");
      }
      case TO_STRING -> {
        String shown = statement.toString().replaceAll("\\[\\d+]|@\\p{XDigit}+", "");
        return shown.length() < 500 ? shown : Kept.describe(shown);
      }
      case SET_TIMEOUT -> statement.setQueryTimeout(60);
      case ADD_BATCH -> statement.addBatch();
      case CLEAR_BATCH -> statement.clearBatch();
      case CLEAR_PARAMETERS -> statement.clearParameters();
      case CLOSE -> statement.close();
    }
    return "";
  }

  int fill(Step.Fill step) throws SQLException {
    List<String> added = new ArrayList<>();
    for (int id = step.firstId(); id < step.firstId() + step.rows(); id++) {
      added.add("(%d, REPEAT('%c', %d), a)".formatted(id, 'A' + id % 26, step.length()));
    }
    try (Statement statement = connection.createStatement()) {
      return statement.executeUpdate(
          "INSERT IGNORE t (id, a, b) VALUES " + String.join(",", added));
    }
  }

  void select(Step.Select step) throws SQLException {
    closeResult();
    // The space keeps a cache from sharing one statement: see Difference.CURSOR_IS_DROPPED.
    String sql = "SELECT id, a, b FROM t ORDER BY id DESC" + (step.fetchSize() > 0 ? " " : "");
    Statement select =
        step.isPrepared() ? connection.prepareStatement(sql) : connection.createStatement();
    select.setFetchSize(step.fetchSize());
    rows =
        select instanceof PreparedStatement prepared
            ? prepared.executeQuery()
            : select.executeQuery(sql);
  }

  String read(Step.Read step) throws SQLException {
    List<String> seen = new ArrayList<>();
    for (int row = 0; row < step.rows() && rows != null && rows.next(); row++) {
      seen.add(rows.getString("id"));
      for (Getter getter : step.getters()) {
        seen.add(
            see(
                side -> {
                  Object value = getter.get(rows, step.column());
                  kept.add(copiesAtOnce ? Kept.copy(value) : value);
                  return rows.wasNull();
                }));
      }
    }
    return seen.toString();
  }

  /** Returns one of the values that were kept last, or null. */
  Object keptValue(int choice) {
    return kept.isEmpty() ? null : kept.get(kept.size() - 1 - choice % kept.size());
  }

  List<String> readKept() throws IOException, SQLException {
    List<String> seen = new ArrayList<>();
    for (Object value : kept) {
      seen.add(Kept.describe(value));
    }
    return seen;
  }

  void closeResult() throws SQLException {
    ResultSet last = rows;
    rows = null;
    if (last != null && !last.isClosed()) {
      last.getStatement().close();
    }
  }

  @Override
  public void close() {
    statements.clear();
    rows = null;
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException killed) {
      // It is closed all the same.
    }
  }

  static String describe(ResultSet rows) throws IOException, SQLException {
    StringBuilder seen = new StringBuilder();
    while (rows.next()) {
      for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
        seen.append(Kept.describe(rows.getObject(column))).append(" | ");
      }
      seen.append('\n');
    }
    return seen.toString();
  }

  private static String aftermath(Statement statement, boolean wantsKeys)
      throws IOException, SQLException {
    StringBuilder seen = new StringBuilder();
    for (SQLWarning warning = statement.getWarnings();
        warning != null;
        warning = warning.getNextWarning()) {
      seen.append(", warning ").append(warning.getErrorCode());
    }
    return seen + (wantsKeys ? ", keys " + describe(statement.getGeneratedKeys()) : "");
  }
}
