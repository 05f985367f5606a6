package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import static org.mariadb.jdbc.nativeblob.internal.jdbc.direct.Transcript.assertAlike;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.nativeblob.internal.jdbc.direct.Transcript;
import org.mariadb.jdbc.testing.Route;

/**
 * Nearly every parameter is sent by us, and what the bare driver stores and reports is the judge.
 */
@Tag("direct")
class DifferentialSendTest {
  private static final int SEEDS = Integer.getInteger("test.direct.seeds", 3);

  private static final List<String> MODES =
      List.of("", "STRICT_ALL_TABLES", "NO_BACKSLASH_ESCAPES", "ANSI");

  static Stream<Arguments> routesAndOptions() {
    return Route.all()
        .flatMap(
            route ->
                (route.isMySql()
                        ? Stream.of(
                            "", "&rewriteBatchedStatements=true", "&characterEncoding=Cp1252")
                        : Stream.of(
                            "",
                            "&useBulkStmts=true",
                            "&useBulkStmts=false&useBulkStmtsForInserts=false&rewriteBatchedStatements=true"))
                    .limit(route.name().matches(".*(TEXT|PREPARED)") ? 3 : 1)
                    .map(options -> Arguments.of(route, options)));
  }

  @ParameterizedTest
  @MethodSource("routesAndOptions")
  void generatedStatementsAndBatches(Route route, String options) throws Exception {
    for (int seed = 0; seed < 4 * SEEDS; seed++) {
      String mode = MODES.get(seed % MODES.size());
      if (mode.contains("BACKSLASH")
          && route.isMySql()
          && new com.mysql.cj.jdbc.Driver().getMajorVersion() < 9) {
        continue; // There release 8 sends every string as bytes, so it is no judge.
      }
      // MySQL's driver looks at the mode only when it connects.
      assertAlike(
          route,
          options + "&sessionVariables=sql_mode='" + mode + "'",
          seed,
          (connection, seen) -> {
            for (int table = 0; table < 3; table++) {
              Inserts inserts = new Inserts(seen.random, route, mode);
              inserts.createTable(connection);
              for (int statement = 0; statement < 5; statement++) {
                if (!write(connection, inserts, seen)) {
                  return;
                }
                seen.rows(connection.createStatement().executeQuery(inserts.select()));
              }
            }
          });
    }
  }

