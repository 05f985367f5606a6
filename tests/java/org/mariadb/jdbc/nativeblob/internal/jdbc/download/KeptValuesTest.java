package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.Route;

/** A value that a getter has given owns its bytes, and has them off the heap. */
@Tag("direct")
class KeptValuesTest {
  @Test
  void streamsOfRowsThatMySqlsDriverHasOverwritten() throws Exception {
    List<InputStream> kept = new ArrayList<>();
    try (Connection connection = Route.MYSQL_TEXT.connectDirectly("");
        Statement select = connection.createStatement()) {
      select.setFetchSize(Integer.MIN_VALUE);
      ResultSet rows = select.executeQuery(rows(6, "REPEAT(CHAR(64 + n), 20000)"));
      while (rows.next()) {
        kept.add(rows.getBinaryStream(1));
      }
    }
    for (int row = 0; row < 6; row++) {
      assertEquals(
          Character.toString('A' + row).repeat(20_000),
          Fixtures.text(kept.get(row).readAllBytes()));
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void aBlobAndTheArrayOfItsColumn(Route route) throws SQLException {
    try (Connection connection = route.connectDirectly("");
        ResultSet row =
            connection.createStatement().executeQuery("SELECT CAST('value' AS BINARY(5))")) {
      row.next();
      Blob blob = row.getBlob(1);
      Arrays.fill(row.getBytes(1), (byte) 0);
      assertEquals("value", Fixtures.text(blob));
    }
  }

  @Test
  void valuesStayUsableOnceTheBudgetIsSpent() throws Exception {
    run(
        Route.MARIADB_TEXT,
        WhenFull.class,
        "-Dnativeblob.maxMemory=1m",
        "-Dnativeblob.spillDir=none");
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void keptBlobsTakeNoHeap(Route route) throws Exception {
    run(route, Keeping.class, "-Xmx64m", "-XX:+UseZGC");
  }

  private static void run(Route route, Class<?> program, String... flags) throws Exception {
    ChildJvm.of(program)
        .flags(flags)
        .arguments(Route.direct(route.url()), "" + route.streaming())
        .run()
        .requireSuccess();
  }

  private static String rows(int count, String columns) {
    return "WITH RECURSIVE few (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM few WHERE n < %d) SELECT %s FROM few"
        .formatted(count, columns);
  }

  static final class WhenFull {
    public static void main(String[] arguments) throws Exception {
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          ResultSet row =
              connection
                  .createStatement()
                  .executeQuery("SELECT REPEAT('é', 200000), REPEAT(_binary'ab', 2500)")) {
        row.next();
        Clob clob = row.getClob(1);
        Blob blob = row.getBlob(2);
        List<NativeBlob> ballast = new ArrayList<>();
        assertRefused(
            "53200",
            () -> {
              while (true) {
                ballast.add(NativeBlob.fromBytes(new byte[100], 0, 100));
              }
            });
        assertEquals("é".repeat(200_000), clob.toString());
        assertEquals('a', blob.getBinaryStream().read());
        assertEquals(2, blob.position(new byte[] {'b'}, 1));
        PreparedStatement upload = connection.prepareStatement("SELECT LENGTH(?)");
        upload.setBinaryStream(1, new ByteArrayInputStream(new byte[MIB]));
        assertRefused("53200", upload::execute);
        upload.setBytes(1, new byte[MIB]);
        assertTrue(upload.execute());
        blob.truncate(0);
        ballast.forEach(NativeBlob::free);
      }
    }
  }

  static final class Keeping {
    public static void main(String[] arguments) throws Exception {
      List<Blob> kept = new ArrayList<>();
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          Statement select = connection.createStatement()) {
        select.setFetchSize(Integer.parseInt(arguments[1]));
        List<String> queries =
            new ArrayList<>(
                Collections.nCopies(
                    200, rows(10, "REPEAT(_binary'a', 100), REPEAT(_binary'b', 100000)")));
        queries.addAll(Collections.nCopies(150, "SELECT REPEAT(_binary'c', 200000)"));
        for (String query : queries) {
          try (ResultSet rows = select.executeQuery(query)) {
            while (rows.next()) {
              kept.add(rows.getBlob(1));
            }
          }
        }
      }
      System.gc();
      long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
      assertTrue(heap < 28 * MIB, heap + " bytes"); // Less than the 150 alone would take.
      assertEquals(2150, kept.size());
    }
  }
}
