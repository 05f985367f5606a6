package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.Route;

/** What direct loading is for: plain JDBC, in a JVM whose heap is far too small for the data. */
@Tag("direct")
class HeapTest {
  private static final int BUDGET_MIB = 64;

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void oneLargeValueAndManyThumbnails(Route route) throws Exception {
    read(route, "-Xmx32m", 1, 100 * MIB, 8_000, 10_000);
  }

  @Test
  void underTls() throws Exception {
    read(Route.MARIADB_TLS, "-Xmx32m", 1, 50 * MIB);
  }

  @Tag("soak")
  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void aValueOf900MibAndAResultOf2Gib(Route route) throws Exception {
    System.out.print(route + ": " + read(route, "-Xmx64m", 1, 900 * MIB, 512, 4 * MIB));
  }

  private static String read(Route route, String heap, int... rowsAndLengths) throws Exception {
    return ChildJvm.of(Reading.class)
        .flags(heap, "-Dnativeblob.maxMemory=" + BUDGET_MIB + "m")
        .arguments(Route.direct(route.url()))
        .arguments(IntStream.of(rowsAndLengths).mapToObj(Integer::toString).toArray(String[]::new))
        .run()
        .requireSuccess();
  }

  /** Takes a URL, then pairs of a row count and a length. The server says what the digests are. */
  static final class Reading {
    public static void main(String[] arguments) throws Exception {
      try (Connection connection = DriverManager.getConnection(arguments[0])) {
        for (int i = 1; i < arguments.length; i += 2) {
          read(connection, Integer.parseInt(arguments[i]), Integer.parseInt(arguments[i + 1]));
        }
      }
      long peak = Fixtures.processBytes("VmHWM") / MIB;
      System.out.println("peak resident memory " + peak + " MiB");
      assertTrue(peak <= BUDGET_MIB + 150);
    }

    private static void read(Connection connection, int rows, int length) throws Exception {
      // 19 bytes, so that no piece of the value lines up with another.
      String value =
          "LEFT(REPEAT(UNHEX(LEFT(SHA2(seq, 256), 38)), %d), %d)"
              .formatted(length / 19 + 1, length);
      String hundred =
          IntStream.range(0, 100)
              .mapToObj(n -> "SELECT " + n + " AS n")
              .collect(Collectors.joining(" UNION ALL ", "(", ")"));
      String numbers = "SELECT 100 * a.n + b.n AS seq FROM %1$s a, %1$s b".formatted(hundred);
      String query =
          "SELECT %1$s, SHA2(%1$s, 256) FROM (%2$s) AS numbers WHERE seq < %3$d"
              .formatted(value, numbers, rows);
      int count = 0;
      try (PreparedStatement select = connection.prepareStatement(query);
          ResultSet row = select.executeQuery()) {
        for (; row.next(); count++) {
          MessageDigest digest = MessageDigest.getInstance("SHA-256");
          OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest);
          assertEquals(length, row.getBlob(1).getBinaryStream().transferTo(sink));
          assertEquals(row.getString(2), HexFormat.of().formatHex(digest.digest()));
        }
      }
      assertEquals(rows, count);
    }
  }
}