  /** The server answers in binary, and the driver expects text. */
  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void returnedRowsOfEveryType(Route route) throws Exception {
    String columns =
        "a TINYINT, b SMALLINT UNSIGNED ZEROFILL, c MEDIUMINT, d BIGINT UNSIGNED, e FLOAT, f DOUBLE, g FLOAT(12,3), h DOUBLE(30,8), i DECIMAL(40,9),"
            + " j DATE, k DATETIME(2), l TIMESTAMP(6) NULL, m TIME(4), n YEAR, o BIT(9), p ENUM('x'), q DOUBLE ZEROFILL, r TIME, content LONGBLOB";
    assertAlike(
        route,
        "",
        1,
        (connection, seen) -> {
          connection.createStatement().execute("SET sql_mode = ''");
          connection.createStatement().execute("CREATE TEMPORARY TABLE back (" + columns + ")");
          for (int row = 0; row < 100 * SEEDS; row++) {
            Random random = seen.random;
            Supplier<Object> number =
                () ->
                    (random.nextBoolean() ? random.nextGaussian() : random.nextInt(200) - 100)
                        * Math.pow(10, random.nextInt(44) - 22);
            String time =
                "'"
                    + LocalDateTime.ofEpochSecond(
                        86400L * random.nextInt(20_000) + row % 2L * random.nextInt(86400),
                        row % 3 * 123_456_000,
                        ZoneOffset.UTC)
                    + "'";
            String values =
                Stream.generate(number)
                        .limit(9)
                        .map(String::valueOf)
                        .collect(Collectors.joining(", "))
                    + (", " + (row % 7 == 0 ? "0" : time)).repeat(3)
                    + ", SEC_TO_TIME("
                    + number.get()
                    + "), "
                    + row % 3 * 1000
                    + ", 300, 'x', "
                    + number.get()
                    + ", NULL";
            try (PreparedStatement insert =
                connection.prepareStatement(
                    "INSERT INTO back VALUES (" + values + ", ?) RETURNING *, f * 3, e + 0")) {
              insert.setBytes(1, noise(row, 100 + 40 * row));
              try {
                insert.execute();
              } catch (SQLException e) {
                seen.note(e.getErrorCode()); // MySQL has no RETURNING.
                return;
              }
              ResultSet back = insert.getResultSet();
              back.next();
              for (int column = 1; column <= 21; column++) {
                seen.note(
                    column
                        + " "
                        + (column == 19
                            ? Arrays.hashCode(back.getBytes(column))
                            : stringOf(back, column)));
              }
            }
          }
        });
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void otherStatementsAndWhatFollowsAnExecution(Route route) throws Exception {
    assertAlike(
        route,
        "&allowMultiQueries=true",
        0,
        (connection, seen) -> {
          Statement plain = connection.createStatement();
          plain.execute(
              "CREATE TEMPORARY TABLE few (id INT AUTO_INCREMENT PRIMARY KEY, words VARCHAR(80))");
          for (String sql :
              List.of(
                  "INSERT IGNORE INTO few (words) VALUES (?)",
                  "SELECT SHA2(?, 256)",
                  "DELETE FROM few WHERE words = ?",
                  "UPDATE few SET id = id + 100 WHERE words <> ?",
                  "INSERT INTO few (words) SELECT LEFT(?, 9)",
                  "INSERT IGNORE INTO few (words) VALUES (?); SELECT COUNT(*) FROM few",
                  "INSERT INTO missing VALUES (?)",
                  "INSERT INTO few (missing) VALUES (?)",
                  "INSERT INTO few VALUES (?) nonsense",
                  "SET @kept = ?")) {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
              statement.setQueryTimeout(seen.random.nextInt(2) * 60);
              statement.setString(1, "it's \\ é".repeat(20));
              seen.results(statement, statement::execute);
              if (sql.startsWith("INSERT IGNORE") && !route.name().contains("_PREP")) {
                seen.rows(plain.executeQuery("SELECT ROW_COUNT(), LAST_INSERT_ID()"));
              }
            } catch (SQLException e) {
              seen.note(e.getErrorCode());
            }
            seen.rows(plain.executeQuery("SELECT *, CRC32(@kept) FROM few"));
          }
        });
  }

  private static String stringOf(ResultSet row, int column) {
    try {
      return row.getString(column);
    } catch (SQLException | RuntimeException e) {
      return "an error";
    }
  }

  /** Returns false if the connection is of no more use. */
  private static boolean write(Connection connection, Inserts inserts, Transcript seen)
      throws Exception {
    boolean wantsKeys = seen.random.nextBoolean();
    String sql = inserts.sql();
    seen.context = sql + " " + inserts.log;
    try (PreparedStatement statement =
        connection.prepareStatement(
            sql, wantsKeys ? Statement.RETURN_GENERATED_KEYS : Statement.NO_GENERATED_KEYS)) {
      for (int execution = 0; execution < 3; execution++) {
        int entries = seen.random.nextInt(3) == 0 ? 1 + seen.random.nextInt(5) : 0;
        for (int entry = 0; entry < Math.max(entries, 1); entry++) {
          inserts.bind(statement);
          if (entries > 0) {
            statement.addBatch();
          }
        }
        try {
          seen.note(
              entries > 0 ? Arrays.toString(statement.executeBatch()) : statement.executeUpdate());
          for (SQLWarning warning = statement.getWarnings();
              warning != null;
              warning = warning.getNextWarning()) {
            seen.note("warning " + warning.getErrorCode());
          }
          if (wantsKeys) {
            seen.rows(statement.getGeneratedKeys());
          }
        } catch (ArrayIndexOutOfBoundsException e) {
          seen.note("a batch has failed, and Connector/J 3.3 cannot count its rows");
          return false;
        } catch (SQLException e) {
          seen.note(e.getErrorCode() + " " + e.getSQLState());
          seen.note(e.getClass().getSimpleName());
          seen.note(
              e instanceof BatchUpdateException batch
                  ? Arrays.toString(batch.getUpdateCounts())
                  : "");
          // Even bare, Connector/J 3.0 is out of step after a batch has failed.
          if (entries > 0
              && Route.connectorVersion() < 301
              && connection.getMetaData().getDriverName().contains("MariaDB")) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
