package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Route;

/** However an answer is given up, each later query gets its own answer or an error. */
@Tag("direct")
class AbandonTest {
  private static final int SEEDS = Integer.getInteger("test.direct.seeds", 3);

  private enum Way {
    CLOSING,
    FAILING_ROW,
    NETWORK_TIMEOUT,
    SERVER_TIMEOUT,
    CANCELLING,
    CHANGED_TABLE;

    /** The bare drivers lose the connection too, or in the last case its answers' order. */
    boolean mayEndConnection(Route route) {
      return this == NETWORK_TIMEOUT
          || (this == FAILING_ROW && route.isOnMySqlsRelease8())
          || (this == CHANGED_TABLE && route.isMySql() && route.isPrepared());
    }
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void answersAreAbandonedAtRandomPoints(Route route) throws Exception {
    // In a JVM of its own, where the budget is spent by any long answer.
    if (route.isTls() || route.name().endsWith("TEXT")) {
      ChildJvm.of(AbandonTest.class)
          .flags(
              "-Dnativeblob.maxMemory=1m", "-Dnativeblob.spillDir=none", "-XX:TieredStopAtLevel=1")
          .arguments(route.name(), Route.direct(route.url()), route.url(), Integer.toString(SEEDS))
          .run()
          .requireSuccess();
    } else {
      main(route.name(), Route.direct(route.url()), route.url(), Integer.toString(SEEDS));
    }
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aChangedTableLeavesTheConnectionInStep(Route route) throws Exception {
    try (Connection other = route.bare("");
        Connection connection = route.connectEagerly("")) {
      createTable(other, 1, 9000);
      PreparedStatement select = connection.prepareStatement("SELECT * FROM s");
      select.executeQuery().close();
      other.createStatement().execute("ALTER TABLE s ADD z INT");
      try {
        select.executeQuery().close();
      } catch (SQLException | RuntimeException asOnTheBareDriver) {
        // MySQL's driver gives up in mid-answer.
      }
      assertTrue(
          answersItsOwn(connection, 100)
              || (Way.CHANGED_TABLE.mayEndConnection(route) && !connection.isValid(0)));
    }
  }

  /** Takes a route, its URL under direct loading and bare, and a number of seeds. */
  public static void main(String... arguments) throws Exception {
    Route route = Route.valueOf(arguments[0]);
    String url = arguments[1] + Route.LOWEST;
    try (Connection other = DriverManager.getConnection(arguments[2])) {
      for (int seed = 0; seed < 4 * Integer.parseInt(arguments[3]); seed++) {
        Random random = new Random(seed);
        createTable(
            other,
            1 + random.nextInt(40),
            1 + random.nextInt(random.nextBoolean() ? 9000 : 200_000));
        try (Connection connection = DriverManager.getConnection(url)) {
          for (int round = 0; round < 4; round++) {
            Way way = Way.values()[random.nextInt(Way.values().length)];
            try {
              abandon(way, route, connection, other, random);
            } catch (SQLException | RuntimeException expected) {
              // What matters is what comes next.
            }
            if (!answersItsOwn(connection, 1000 * seed + 10 * round)) {
              assertTrue(
                  way.mayEndConnection(route), way + " ended the connection of seed " + seed);
              break;
            }
          }
        }
      }
    }
  }

  private static void abandon(
      Way way, Route route, Connection connection, Connection other, Random random)
      throws Exception {
    int stop = 1 + random.nextInt(40);
    String column =
        switch (way) {
          case FAILING_ROW -> ", IF(id < %d, 0, (SELECT 1 UNION SELECT id))";
          case NETWORK_TIMEOUT, SERVER_TIMEOUT, CANCELLING -> ", IF(id = %d, SLEEP(0.2), 0)";
          default -> "";
        };
    try (PreparedStatement select =
        connection.prepareStatement("SELECT *" + column.replace("%d", "" + stop) + " FROM s")) {
      select.setFetchSize(random.nextBoolean() ? route.streaming() : 0);
      switch (way) {
        case NETWORK_TIMEOUT -> connection.setNetworkTimeout(Runnable::run, 100);
        case SERVER_TIMEOUT ->
            connection
                .createStatement()
                .execute(
                    !connection.getMetaData().getDatabaseProductVersion().contains("MariaDB")
                        ? "SET max_execution_time = 50"
                        : "SET max_statement_time = 0.05");
        case CHANGED_TABLE -> {
          select.executeQuery().close();
          other
              .createStatement()
              .execute("ALTER TABLE s ADD z" + random.nextInt(1_000_000) + " INT");
        }
        default -> {}
      }
      int delay = random.nextInt(30);
      Thread canceller = new Thread(() -> cancelAfter(delay, select));
      if (way == Way.CANCELLING) {
        canceller.start();
      }
      try {
        ResultSet rows = select.executeQuery();
        for (int row = 1; row <= stop && rows.next(); row++) {
          byte[] value = rows.getBytes(2);
          assertEquals(rows.getInt(1), value[value.length - 1]);
        }
      } finally {
        canceller.join();
      }
    }
  }

  /** Returns false if every query fails. */
  private static boolean answersItsOwn(Connection connection, int first) {
    boolean answered = false;
    for (int number = first; number < first + 3; number++) {
      try (Statement statement = connection.createStatement();
          ResultSet row =
              statement.executeQuery("SELECT " + number + ", REPEAT('" + number + "', 200)")) {
        assertTrue(row.next());
        assertEquals(
            number + " " + Integer.toString(number).repeat(200),
            row.getString(1) + " " + row.getString(2));
        answered = true;
      } catch (SQLException allowed) {
        // A closed connection, or a late cancellation.
      }
    }
    return answered;
  }

  private static void cancelAfter(int millis, Statement statement) {
    try {
      Thread.sleep(millis);
      statement.cancel();
    } catch (SQLException | InterruptedException tooLate) {
      // Then the query has ended in another way.
    }
  }

  private static void createTable(Connection connection, int rows, int length) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute("DROP TABLE IF EXISTS s");
      statement.execute("CREATE TABLE s (id INT, b LONGBLOB) ENGINE=MyISAM");
      statement.execute(
          "INSERT INTO s VALUES "
              + IntStream.rangeClosed(1, rows)
                  .mapToObj(id -> "(%d, REPEAT(CHAR(%d), %d))".formatted(id, id, length))
                  .collect(Collectors.joining(",")));
    }
  }
}
