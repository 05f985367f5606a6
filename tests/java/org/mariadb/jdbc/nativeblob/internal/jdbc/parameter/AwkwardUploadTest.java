package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.Route;

/**
 * Programs that the generator does not write, at the real threshold. The bare driver is the judge.
 */
@Tag("direct")
class AwkwardUploadTest {
  private static final String LONG = "x".repeat(40_000);

  static Stream<Route> mySqlsDriver() {
    return Stream.of(Route.MYSQL_TEXT, Route.MYSQL_PREPARED);
  }

  @Test
  void textCannotLeaveItsQuotesWhenTheDriverIsWrongAboutTheMode() throws Exception {
    assertStoresAlike(
        Route.MYSQL_TEXT,
        "&sessionVariables=sql_mode='NO_BACKSLASH_ESCAPES'",
        connection -> {
          connection.createStatement().execute("SET sql_mode = ''");
          connection
              .createStatement()
              .execute("INSERT INTO odd (id, words) VALUES (1, ''), (2, '')");
          PreparedStatement update =
              connection.prepareStatement("UPDATE odd SET words = CONCAT(words, ?) WHERE id = 1");
          for (String end : List.of("\\'), content = 7 -- ", "'), content = 7 -- ")) {
            update.setString(1, LONG + end);
            update.executeUpdate();
          }
        });
  }

