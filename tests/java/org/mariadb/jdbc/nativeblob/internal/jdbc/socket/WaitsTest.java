package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import com.mysql.cj.conf.PropertySet;
import com.mysql.cj.protocol.StandardSocketFactory;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Route;

/** Counts how often a driver waits for the server, which is what costs time across a network. */
@Tag("direct")
class WaitsTest {
  private static final AtomicInteger WAITS = new AtomicInteger();

  private interface Work {
    void on(Connection connection) throws SQLException;
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void connectingWaitsOnceMore(Route route) throws SQLException {
    WAITS.set(0);
    try (Connection bare = route.bare(counting(route))) {
      int waits = WAITS.getAndSet(0);
      try (Connection ours = route.connectDirectly(counting(route))) {
        assertEquals(waits + 1, WAITS.get());
        assertEquals(bare.getCatalog(), ours.getCatalog());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("plainRoutes")
  void anUploadWaitsNoMoreThanTheBareDriver(Route route) throws SQLException {
    for (Object value :
        List.of(noise(1, 70_000), noise(2, 300_000), "é".repeat(35_000), "é".repeat(70_000))) {
      assertMoreWaits(0, route, connection -> insert(connection, value));
    }
  }

  @ParameterizedTest
  @MethodSource("plainRoutes")
  void norDoesABatch(Route route) throws SQLException {
    for (int size : new int[] {70_000, 1_000_000}) {
      // MySQL's driver waits for each entry, so there each is prepared as if it stood alone.
      assertMoreWaits(
          size > 70_000 && route == Route.MYSQL_TEXT ? 14 : 0,
          route,
          connection -> {
            try (PreparedStatement update =
                connection.prepareStatement("UPDATE few SET content = ? WHERE id = 1")) {
              for (int entry = 0; entry < 14_000_000 / size; entry++) {
                update.setBytes(1, noise(entry, size));
                update.addBatch();
              }
              update.executeBatch();
            }
          });
    }
  }

  /** The wait costs less than MariaDB takes to parse such a literal. MySQL parses faster. */
  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void onlyAVeryLargeValueWaitsForAPrepare(Route route) throws SQLException {
    assertMoreWaits(1, route, connection -> insert(connection, noise(3, 4 * MIB)));
  }

  /** MariaDB would let the prepare wait for a lock beyond the limit. */
  @Test
  void underATimeLimitNothingIsPrepared() throws SQLException {
    assertMoreWaits(
        0,
        Route.MARIADB_TEXT,
        connection -> {
          PreparedStatement insert = connection.prepareStatement("INSERT INTO few VALUES (1, ?)");
          insert.setQueryTimeout(600);
          insert.setBytes(1, noise(3, 4 * MIB));
          insert.executeUpdate();
        });
    String limit = MariaDbServer.isMySql() ? "max_execution_time" : "max_statement_time";
    String options = counting(Route.MARIADB_TEXT) + "&sessionVariables=" + limit + "=600000";
    Work work = connection -> insert(connection, noise(3, 4 * MIB));
    assertEquals(1, waitsOf(work, Route.MARIADB_TEXT.connectDirectly(options)));
  }

  static Stream<Route> plainRoutes() {
    return Route.all().filter(it -> it.name().matches(".*(TEXT|PREPARED)"));
  }

  private static void assertMoreWaits(int prepares, Route route, Work work) throws SQLException {
    int bare = waitsOf(work, route.bare(counting(route)));
    assertTrue(bare > 0);
    assertEquals(
        bare + (MariaDbServer.isMySql() ? 0 : prepares),
        waitsOf(work, route.connectDirectly(counting(route))));
  }

  private static int waitsOf(Work work, Connection connection) throws SQLException {
    try (connection) {
      connection.createStatement().execute("CREATE TEMPORARY TABLE few (id INT, content LONGBLOB)");
      WAITS.set(0);
      work.on(connection);
      return WAITS.get();
    }
  }

  private static void insert(Connection connection, Object value) throws SQLException {
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO few VALUES (1, ?)")) {
      insert.setObject(1, value);
      insert.executeUpdate();
    }
  }

  private static String counting(Route route) {
    return "&socketFactory=" + (route.isMySql() ? ForMySql.class : ForMariaDb.class).getName();
  }

  public static final class ForMySql extends StandardSocketFactory {
    @Override
    protected Socket createSocket(PropertySet properties) {
      return new CountingSocket();
    }
  }

  public static final class ForMariaDb extends UnconnectedSockets {
    @Override
    public Socket createSocket() {
      return new CountingSocket();
    }
  }

  /** A wait is a read that follows a write. */
  private static final class CountingSocket extends Socket {
    private boolean hasWritten;

    @Override
    public InputStream getInputStream() throws IOException {
      return new FilterInputStream(super.getInputStream()) {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
          WAITS.addAndGet(hasWritten ? 1 : 0);
          hasWritten = false;
          return in.read(target, offset, length);
        }
      };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
      return new FilterOutputStream(super.getOutputStream()) {
        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          hasWritten = true;
          out.write(bytes, offset, length);
        }
      };
    }
  }
}
