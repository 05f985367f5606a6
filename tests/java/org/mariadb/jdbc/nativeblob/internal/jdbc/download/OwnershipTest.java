package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.OnEveryStorage.neverFreed;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.lang.management.ManagementFactory;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Route;

/** Who holds a diverted value, for how long, and who must never see its stand-in. */
@Tag("direct")
class OwnershipTest {
  private static final int LENGTH = 300_000;
  private static final String VALUE = "REPEAT(_binary'v', " + LENGTH + ")";
  private static final String FIVE_ROWS =
      "SELECT "
          + VALUE
          + " FROM (SELECT 1 UNION SELECT 2 UNION SELECT 3 UNION SELECT 4 UNION SELECT 5) AS t";

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aResultFreesItsValuesHoweverItEnds(Route route) throws SQLException {
    try (Connection connection = route.connectDirectly("&allowMultiQueries=true")) {
      long before = neverFreed();
      Statement statement = connection.createStatement();
      ResultSet rows = statement.executeQuery(FIVE_ROWS);
      assertEquals(before + 5, neverFreed());
      rows.close();
      assertEquals(before, neverFreed());

      statement.execute(FIVE_ROWS + "; DO 1; " + FIVE_ROWS);
      assertEquals(before + 10, neverFreed());
      statement.getMoreResults();
      assertEquals(before + 5, neverFreed());
      statement.execute("DO 1");
      assertEquals(before, neverFreed());

      statement.executeQuery(FIVE_ROWS);
      statement.close();
      assertEquals(before, neverFreed());
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void aLargeValuesStreamRefusesToBeReadOnceClosed(Route route) throws Exception {
    try (Connection connection = route.connectDirectly("");
        ResultSet row = connection.createStatement().executeQuery("SELECT REPEAT('v', 300000)")) {
      row.next();
      InputStream bytes = row.getBinaryStream(1);
      Reader text = row.getCharacterStream(1);
      assertEquals(299_999, text.skip(299_999));
      assertTrue(text.ready());
      assertEquals('v', text.read());
      assertEquals(!route.isMySql(), text.ready());
      bytes.close();
      text.close();
      assertThrows(IOException.class, bytes::read);
      assertThrows(IOException.class, text::read);
    }
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aStreamedResultHoldsOneRowAndSkipsTheRestWhenItCloses(Route route) throws SQLException {
    try (Connection connection = route.connectDirectly("");
        PreparedStatement select = connection.prepareStatement(FIVE_ROWS)) {
      long before = neverFreed();
      select.setFetchSize(route.streaming());
      try (ResultSet rows = select.executeQuery()) {
        for (int row = 0; row < 3; row++) {
          rows.next();
          assertEquals(LENGTH, rows.getBytes(1).length);
          assertTrue(
              neverFreed() - before == 1 || (route.isMySql() && neverFreed() - before == 2),
              "at most one row ahead");
        }
      }
      assertEquals(before, neverFreed());
      Route.assertDiverts(connection);
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void skippedRowsAreNotKeptAndAClosedConnectionFreesWhatIsOutOfReach(Route route)
      throws SQLException {
    long before = neverFreed();
    Connection connection = route.connectDirectly("&allowMultiQueries=true");
    Statement statement = connection.createStatement();
    statement.setFetchSize(route.streaming());
    statement.executeQuery(FIVE_ROWS).next();
    statement.getMoreResults();
    assertEquals(before, neverFreed());

    statement.setFetchSize(0);
    statement.execute(FIVE_ROWS + ";" + FIVE_ROWS);
    ResultSet first = statement.getResultSet();
    connection.close();
    assertEquals(before + (first.isClosed() ? 0 : 5), neverFreed());
    first.close();
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void eachBlobIsIndependentAndSharesItsStorage(Route route) throws Exception {
    try (Connection connection = route.connectDirectly("")) {
      long before = NativeBlob.stats().getMemoryBytes();
      ResultSet row = connection.createStatement().executeQuery("SELECT " + VALUE);
      row.next();
      try (NativeBlob first = (NativeBlob) row.getBlob(1);
          NativeBlob second = (NativeBlob) row.getBlob(1);
          InputStream stream = row.getBinaryStream(1)) {
        assertTrue(NativeBlob.stats().getMemoryBytes() < before + LENGTH * 5 / 4);
        first.setBytes(1, new byte[] {'w'});
        assertEquals('v', row.getBytes(1)[0]);
        row.close();
        assertEquals("wv", new String(first.getBytes(1, 2), UTF_8));
        assertEquals("vv", new String(second.getBytes(1, 2), UTF_8));
        assertEquals(LENGTH, stream.readAllBytes().length);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void textComesAsNativeClobsAtAnyLength(Route route) throws SQLException {
    try (Connection connection = route.connectDirectly("");
        ResultSet row =
            connection.createStatement().executeQuery("SELECT 'é', REPEAT('é', 200000)")) {
      row.next();
      for (Clob clob :
          List.of(
              connection.createClob(),
              connection.createNClob(),
              row.getClob(1),
              row.getNClob(1),
              row.getClob(2),
              row.getNClob(2),
              row.getObject(2, NativeClob.class))) {
        assertEquals(
            route.isMySql()
                ? "NativeClob[" + clob.length() + " characters]"
                : "é".repeat((int) clob.length()),
            "" + clob);
        assertInstanceOf(NativeClob.class, clob).free();
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void middlingValuesCostLittleHeapInAResultOfAnySizeOrKeptFromMany(Route route) throws Exception {
    ChildJvm.of(Middling.class)
        .flags("-Xmx48m", "-XX:+UseSerialGC")
        .arguments(Route.direct(route.url()), route.url())
        .run()
        .requireSuccess();
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void fetchRunsItsQueryUnchanged(Route route) throws SQLException {
    String sql =
        "SELECT CONCAT(info, REPEAT(' ', 20000)) FROM information_schema.processlist WHERE id ="
            + " CONNECTION_ID()";
    try (Connection connection = route.connectDirectly("");
        NativeBlob seenByServer = NativeBlobs.fetch(connection, sql)) {
      assertEquals(sql + " ".repeat(20_000), new String(Bytes.of(seenByServer), UTF_8));
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void theDriversObjectsAreOutOfReachOnlyWhileTheyHoldStandIns(Route route) throws Exception {
    Class<? extends Statement> driversStatement =
        Class.forName(
                route.isMySql() ? "com.mysql.cj.jdbc.JdbcStatement" : "org.mariadb.jdbc.Statement")
            .asSubclass(Statement.class);
    Class<?> driversResult =
        Class.forName(
            route.isMySql()
                ? "com.mysql.cj.jdbc.result.ResultSetImpl"
                : "org.mariadb.jdbc.client.result.Result");
    try (Connection connection = route.connectDirectly("");
        Statement statement = connection.createStatement()) {
      ResultSet rows = statement.executeQuery(FIVE_ROWS);
      assertFalse(rows.isWrapperFor(driversResult));
      assertState("0A000", () -> rows.unwrap(driversResult));
      assertState("0A000", () -> statement.unwrap(driversStatement));

      statement.setFetchSize(route.streaming());
      try (ResultSet smallSoFar = statement.executeQuery("SELECT 'a' UNION ALL SELECT " + VALUE)) {
        statement.setFetchSize(0);
        assertState("0A000", () -> smallSoFar.unwrap(driversResult));
      }

      statement.execute("DO 1");
      Statement drivers = statement.unwrap(driversStatement);
      statement.execute(FIVE_ROWS);
      for (ResultSet real :
          List.of(
              drivers.getResultSet(),
              drivers.getConnection().createStatement().executeQuery(FIVE_ROWS))) {
        real.next();
        assertEquals(LENGTH, real.getBytes(1).length);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void aStoredValueInTheShapeOfAStandInStaysItself(Route route) throws SQLException {
    String forged = "v".repeat(64) + "____" + "f".repeat(32) + "0".repeat(12);
    try (Connection connection = route.connectDirectly("");
        ResultSet row =
            connection.createStatement().executeQuery("SELECT " + VALUE + ", '" + forged + "'")) {
      row.next();
      assertEquals(forged, row.getString(2));
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void theSmallestFetchSizeStillGivesColumnsInAnyOrder(Route route) throws SQLException {
    try (Connection connection = route.connectDirectly("");
        Statement statement = connection.createStatement()) {
      int fetchSize = Route.isOnConnector4() ? Integer.MIN_VALUE : route.streaming();
      statement.setFetchSize(fetchSize);
      try (ResultSet row = statement.executeQuery("SELECT " + VALUE + ", 7")) {
        row.next();
        assertEquals(7, row.getInt(2));
        assertArrayEquals(row.getBytes(1), row.getBytes(1));
      }
      assertEquals(fetchSize, statement.getFetchSize());
    }
  }

  /** Takes a URL under direct loading, and the bare one. */
  static final class Middling {
    private static final int ROWS = 10_000;
    private static final String DIGITS =
        "(SELECT 0 AS n UNION SELECT 1 UNION SELECT 2 UNION SELECT 3 UNION SELECT 4 UNION SELECT 5 UNION SELECT 6 UNION SELECT 7 UNION SELECT 8 UNION SELECT 9)";

    private static final List<Connection> idle = new ArrayList<>();

    private Middling() {}

    public static void main(String[] arguments) throws Exception {
      long more = heapOfIdleConnection(arguments[0]) - heapOfIdleConnection(arguments[1]);
      assertTrue(more <= 32_000, more + " bytes more for an idle connection");
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          Statement statement = connection.createStatement()) {
        long before = heapInUse();
        ResultSet rows =
            statement.executeQuery(
                "SELECT REPEAT('v', 12000) FROM @ AS a, @ AS b, @ AS c, @ AS d"
                    .replace("@", DIGITS));
        long perValue = (heapInUse() - before) / ROWS;
        // MySQL's driver has an object and two arrays for each row, where Connector/J has one
        // array.
        assertTrue(
            perValue <= (arguments[0].contains(":mysql:") ? 250 : 200),
            perValue + " bytes for each value");
        for (int row = 0; row < ROWS; row++) {
          assertTrue(rows.next());
          assertEquals("v".repeat(12_000), rows.getString(1));
        }
        rows.close();

        List<Blob> blobs = new ArrayList<>();
        List<Clob> clobs = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
          try (ResultSet row =
              statement.executeQuery(
                  "SELECT REPEAT(CHAR(%1$d), 50000), REPEAT('%1$d', 50000)".formatted(i % 10))) {
            row.next();
            blobs.add(row.getBlob(1));
            clobs.add(row.getClob(2));
          }
        }
        for (int i = 0; i < 1000; i++) {
          assertEquals(
              i % 10 + " " + i % 10,
              blobs.get(i).getBytes(50_000, 1)[0] + " " + clobs.get(i).getSubString(50_000, 1));
        }
      }
    }

    private static long heapOfIdleConnection(String url) throws SQLException {

      long before = 0;
      for (int i = 0; i <= 40; i++) {
        idle.add(DriverManager.getConnection(url));
        idle.get(idle.size() - 1)
            .createStatement()
            .executeQuery("SELECT REPEAT('v', 300000)")
            .close();
        before = i == 0 ? heapInUse() : before;
      }
      return (heapInUse() - before) / 40;
    }

    private static long heapInUse() {
      // Serial leaves dead objects in place for three collections in four.
      IntStream.range(0, 4).forEach(i -> System.gc());
      return ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(it -> it.getName().equals("Tenured Gen"))
          .mapToLong(it -> it.getUsage().getUsed())
          .sum();
    }
  }
}