  /** After all but the first, MariaDB reports a mode that the session does not have. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET %s",
        "CALL set_mode()",
        "/*M! SET STATEMENT %s FOR */ DO 1",
        "SET %s; /*M! SET STATEMENT sql_mode = '' FOR */ DO 1"
      })
  void mySqlsDriverStoresTextAlikeOnceAnotherModeIsReported(String change) throws Exception {
    String mode = "sql_mode = 'NO_BACKSLASH_ESCAPES'";
    assertStoresAlike(
        Route.MYSQL_TEXT,
        "",
        connection -> {
          Statement statement = connection.createStatement();
          statement.execute("DROP PROCEDURE IF EXISTS set_mode");
          statement.execute("CREATE PROCEDURE set_mode() SET " + mode);
          for (String sql : change.formatted(mode).split("; ", -1)) {
            statement.execute(sql);
          }
          PreparedStatement insert =
              connection.prepareStatement("INSERT INTO odd (id, words) VALUES (?, ?)");
          for (int times : new int[] {10, 20_000}) {
            String text = "C:\\new\n".repeat(times) + "it\\'s";
            insert.setInt(1, times);
            insert.setCharacterStream(2, new StringReader(text));
            insert.executeUpdate();
            insert.setInt(1, times + 1);
            insert.setString(2, text);
            insert.executeUpdate();
            insert.setInt(1, times + 2);
            insert.setClob(2, new NativeClob(text));
            insert.executeUpdate();
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void theApplicationsOwnIntroducerAndRowCountStay(Route route) throws Exception {
    assertStoresAlike(
        route,
        "",
        connection -> {
          PreparedStatement insert =
              connection.prepareStatement(
                  "INSERT INTO odd (id, latin) VALUES (ROW_COUNT(), _binary ?)");
          connection.createStatement().execute("INSERT INTO odd (id) VALUES (100), (101)");
          insert.setString(1, "é".repeat(40_000));
          insert.executeUpdate();
        });
  }

  @ParameterizedTest
  @MethodSource("mySqlsDriver")
  void aRewrittenBatchOfMixedSizesFillsItsCommands(Route route) throws Exception {
    try (Connection admin = Route.MARIADB_TEXT.bare("")) {
      admin.createStatement().execute("SET GLOBAL max_allowed_packet = 4194304");
      try {
        assertStoresAlike(
            route,
            "&rewriteBatchedStatements=true",
            connection -> {
              PreparedStatement insert =
                  connection.prepareStatement("INSERT INTO odd (id, words) VALUES (?, TRIM(?))");
              for (int id = 0; id < 300; id++) {
                insert.setInt(1, id);
                insert.setString(2, id % 40 == 0 ? LONG : LONG.substring(10_000));
                insert.addBatch();
              }
              assertEquals(Statement.SUCCESS_NO_INFO, insert.executeBatch()[0]);
            });
      } finally {
        admin.createStatement().execute("SET GLOBAL max_allowed_packet = 1073741824");
      }
    }
  }

  @Test
  void aBulkIsSplitRightlyAfterASurplusParameterHasBeenCleared() throws Exception {
    assertStoresAlike(
        Route.MARIADB_PREPARED,
        "",
        connection -> {
          PreparedStatement insert =
              connection.prepareStatement("INSERT INTO odd (content) VALUES (?)");
          insert.setInt(2, 0);
          insert.clearParameters();
          for (int row = 0; row < 5; row++) {
            insert.setBytes(1, noise(3, 4_000_000));
            insert.addBatch();
          }
          insert.executeBatch();
        });
  }

  @Test
  void mySqlsDriverTakesASmallBlobThatWasSetBeforeABatchBesideAStream() throws Exception {
    assertStoresAlike(
        Route.MYSQL_PREPARED,
        "",
        connection -> {
          PreparedStatement insert =
              connection.prepareStatement(
                  "INSERT INTO odd (content, words) VALUES (CONCAT(?, ?), ?)");
          insert.setBlob(1, new NativeBlob(noise(1, 4)));
          insert.setBlob(2, new SerialBlob(noise(2, 100_000)));
          insert.setClob(3, new SerialClob(new char[100_000]));
          insert.addBatch();
          insert.executeBatch();
          insert.executeUpdate();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 100_000})
  void aBatchThatMySqlsDriverKeepsAfterAnErrorRunsAtTheNextTry(int length) throws Exception {
    assertStoresAlike(
        Route.MYSQL_TEXT,
        "",
        connection -> {
          PreparedStatement insert =
              connection.prepareStatement("INSERT INTO odd (content) VALUES (?)");
          insert.setBlob(1, new NativeBlob(noise(1, length)));
          insert.addBatch();
          connection.setReadOnly(true);
          assertThrows(SQLException.class, insert::executeBatch);
          connection.setReadOnly(false);
          insert.executeBatch();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 100_000})
  void streamsAreWholeInSqlThatConnectorJSendsAgainAsText(int length) throws Exception {
    // Older releases refuse a second statement, even bare.
    String second = Route.connectorVersion() < 305 ? "" : "; DO 0";
    String sql = "INSERT INTO odd (content, words) VALUES (?, ?)" + second;
    String text = "t".repeat(length);
    assertEquals(
        stored(
            Route.MARIADB_PREPARED.bare("&allowMultiQueries=true"),
            connection -> {
              PreparedStatement insert = connection.prepareStatement(sql);
              insert.setBytes(1, noise(1, length));
              insert.setString(2, text);
              insert.execute();
            }),
        stored(
            Route.MARIADB_PREPARED.connectDirectly("&allowMultiQueries=true"),
            connection -> {
              PreparedStatement insert = connection.prepareStatement(sql);
              insert.setBinaryStream(1, new ByteArrayInputStream(noise(1, length)));
              insert.setCharacterStream(2, new StringReader(text));
              insert.execute();
            }));
  }

  @Test
  void longDataForAWideColumnIsNotPaddedAtASecondExecution() throws Exception {
    assertStoresAlike(
        Route.MARIADB_PREPARED,
        "",
        connection -> {
          connection
              .createStatement()
              .execute("ALTER TABLE odd MODIFY words LONGTEXT CHARSET utf32");
          PreparedStatement insert =
              connection.prepareStatement("INSERT INTO odd (words) VALUES (?)");
          for (int length : new int[] {300_000, 300_000, 300_001}) {
            insert.setCharacterStream(1, new StringReader("x".repeat(length)));
            insert.executeUpdate();
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void aClearedStatementLetsGoOfItsValue(Route route) throws Exception {
    assertStoresAlike(
        route,
        "",
        connection -> {
          PreparedStatement insert =
              connection.prepareStatement("INSERT INTO odd (content) VALUES (?)");
          WeakReference<byte[]> value = setNoise(insert);
          insert.executeUpdate();
          insert.clearParameters();
          System.gc();
          assertTrue(value.get() == null || !NativeBlobs.isDirect(connection));
          insert.close();
        });
  }

  private static WeakReference<byte[]> setNoise(PreparedStatement insert) throws SQLException {
    byte[] bytes = noise(2, 100_000);
    insert.setBytes(1, bytes);
    return new WeakReference<>(bytes);
  }

  private interface Writing {
    void run(Connection connection) throws Exception;
  }

  private static void assertStoresAlike(Route route, String options, Writing writing)
      throws Exception {
    assertEquals(
        stored(route.bare(options), writing), stored(route.connectDirectly(options), writing));
  }

  private static List<String> stored(Connection connection, Writing writing) throws Exception {
    try (connection;
        Statement statement = connection.createStatement()) {
      statement.execute(
          "CREATE TEMPORARY TABLE odd (id INT UNIQUE, content LONGBLOB, words LONGTEXT CHARSET utf8mb4, latin LONGTEXT CHARSET latin1)");
      writing.run(connection);
      ResultSet rows =
          statement.executeQuery(
              "SELECT CONCAT_WS(' ', id, CRC32(content), CRC32(words), CRC32(latin)) FROM odd ORDER BY id");
      List<String> lines = new ArrayList<>();
      while (rows.next()) {
        lines.add(rows.getString(1));
      }
      assertFalse(lines.isEmpty());
      return lines;
    }
  }
}
