package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.BreakingRelay;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Table;

/** Which way {@code fetch} takes on MariaDB, and what it does when a step goes wrong. */
@Tag("server")
class MariaDbPiecesTest {
  private static final int PIECE = ValuePieces.PIECE_SIZE;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void anySelectComesInPieces(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      table.store(1, Bytes.of("first"));
      table.store(2, Bytes.of("last"));
      for (String query :
          List.of(
              "SELECT data FROM %s WHERE id > ? ORDER BY id DESC LIMIT 1",
              "WITH v AS (SELECT * FROM %s WHERE id > ?) SELECT data FROM v WHERE id = 2",
              "SELECT data FROM %s WHERE id = 2 + ? FOR UPDATE",
              "SELECT data FROM %s WHERE id = 2 + ?;",
              "/* why */ (SELECT SQL_NO_CACHE data FROM %s WHERE id = 2 + ?)",
              "SELECT data FROM %s WHERE id = 2 LIMIT ?, 1",
              "SELECT {fn LCASE(data)} FROM %s WHERE id = 2 + ?",
              "SELECT data FROM %s WHERE id = 2 + ? -- a comment",
              "SELECT data FROM %s WHERE id = 2 + ? AND ';' <> '#' ; /* a comment */",
              "SELECT data FROM %s WHERE id = 2 + ? UNION SELECT 'last'")) {
        String sql = query.replace("%s", table.name);
        assertFetchedInPieces(Bytes.of("last"), table.connection, sql, 0);
      }
    }
  }

  @Test
  void connector4RunsTheQueryAsItIsOnlyWhereNoRowIsTooLargeForIt() throws SQLException {
    String sql = "SELECT info FROM information_schema.processlist WHERE id = CONNECTION_ID()";
    try (Connection unlimited = Database.MARIADB_4_LARGE_PACKETS.bare();
        Connection limited = Database.MARIADB_4_PREPARED.bare()) {
      assertNativeBlob(Bytes.of(sql), NativeBlobs.fetch(unlimited, sql));
      assertFetchedInPieces(Bytes.of("a"), limited, "SELECT 'a'");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "LONGBLOB|SELECT data FROM %s WHERE id = ?|true",
        "MEDIUMBLOB|select `DATA` from db.`%s` where id=1 and id = ?;|true",
        "LONGBLOB|SELECT data FROM %s|true",
        "LONGTEXT|SELECT data FROM %s|false",
        "LONGBLOB COMPRESSED|SELECT data FROM %s|false",
        "LONGBLOB|SELECT data FROM %s_view|false",
        "LONGBLOB|SELECT REVERSE(data) FROM %s|false",
        "LONGBLOB|SELECT data FROM %s WHERE id = ? + RAND()|false",
        "LONGBLOB|SELECT data FROM %s UNION SELECT UUID()|false"
      })
  void onlyAPlainStoredBlobIsCutWhereItLies(String type, String query, boolean expected)
      throws SQLException {
    try (Table table = new Table(Database.MARIADB_3_TEXT, Database.MARIADB_3_TEXT.bare(), type)) {
      table.execute("CREATE VIEW %s_view AS SELECT REVERSE(data) AS data FROM %s");
      assertEquals(
          expected, StoredBlobQuery.matches(query.replace("%s", table.name), table.connection));
      table.execute("DROP VIEW %s_view");
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void aLookUpOfAStoredBlobNoticesASecondRow(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      table.store(1, Bytes.random(3 * PIECE));
      table.store(2, Bytes.random(2 * PIECE));
      assertState(
          "21000", () -> NativeBlobs.fetch(table.connection, "SELECT data FROM " + table.name));
      assertEquals(2, table.rowCount());
    }
  }

  @Test
  void needsNoDefaultDatabaseAndIgnoresSessionLimits() throws SQLException {
    String url = MariaDbServer.shared().url().replace("/db?", "/?");
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(
          "SET sql_select_limit = 1, max_recursive_iterations = 1, sql_mode = 'ANSI'");
      assertNativeBlob(
          Bytes.of("ab".repeat(PIECE)),
          NativeBlobs.fetch(connection, "SELECT REPEAT('ab', ?)", PIECE));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void aLostConnectionNeverYieldsAShorterBlob(Database database) throws Exception {
    try (BreakingRelay relay = new BreakingRelay(database.url(), 5 * PIECE);
        Connection connection = database.dataSourceAt(relay.url()).getConnection()) {
      long liveBefore = NativeBlob.stats().getLiveBlobs();
      String sql = "SELECT REPEAT(_binary'x', ?)";
      assertThrows(SQLException.class, () -> NativeBlobs.fetch(connection, sql, 10 * PIECE));
      assertTrue(relay.hasBroken());
      assertTrue(NativeBlob.stats().getLiveBlobs() <= liveBefore, "the partial copy was freed");
    }
  }

  @Test
  void missingPiecesAreAnError() throws SQLException {
    try (Connection connection = Database.MARIADB_3_TEXT.bare();
        Statement statement = connection.createStatement()) {
      statement.setMaxRows(2);
      String sql =
          ValuePieces.of("SELECT REPEAT(_binary'x', 1000000)").replaceFirst("LIMIT \\d+$", "");
      assertState("22026", () -> ValuePieces.read(statement.executeQuery(sql)));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void worksInAReadOnlyTransaction(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      table.store(1, Bytes.of("ab"));
      table.connection.commit();
      table.connection.setReadOnly(true);
      table.execute("START TRANSACTION READ ONLY");
      assertFetchedInPieces(Bytes.of("ab"), table.connection, table.selectSql(), 1);
      assertFetchedInPieces(Bytes.of("ab"), table.connection, table.selectSql() + " LIMIT 1", 1);
    }
  }

  /** The server cannot prepare {@code DATE ?}, but a driver can fill it in. */
  @ParameterizedTest
  @EnumSource(names = {"MARIADB_2_TEXT", "MARIADB_3_TEXT", "MARIADB_4_TEXT", "MYSQL_TEXT"})
  void aQueryOfUnknownTypeIsStillRight(Database database) throws SQLException {
    try (Connection connection = database.bare();
        Statement session = connection.createStatement()) {
      String day = "2020-02-29";
      assertFetchedInPieces(Bytes.of(day + "!"), connection, "SELECT CONCAT(DATE ?, '!')", day);
      String number = "SELECT CAST(0.1 AS FLOAT) FROM DUAL WHERE DATE ? AND ? = 'a'";
      assertNativeBlob(Bytes.of("0.1"), NativeBlobs.fetch(connection, number, day, "a"));
      session.execute("SET collation_connection = 'binary'");
      assertNativeBlob(
          Bytes.of("0.1"),
          NativeBlobs.fetch(connection, "SELECT CAST(0.1 AS FLOAT) FROM DUAL WHERE DATE ?", day));
      InputStream readOnce = new ByteArrayInputStream(Bytes.of("a"));
      assertState("HY010", () -> NativeBlobs.fetch(connection, number, day, readOnce));
    }
  }

  @Test
  void aSessionThatLosesTheVariableIsAnErrorRatherThanNull() throws SQLException {
    try (Connection real =
        Database.MARIADB_3_TEXT.bareDataSource("&useResetConnection=true").getConnection()) {
      for (String step : List.of("SELECT @nativeblob", "SET STATEMENT")) {
        Connection forgetful =
            Spy.onSql(
                real,
                sql -> {
                  if (sql.startsWith(step)) {
                    real.unwrap(org.mariadb.jdbc.Connection.class).reset();
                  }
                });
        assertThrows(SQLException.class, () -> NativeBlobs.fetch(forgetful, "SELECT 'a'"));
      }
    }
  }

  @Test
  void callsThatOverlapOnOneConnectionKeepTheirOwnValues() throws SQLException {
    try (Connection real = Database.MARIADB_3_TEXT.bare()) {
      Connection shared =
          Spy.onSql(
              real, sql -> assertNativeBlob(Bytes.of("b"), NativeBlobs.fetch(real, "SELECT 'b'")));
      assertNativeBlob(Bytes.of("a"), NativeBlobs.fetch(shared, "SELECT 'a'"));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MARIADB_2_TEXT", "MARIADB_3_TEXT", "MARIADB_4_TEXT", "MYSQL_TEXT"})
  void leavesNoValueAndNoStatementOnTheServer(Database database) throws SQLException {
    try (Connection connection = database.bare();
        Statement statement = connection.createStatement()) {
      assertFetchedInPieces(Bytes.of("a"), connection, "SELECT 'a'");
      assertState("21000", () -> NativeBlobs.fetch(connection, "SELECT 'a' UNION SELECT 'b'"));
      String leftOver =
          """
          SELECT (SELECT COUNT(variable_value) FROM information_schema.user_variables),
            SUM(IF(variable_name = 'COM_STMT_PREPARE', variable_value, -variable_value))
          FROM information_schema.session_status
          WHERE variable_name IN ('COM_STMT_PREPARE', 'COM_STMT_CLOSE')
          """;
      try (ResultSet row = statement.executeQuery(leftOver)) {
        assertTrue(row.next());
        assertEquals(0, row.getInt(1), "values");
        assertEquals(0, row.getInt(2), "statements");
      }
    }
  }

  /** A right value alone would not show it, because running the query as it is gives one too. */
  private static void assertFetchedInPieces(
      byte[] expected, Connection connection, String sql, Object... parameters)
      throws SQLException {
    List<String> sent = new ArrayList<>();
    assertNativeBlob(
        expected, NativeBlobs.fetch(Spy.onSql(connection, sent::add), sql, parameters));
    boolean driverStreams =
        connection.getMetaData().getURL().contains("maxAllowedPacket=1073741824");
    assertEquals(!driverStreams, sent.stream().anyMatch(s -> s.contains("nativeblob_digit")), sql);
  }
}
