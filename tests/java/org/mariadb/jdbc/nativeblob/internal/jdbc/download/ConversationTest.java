package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static org.mariadb.jdbc.nativeblob.internal.jdbc.download.Transcript.assertAlike;

import java.io.ByteArrayInputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Route;

/** All that a program can do with a connection, with the bare driver as the judge. */
@Tag("direct")
class ConversationTest {
  private static final String SELECT = "SELECT id, data, words FROM talk ORDER BY id";
  private static final int MAX_PAYLOAD = (1 << 24) - 1;

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void scrolling(Route route) throws Exception {
    onTable(
        route,
        "",
        (connection, seen) -> {
          for (int fetchSize : new int[] {0, 2}) {
            try (PreparedStatement select =
                connection.prepareStatement(
                    SELECT, ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)) {
              select.setFetchSize(route == Route.MYSQL_CURSOR ? 0 : fetchSize);
              ResultSet rows = select.executeQuery();
              seen.rows(rows);
              for (int move = 0; move < 20; move++) {
                rows.absolute(1 + seen.random.nextInt(9));
                seen.row(rows);
              }
            }
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void updatingRowsWhoseKeyIsALongValue(Route route) throws Exception {
    assertAlike(
        route,
        "",
        0,
        (connection, seen) -> {
          try (Statement statement =
              connection.createStatement(
                  ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE)) {
            statement.execute("DROP TABLE IF EXISTS keyed");
            statement.execute(
                "CREATE TABLE keyed (name VARCHAR(500) PRIMARY KEY, data BLOB, n INT)");
            statement.execute("INSERT INTO keyed VALUES (REPEAT('k', 400), REPEAT('d', 9000), 1)");
            ResultSet rows = statement.executeQuery("SELECT * FROM keyed");
            rows.next();
            rows.updateInt("n", 2);
            rows.updateRow();
            seen.row(rows);
            seen.rows(statement.executeQuery("SELECT * FROM keyed"));
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aStatementInTheMiddleOfAStreamedResult(Route route) throws Exception {
    onTable(
        route,
        "",
        (connection, seen) -> {
          try (PreparedStatement outer = connection.prepareStatement(SELECT);
              PreparedStatement inner = connection.prepareStatement(SELECT + " DESC")) {
            outer.setFetchSize(route.streaming());
            ResultSet rows = outer.executeQuery();
            while (rows.next()) {
              seen.results(inner, inner::execute);
              seen.row(rows);
            }
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void severalResultsEndedByAnError(Route route) throws Exception {
    onTable(
        route,
        "&allowMultiQueries=true",
        (connection, seen) -> {
          try (Statement statement = connection.createStatement()) {
            String script =
                SELECT
                    + "; UPDATE talk SET data = REVERSE(data); "
                    + SELECT
                    + " DESC; SELECT 1 LIMIT 0; "
                    + SELECT;
            for (int fetchSize :
                new int[] {0, route == Route.MYSQL_CURSOR ? 0 : route.streaming()}) {
              statement.setFetchSize(fetchSize);
              seen.results(statement, () -> statement.execute(script));
              if (fetchSize != 0 && !route.isMySql() && Route.connectorVersion() < 305) {
                continue; // Even bare, these releases wait for ever after an error in a streamed
                // result.
              }
              seen.results(statement, () -> statement.execute(SELECT + "; SELECT nothing"));
              String failsAtARow =
                  "SELECT data, (SELECT 1 FROM talk AS b WHERE b.id < a.id - 3) FROM talk AS a";
              seen.results(statement, () -> statement.execute(failsAtARow));
            }
            statement.setFetchSize(0);
            statement.execute(script);
            ResultSet kept = statement.getResultSet();
            statement.getMoreResults(Statement.KEEP_CURRENT_RESULT);
            statement.getMoreResults(Statement.KEEP_CURRENT_RESULT);
            seen.rows(statement.getResultSet());
            seen.rows(kept);
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void returningAndBatches(Route route) throws Exception {
    onTable(
        route,
        "",
        (connection, seen) -> {
          try (PreparedStatement insert =
              connection.prepareStatement("INSERT INTO talk VALUES (?, ?, 'w')")) {
            for (int id = 10; id < 15; id++) {
              insert.setInt(1, id);
              insert.setBinaryStream(2, new ByteArrayInputStream(Bytes.random(5000 * id)));
              insert.addBatch();
            }
            seen.note(insert.executeBatch());
          }
          try (PreparedStatement delete =
              connection.prepareStatement("DELETE FROM talk WHERE id > ? RETURNING data, words")) {
            delete.setInt(1, 7);
            seen.results(delete, delete::execute);
          } catch (SQLException noReturning) {
            seen.note(noReturning.getErrorCode());
          }
          seen.rows(connection.createStatement().executeQuery(SELECT));
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void outParametersAfterAResult(Route route) throws Exception {
    onTable(
        route,
        "",
        (connection, seen) -> {
          try (Statement statement = connection.createStatement()) {
            statement.execute("DROP PROCEDURE IF EXISTS speak");
            statement.execute(
                "CREATE PROCEDURE speak(OUT b LONGBLOB, INOUT t LONGTEXT) BEGIN "
                    + SELECT
                    + "; SET b = (SELECT data FROM talk WHERE id = 8), t = REPEAT(t, 3000); END");
          }
          try (CallableStatement call = connection.prepareCall("{call speak(?, ?)}")) {
            call.registerOutParameter(1, Types.BLOB);
            call.registerOutParameter(2, Types.LONGVARCHAR);
            for (String text : List.of("é😀", "again")) {
              call.setString(2, text);
              call.execute();
              try (ResultSet rows = call.getResultSet()) {
                seen.rows(rows);
              }
              for (Object key : List.of(1, 2, "b", "t")) {
                seen.everyGetter(CallableStatement.class, call, key, "OUT");
              }
            }
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aLocalFileWhosePacketsLookLikeCommands(Route route, @TempDir Path folder) throws Exception {
    // Over 256 packets, so that their numbers pass zero; and 3 is the code of a query.
    Path file =
        Files.writeString(folder.resolve("lines"), ("\3".repeat(1 << 20) + "\n").repeat(18));
    onTable(
        route,
        "&allowLocalInfile=true&allowLoadLocalInfile=true",
        (connection, seen) -> {
          try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TEMPORARY TABLE loaded (line LONGBLOB) ENGINE=MyISAM");
            seen.note(
                statement.executeUpdate("LOAD DATA LOCAL INFILE '" + file + "' INTO TABLE loaded"));
            seen.rows(statement.executeQuery("SELECT line FROM loaded LIMIT 2"));
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aResetOfTheConnection(Route route) throws Exception {
    onTable(
        route,
        "&useResetConnection=true",
        (connection, seen) -> {
          seen.rows(connection.prepareStatement(SELECT).executeQuery());
          if (route.isMySql()) {
            Class<?> driver = Class.forName("com.mysql.cj.jdbc.JdbcConnection");
            driver.getMethod("resetServerState").invoke(connection.unwrap(driver));
          } else {
            connection.unwrap(org.mariadb.jdbc.Connection.class).reset();
          }
          seen.rows(connection.prepareStatement(SELECT).executeQuery());
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aResultOutlivesAFailedOrLaterExecutionIfTheDriversDoes(Route route) throws Exception {
    onTable(
        route,
        "",
        (connection, seen) -> {
          try (PreparedStatement select =
              connection.prepareStatement("SELECT data FROM talk WHERE id > ?")) {
            select.setInt(1, 5);
            ResultSet first = select.executeQuery();
            select.execute();
            select.clearParameters();
            seen.results(select, select::execute);
            for (ResultSet rows : Arrays.asList(first, select.getResultSet())) {
              if (rows != null && !rows.isClosed()) {
                seen.rows(rows);
              }
            }
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void aResultOutlivesAnEmptyBatchIfTheDriversDoes(Route route) throws Exception {
    onTable(
        route,
        "",
        (connection, seen) -> {
          Statement statement = connection.createStatement();
          statement.execute(SELECT);
          seen.note(statement.executeBatch());
          ResultSet rows = statement.getResultSet();
          if (rows != null && !rows.isClosed()) {
            seen.rows(rows);
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void aResultOutlivesTheClosingOfAllIfTheDriversDoes(Route route) throws Exception {
    onTable(
        route,
        "&allowMultiQueries=true",
        (connection, seen) -> {
          Statement statement = connection.createStatement();
          statement.execute(SELECT + ";" + SELECT);
          ResultSet first = statement.getResultSet();
          statement.getMoreResults(Statement.CLOSE_ALL_RESULTS);
          seen.rows(statement.getResultSet());
          if (!first.isClosed()) {
            seen.rows(first);
          }
        });
  }

  @Test
  void aResultThatConnectorJHadToReadWholeCanGoBack() throws Exception {
    onTable(
        Route.MARIADB_TEXT,
        "&allowMultiQueries=true",
        (connection, seen) -> {
          Statement statement = connection.createStatement();
          statement.setFetchSize(1);
          statement.execute(SELECT + ";" + SELECT);
          connection.createStatement().execute("DO 1");
          statement.getMoreResults();
          ResultSet second = statement.getResultSet();
          seen.rows(second);
          second.first();
          seen.row(second);
        });
  }

  @Test
  void aStreamedResultCanGoBackAsFarAsConnectorJCan() throws Exception {
    for (int fetchSize = 1; fetchSize <= 4; fetchSize++) {
      int rowsAtATime = fetchSize;
      onTable(
          Route.MARIADB_TEXT,
          "",
          (connection, seen) -> {
            Statement statement = connection.createStatement();
            statement.setFetchSize(rowsAtATime);
            for (int round = 0; round < 10; round++) {
              try (ResultSet rows = statement.executeQuery(SELECT)) {
                for (int move = 0; move < 15; move++) {
                  int by = seen.random.nextInt(8) - 3;
                  boolean onRow;
                  try {
                    onRow = by > 1 ? rows.next() : rows.relative(by);
                  } catch (SQLException tooFarBack) {
                    seen.note(tooFarBack.getSQLState());
                    continue;
                  }
                  if (onRow) {
                    seen.row(rows);
                  }
                }
              }
            }
          });
    }
  }

  @Test
  void mySqlsXmlReadsWhicheverRowIsCurrent() throws Exception {
    assertAlike(
        Route.MYSQL_TEXT,
        "",
        0,
        (connection, seen) -> {
          Statement statement = connection.createStatement();
          statement.setFetchSize(Integer.MIN_VALUE);
          try (ResultSet rows =
              statement.executeQuery("SELECT '<a/>' UNION ALL SELECT REPEAT('é', 9000)")) {
            rows.next();
            SQLXML xml = rows.getSQLXML(1);
            rows.next();
            seen.note(xml);
            seen.note(xml.getBinaryStream());
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void rowsThatEndAroundThePacketsLimit(Route route) throws Exception {
    // The first value's length has four or nine bytes, and a binary row two more before it.
    int[] shortOf = {13, 11, 9, 6, 5, 4, 3, 0, -1};
    assertAlike(
        route,
        "&maxAllowedPacket=1073741824",
        0,
        (connection, seen) -> {
          try (PreparedStatement one = connection.prepareStatement("SELECT REPEAT(_binary'x', ?)");
              PreparedStatement three =
                  connection.prepareStatement(
                      "SELECT REPEAT(_binary'x', ?), REPEAT('é', 70000), 7")) {
            for (int missing : shortOf) {
              PreparedStatement select = missing == 4 || missing == 6 ? one : three;
              select.setInt(1, MAX_PAYLOAD - missing);
              seen.results(select, select::execute);
            }
            one.setInt(1, 2 * MAX_PAYLOAD - (route.isMySql() ? 9 : 11));
            seen.results(one, one::execute);
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void aRowThatStillFillsAPacketOnceRewritten(Route route) throws Exception {
    assertAlike(
        route,
        "&maxAllowedPacket=1073741824",
        0,
        (connection, seen) -> {
          String digits = "REPEAT('7', 65000), ".repeat(260);
          seen.rows(
              connection
                  .prepareStatement("SELECT " + digits + "REPEAT('x', 100000)")
                  .executeQuery());
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aReaderGoesBackToItsMarkAndServesAsAParameter(Route route) throws Exception {
    assertAlike(
        route,
        "",
        0,
        (connection, seen) -> {
          ResultSet row =
              connection.createStatement().executeQuery("SELECT REPEAT('aé語😀 zz', 30000)");
          row.next();
          Reader text = row.getCharacterStream(1);
          seen.note(text.markSupported());
          for (int turn = 0; turn < 40 && text.markSupported(); turn++) {
            seen.note(text.skip(new int[] {1, 9000, 32_767, 32_768, 70_001}[turn % 5]));
            if (turn % 7 == 3) {
              text.mark(turn % 2 == 0 ? 0 : Integer.MAX_VALUE);
            } else {
              text.reset();
            }
            seen.note(text.read());
          }
          PreparedStatement digest = connection.prepareStatement("SELECT SHA2(?, 256)");
          digest.setCharacterStream(1, firstReader(connection, "SELECT REPEAT('aé語', 30000)"));
          seen.rows(digest.executeQuery());
        });
  }

  private static Reader firstReader(Connection connection, String sql) throws SQLException {
    ResultSet row = connection.createStatement().executeQuery(sql);
    row.next();
    return row.getCharacterStream(1);
  }

  private static void onTable(Route route, String options, Transcript.Program program)
      throws Exception {
    assertAlike(
        route,
        options,
        0,
        (connection, seen) -> {
          try (Connection bare = route.bare("");
              Statement statement = bare.createStatement()) {
            statement.execute("DROP TABLE IF EXISTS talk");
            statement.execute(
                "CREATE TABLE talk (id INT PRIMARY KEY, data LONGBLOB, words TEXT) ENGINE=MyISAM");
            for (int id = 1; id <= 9; id++) {
              statement.execute(
                  "INSERT INTO talk VALUES (%1$d, REPEAT(UNHEX(LEFT(SHA2(%1$d, 0), 32)), POW(%1$d, 4)), REPEAT('wö%1$d', 20 * %1$d))"
                      .formatted(id));
            }
          }
          program.run(connection, seen);
          // Passing everything on would be alike too.
          if (NativeBlobs.isDirect(connection)) {
            Route.assertDiverts(connection);
          }
        });
  }
}
