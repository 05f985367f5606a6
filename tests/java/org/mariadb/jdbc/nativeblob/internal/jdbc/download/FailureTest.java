package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.OnEveryStorage.neverFreed;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.BreakingRelay;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.Route;

/** What happens when room, time or the connection runs out in the middle of a row. */
@Tag("direct")
class FailureTest {
  private static final String LARGE =
      "SELECT REPEAT(_binary'x', 20000000), REPEAT(_binary'y', 300000), 7";
  private static final String SLOW =
      "SELECT REPEAT(_binary'x', 1000000) UNION ALL SELECT SLEEP(60)";

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void noRoomAndAFullDiskFailOnlyTheValue(Route route, @TempDir Path folder) throws Exception {
    String url = Route.direct(route.url());
    ChildJvm.of(Shortage.class)
        .flags("-Dnativeblob.maxMemory=4m", "-Dnativeblob.spillDir=none")
        .arguments(url, "53200")
        .run()
        .requireSuccess();
    ChildJvm.of(Shortage.class)
        .flags("-Dnativeblob.maxMemory=4m", "-Dnativeblob.spillDir=" + folder)
        .withTmpfs(folder, "size=8m")
        .arguments(url, "53100")
        .run()
        .requireSuccess();
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void aLostConnectionIsAnErrorAndLeavesNothing(Route route) throws Exception {
    long before = neverFreed();
    assertEquals(stateOfLoss(route, url -> url), stateOfLoss(route, Route::direct));
    assertEquals(before, neverFreed());
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void timeoutsCancelAndAbortEndAQueryAsOnTheBareDriver(Route route) throws Exception {
    List<Interruption> interruptions =
        List.of(
            (connection, statement) -> statement.setQueryTimeout(1),
            (connection, statement) -> connection.setNetworkTimeout(Runnable::run, 500),
            (connection, statement) -> onceAsleep(route, connection, statement::cancel),
            (connection, statement) ->
                onceAsleep(route, connection, () -> connection.abort(Runnable::run)));
    for (Interruption interruption : interruptions) {
      Transcript.assertAlike(
          route,
          "",
          0,
          (connection, seen) -> {
            Statement statement = connection.createStatement();
            interruption.arrange(connection, statement);
            try {
              seen.rows(statement.executeQuery(SLOW));
            } catch (SQLException e) {
              seen.note(e instanceof SQLTimeoutException);
            }
            seen.note(connection.isValid(0));
          });
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void theSocketThatFailoverOpensIsTappedToo(Route route) throws Exception {
    String twoHosts = route.url().replaceFirst("//([^/]+)/", "//$1,$1/");
    String url =
        route.isMySql()
            ? twoHosts + "&autoReconnect=true&failOverReadOnly=false"
            : twoHosts.replace("mariadb:", "mariadb:sequential:");
    try (Connection connection = DriverManager.getConnection(Route.direct(url));
        Connection other = route.bare("")) {
      Route.assertDiverts(connection);
      long first = idOf(connection);
      other.createStatement().execute("KILL " + first);
      long second;
      try {
        second = idOf(connection);
      } catch (SQLException reconnected) {
        second = idOf(connection);
      }
      assertNotEquals(first, second);
      Route.assertDiverts(connection);
    }
  }

  private static String stateOfLoss(Route route, UnaryOperator<String> url) throws Exception {
    try (BreakingRelay relay = new BreakingRelay(route.url(), 3 * MIB);
        Connection connection = DriverManager.getConnection(url.apply(relay.url()))) {
      Statement statement = connection.createStatement();
      SQLException lost = assertThrows(SQLException.class, () -> statement.executeQuery(LARGE));
      assertTrue(relay.hasBroken());
      return lost.getSQLState();
    }
  }

  private static long idOf(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT CONNECTION_ID()")) {
      row.next();
      return row.getLong(1);
    }
  }

  /** Acts from another thread, once the server has sent the large row. */
  private static void onceAsleep(Route route, Connection connection, Action action)
      throws SQLException {
    String isAsleep =
        "SELECT 1 FROM information_schema.processlist WHERE state = 'User sleep' AND id = "
            + idOf(connection);
    Connection watcher = route.bare("");
    Thread thread =
        new Thread(
            () -> {
              try (watcher;
                  Statement statement = watcher.createStatement()) {
                for (int turn = 0;
                    turn < 3000 && !statement.executeQuery(isAsleep).next();
                    turn++) {
                  Thread.sleep(10);
                }
                action.run();
              } catch (SQLException | InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  private interface Interruption {
    void arrange(Connection connection, Statement statement) throws SQLException;
  }

  private interface Action {
    void run() throws SQLException;
  }

  /** Takes a URL, and the SQLState with which a large value must be refused. */
  static final class Shortage {
    public static void main(String[] arguments) throws SQLException {
      try (Connection connection = DriverManager.getConnection(arguments[0])) {
        try (ResultSet row = connection.createStatement().executeQuery(LARGE)) {
          row.next();
          assertState(arguments[1], () -> row.getBlob(1));
          assertState(arguments[1], () -> row.getBytes(1));
          assertEquals(300_000, row.getBytes(2).length);
          assertEquals(7, row.getInt(3));
        }
        Fixtures.assertNothingHeld();
        Route.assertDiverts(connection);
      }
    }
  }
}
