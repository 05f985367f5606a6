package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;

/** A MariaDB user variable that holds one value from its evaluation until it has been read. */
final class SessionVariable implements AutoCloseable {
  // Threads that share a connection need a name each. Names are used again, because a session never
  // forgets one.
  private static final Deque<String> IDLE_NAMES = new ConcurrentLinkedDeque<>();
  private static final AtomicInteger NAME_COUNT = new AtomicInteger();

  // A variable that a proxy or a reconnection has lost reads as NULL. Its companion tells the two
  // apart.
  private static final String OPEN = "SET @v_open = 1";
  private static final String CLOSE = "SET @v = NULL, @v_open = NULL";

  /**
   * The bytes that the server would send to a UTF-8 client. The first branch is never taken: it
   * makes the type a LONGBLOB, which no value outgrows.
   */
  private static final String BYTES =
      "CASE WHEN FALSE THEN CONVERT(REPEAT('x', RAND()) USING binary)"
          + " WHEN CHARSET(@v) IN ('binary', 'utf8mb4') THEN @v"
          + " ELSE CONVERT(@v USING utf8mb4) END";

  /** All numbers, and no strings, have the coercibility of the companion's 1. */
  private static final String INSPECT =
      "SELECT @v_open, COERCIBILITY(@v) = COERCIBILITY(@v_open), OCTET_LENGTH("
          + BYTES
          + ") LIMIT 1";

  // Each use of a variable copies it, so the LIMIT has it put into a temporary table first. The
  // session's max_join_size is meant for the caller's query, which has passed it.
  private static final String READ =
      "SET STATEMENT sql_big_selects = 1 FOR " + ValuePieces.of("SELECT " + BYTES + " LIMIT 1");

  /** In place of a length. */
  static final long NUMBER = -1;

  final String name;
  private final Connection connection;

  SessionVariable(Connection connection) {
    String idle = IDLE_NAMES.poll();
    this.name = idle != null ? idle : "@nativeblob_" + NAME_COUNT.incrementAndGet();
    this.connection = connection;
  }

  /** Must come before the assignment. */
  void open() throws SQLException {
    execute(OPEN);
  }

  /** Returns the length in bytes, {@link #NUMBER}, or null for NULL. */
  @Nullable Long measure() throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(named(INSPECT))) {
      if (!row.next() || !row.getBoolean(1)) {
        throw new SQLException(
            "The session lost its variables during fetch; a proxy must keep it on one server",
            SqlStates.WRONG_SEQUENCE);
      }
      boolean isNumber = row.getBoolean(2);
      long length = row.getLong(3);
      return row.wasNull() ? null : Long.valueOf(isNumber ? NUMBER : length);
    }
  }

  /** {@code length} was measured before the temporary table, so a cut there cannot go unnoticed. */
  @Nullable NativeBlob read(long length, DriverProfile driver) throws SQLException {
    try (Pending pending = new Pending()) {
      NativeBlob whole;
      try (Statement statement = connection.createStatement()) {
        statement.setFetchSize(driver.rowByRowFetchSize());
        statement.execute(named(READ)); // MySQL's driver refuses executeQuery for any SET.
        try (ResultSet pieces = statement.getResultSet()) {
          NativeBlob value = ValuePieces.read(pieces);
          whole = pending.hold(value);
          ValuePieces.requireLength(length, value == null ? 0 : value.length());
        }
      }
      return pending.keep(whole);
    }
  }

  /** Gives the server its memory back. */
  @Override
  public void close() throws SQLException {
    try {
      execute(CLOSE);
    } finally {
      IDLE_NAMES.push(name);
    }
  }

  private void execute(String template) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(named(template));
    }
  }

  private String named(String template) {
    return template.replace("@v", name);
  }
}
