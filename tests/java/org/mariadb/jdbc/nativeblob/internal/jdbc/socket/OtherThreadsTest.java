package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.io.ByteArrayInputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.Route;

/** What another thread does during an upload never changes what is stored. */
@Tag("direct")
class OtherThreadsTest {
  private static final byte[] VALUE = noise(1, 200_000);

  @BeforeEach
  void createTable() throws SQLException {
    try (Connection admin = Route.MARIADB_TEXT.bare("")) {
      admin.createStatement().execute("DROP TABLE IF EXISTS raced");
      admin
          .createStatement()
          .execute("CREATE TABLE raced (id INT, content LONGBLOB) ENGINE=MyISAM");
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void closingTheConnection(Route route) throws Exception {
    for (int round = 0; round < 150; round++) {
      Connection connection = route.connectDirectly("");
      long delay = round * 7919L % 1_000_000;
      Fixtures.inParallel(
          2,
          thread -> {
            if (thread == 0) {
              LockSupport.parkNanos(delay);
              connection.close();
            } else {
              assertThrows(SQLException.class, () -> insert(connection, Integer.MAX_VALUE));
            }
          });
    }
    assertEquals(List.of(true), storedValuesAreRight());
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void uploadingOnTheSameConnection(Route route) throws Exception {
    try (Connection connection = route.connectDirectly("")) {
      Fixtures.inParallel(2, thread -> insert(connection, 200));
    }
    assertEquals(List.of(true), storedValuesAreRight());
  }

  /** The second parameter's stream stands for the other thread. */
  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void freeingTheValueLeavesNoTokenInTheDriversStatement(Route route) throws Exception {
    NativeBlob blob = new NativeBlob(VALUE);
    try (Connection connection = route.connectDirectly("");
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO raced (content, id) VALUES (?, LENGTH(?))")) {
      insert.setBlob(1, blob);
      insert.setBinaryStream(
          2,
          new ByteArrayInputStream(new byte[1]) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
              blob.free();
              return super.read(target, offset, length);
            }
          });
      assertEquals(1, insert.executeUpdate());
      Class<?> drivers =
          Class.forName(
              route.isMySql()
                  ? "com.mysql.cj.jdbc.JdbcPreparedStatement"
                  : "org.mariadb.jdbc.BasePreparedStatement");
      assertThrows(SQLException.class, ((PreparedStatement) insert.unwrap(drivers))::executeUpdate);
    }
    assertEquals(List.of(true), storedValuesAreRight());
  }

  private static void insert(Connection connection, int rows) throws SQLException {
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO raced VALUES (1, ?)")) {
      for (int row = 0; row < rows; row++) {
        insert.setBytes(1, VALUE);
        insert.executeUpdate();
      }
    }
  }

  private static List<Boolean> storedValuesAreRight() throws SQLException {
    List<Boolean> verdicts = new ArrayList<>();
    try (Connection admin = Route.MARIADB_TEXT.bare("");
        PreparedStatement select =
            admin.prepareStatement("SELECT DISTINCT content = ? FROM raced")) {
      select.setBytes(1, VALUE);
      for (ResultSet rows = select.executeQuery(); rows.next(); ) {
        verdicts.add(rows.getBoolean(1));
      }
    }
    return verdicts;
  }
}
