package org.mariadb.jdbc.nativeblob.internal.fetch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.BreakingRelay;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.InOwnJvm;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Table;

/** {@link NativeBlobs#fetch} on every driver, and the corners of its MariaDB query. */
class FetchTest {
  private static final int PIECE = ValuePieces.PIECE_SIZE;
  private static final String TEXT = "Grüße, naïve café";

  /** On MariaDB the two queries take different paths: only the first is a plain look-up. */
  @ParameterizedTest
  @EnumSource
  void returnsTheValueAtEveryPieceBoundary(Database database) throws SQLException {
    List<byte[]> values = new ArrayList<>(Bytes.samples());
    for (int length : new int[] {1, PIECE - 1, PIECE, PIECE + 1, 33 * PIECE}) {
      values.add(Bytes.random(length));
    }
    try (Table table = new Table(database, database.bare(), database.blobType)) {
      for (int id = 0; id < values.size(); id++) {
        table.store(id, values.get(id));
        for (String sql : List.of(table.selectSql(), table.selectSql() + " AND 1 < 2")) {
          assertNativeBlob(values.get(id), NativeBlobs.fetch(table.connection, sql, id));
        }
      }
    }
  }

  @Test
  void readsPostgresBytea() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL, Database.POSTGRESQL.wrapped(), "BYTEA")) {
      int id = 0;
      for (byte[] value : Bytes.samples()) {
        table.store(++id, value);
        assertNativeBlob(value, NativeBlobs.fetch(table.connection, table.selectSql(), id));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void refusesAnyOtherShapeAndLeavesTheConnectionUsable(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      Connection connection = table.connection;
      byte[] large = Bytes.random(3 * PIECE);
      List<byte[]> values =
          Arrays.asList(large, null, null, new byte[0], new byte[0], large, large);
      for (int id = 0; id < values.size(); id++) {
        table.store(id, values.get(id));
      }
      String pair = "SELECT data FROM " + table.name + " WHERE id IN (?, ?)";
      for (int id = 1; id < values.size(); id++) {
        Object[] ids = {id - 1, id};
        assertState("21000", () -> NativeBlobs.fetch(connection, pair, ids));
      }
      assertState("02000", () -> NativeBlobs.fetch(connection, table.selectSql(), 99));
      String twoColumns = "SELECT id, data FROM " + table.name + " WHERE id = 0";
      assertState("21000", () -> NativeBlobs.fetch(connection, twoColumns));
      assertNativeBlob(large, NativeBlobs.fetch(connection, table.selectSql(), 0));
    }
  }

  @ParameterizedTest
  @EnumSource
  void textAndNumbersComeAsUtf8(Database database) throws SQLException {
    String type =
        database.isMariaDbServer()
            ? "MEDIUMTEXT CHARACTER SET latin1"
            : database == Database.POSTGRESQL ? "TEXT" : "CLOB";
    String text = TEXT.repeat(20_000);
    try (Table table = new Table(database, database.wrapped(), type);
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 42);
      insert.setString(2, text);
      insert.executeUpdate();
      assertNativeBlob(Bytes.of(text), NativeBlobs.fetch(table.connection, table.selectSql(), 42));
      assertNativeBlob(
          Bytes.of("42"), NativeBlobs.fetch(table.connection, "SELECT id FROM " + table.name));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "VARCHAR(300) CHARACTER SET latin1, é, 300",
    "TEXT CHARACTER SET latin1, €, 65535",
    "TEXT CHARACTER SET utf16, €, 30000",
    "MEDIUMTEXT CHARACTER SET latin1, é, 9000000",
    "TEXT CHARACTER SET utf8mb4, 😀, 16000",
    "UUID, 123e4567-e89b-12d3-a456-426655440000, 1",
    "INET6, ::1, 1",
    "ENUM('é') CHARACTER SET latin1, é, 1",
    "'DECIMAL(5,2)', -123.45, 1",
    "DATE, 2020-02-29, 1"
  })
  void aValueComesWholeEvenIfItOutgrowsItsColumnAsUtf8(String type, String unit, int count)
      throws SQLException {
    Database database = Database.MARIADB_3_TEXT;
    try (Table table = new Table(database, database.bare(), type);
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 1);
      insert.setString(2, unit.repeat(count));
      insert.executeUpdate();
      assertNativeBlob(
          Bytes.of(unit.repeat(count)), NativeBlobs.fetch(table.connection, table.selectSql(), 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"SQL_NO_CACHE", "HIGH_PRIORITY", "SQL_CALC_FOUND_ROWS"})
  void acceptsAnOptionThatASubqueryCannotHave(String option) throws SQLException {
    try (Connection connection = Database.MARIADB_3_TEXT.bare()) {
      assertNativeBlob(Bytes.of("a"), NativeBlobs.fetch(connection, "SELECT " + option + " 'a'"));
    }
  }

  @InOwnJvm("-Dnativeblob.maxMemory=mistyped")
  void aBlobThatCannotBeMadeIsAnSqlException() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:nativeblob:h2:mem:")) {
      assertState("58000", connection::createBlob);
      assertState("58000", () -> NativeBlobs.fetch(connection, "SELECT 1"));
      assertState("58000", () -> NativeBlobs.fetch(connection, "SELECT 'text'"));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void acceptsAnyQuery(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      table.store(1, Bytes.of("first"));
      table.store(2, Bytes.of("last"));
      for (String query :
          List.of(
              "SELECT data FROM %s WHERE id > ? ORDER BY id DESC LIMIT 1",
              "WITH v AS (SELECT * FROM %s WHERE id > ?) SELECT data FROM v WHERE id = 2",
              "SELECT data FROM %s WHERE id = 2 + ? FOR UPDATE",
              "SELECT data FROM %s WHERE id = 2 + ?;",
              "SELECT data FROM %s WHERE id = 2 + ? -- a comment",
              "SELECT data FROM %s WHERE id = 2 + ? AND ';' <> '#' ; /* a comment */",
              "SELECT data FROM %s WHERE id = 2 + ? UNION SELECT 'last'")) {
        String sql = query.replace("%s", table.name);
        assertNativeBlob(Bytes.of("last"), NativeBlobs.fetch(table.connection, sql, 0));
        // Had the server refused the query for pieces, fetch would have hidden it by running "sql".
        try (PreparedStatement pieces = table.connection.prepareStatement(ValuePieces.query(sql))) {
          pieces.setInt(1, 0);
          assertNativeBlob(Bytes.of("last"), ValuePieces.read(pieces.executeQuery()));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void evaluatesTheValueOnce(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      table.store(1, null);
      String sql = "SELECT REPEAT(UUID(), 50000) FROM " + table.name;
      try (NativeBlob blob = NativeBlobs.fetch(table.connection, sql)) {
        String uuid = new String(blob.getBytes(1, 36), StandardCharsets.US_ASCII);
        assertArrayEquals(Bytes.of(uuid.repeat(50_000)), Bytes.of(blob));
      }
    }
  }

  @Test
  void connector4RunsTheQueryAsItIsOnlyWhereNoRowIsTooLargeForIt() throws SQLException {
    String sql = "SELECT info FROM information_schema.processlist WHERE id = CONNECTION_ID()";
    try (Connection unlimited = Database.MARIADB_4_LARGE_PACKETS.bare();
        Connection limited = Database.MARIADB_4_PREPARED.bare()) {
      assertNativeBlob(Bytes.of(sql), NativeBlobs.fetch(unlimited, sql));
      assertNativeBlob(Bytes.of(ValuePieces.query(sql)), NativeBlobs.fetch(limited, sql));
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

  @Test
  void runsAStatementThatCannotBeASubqueryOnce() throws SQLException {
    try (Table table = new Table(Database.MARIADB_3_TEXT);
        NativeBlob blob = new NativeBlob(Bytes.everyValue())) {
      String sql = "INSERT INTO " + table.name + " VALUES (?, ?) RETURNING data";
      assertNativeBlob(Bytes.everyValue(), NativeBlobs.fetch(table.connection, sql, 1, blob));
      assertEquals(1, table.rowCount());

      InputStream readOnce = blob.getBinaryStream();
      assertState("42000", () -> NativeBlobs.fetch(table.connection, sql, 2, readOnce));
      assertEquals(1, table.rowCount());
    }
  }

  @Test
  void aSyntaxErrorIsAboutTheCallersSql() throws SQLException {
    try (Connection connection = Database.MARIADB_3_TEXT.bare()) {
      SQLException e = assertState("42000", () -> NativeBlobs.fetch(connection, "SELEC 1"));
      assertFalse(e.getMessage().contains("nativeblob"), e::getMessage);
      assertState("22004", () -> NativeBlobs.fetch(connection, null));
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
      String sql = ValuePieces.query("SELECT REPEAT('x', 1000000)").replaceFirst("LIMIT \\d+$", "");
      assertState("22026", () -> ValuePieces.read(statement.executeQuery(sql)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "SELECT 1;;|SELECT 1",
        "SELECT 1; -- it's done|SELECT 1",
        "SELECT 1; # done;|SELECT 1",
        "SELECT 1 /* ; */|SELECT 1 /* ; */",
        "SELECT ';#'|SELECT ';#'",
        "SELECT '\\';#'|SELECT '\\';#'",
        "SELECT 1 AS `a\\`;|SELECT 1 AS `a\\`",
        "SELECT 1--1;|SELECT 1--1",
        "SELECT 1; SELECT 2|SELECT 1; SELECT 2"
      })
  void onlyARealTerminatorIsCutOff(String sql, String expected) {
    assertEquals(expected, MariaDbSql.withoutTerminator(sql));
  }
}
