package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** What the wrapper and {@code fetch} are for, each in a JVM with a heap of 64 MiB. */
@Tag("slow")
class SmallHeapTest {
  private static final Database MARIADB = Database.MARIADB_3_TEXT;
  private static final int MIB = 1 << 20;

  @Test
  void anUnchangedProgramKeeps200BlobsOf4MibWhereTheBareDriverCannot() throws Exception {
    try (Table table = new Table(MARIADB, MARIADB.bare(), "LONGBLOB")) {
      byte[] value = Bytes.random(4 * MIB);
      table.store(1, value);
      table.connection.commit();
      MessageDigest expected = sha256();
      Collections.nCopies(KeepBlobs.COUNT, value).forEach(expected::update);

      String url = MARIADB.url().replace("jdbc:", "jdbc:nativeblob:");
      String output = smallHeap(KeepBlobs.class, url, table.selectSql()).requireSuccess();
      assertTrue(output.contains(hex(expected)), output);

      ChildJvm.Result bare = smallHeap(KeepBlobs.class, MARIADB.url(), table.selectSql());
      assertNotEquals(0, bare.exitCode());
      assertTrue(bare.output().contains("OutOfMemoryError"), bare.output());
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "MARIADB_2_PREPARED",
        "MARIADB_3_PREPARED",
        "MARIADB_4_PREPARED",
        "MARIADB_4_LARGE_PACKETS",
        "MYSQL_PREPARED",
        "POSTGRESQL"
      })
  void aValueLargerThanTheHeapGoesInAndComesBack(Database database) throws Exception {
    assertRoundTrip(database, 80);
  }

  @Test
  void aComputedValueLargerThanTheHeapComesWhole() throws Exception {
    String text = "REPEAT(CONVERT(x'e9' USING latin1), 40 << 20)";
    String[] arguments = {
      MARIADB.url(),
      "SELECT " + text,
      "SELECT AES_DECRYPT(AES_ENCRYPT(REPEAT(x'c3a9', 40 << 20), 'k'), 'k') FROM DUAL LIMIT 1",
      "WITH q AS (SELECT " + text + " AS v) SELECT v FROM q UNION ALL SELECT 'a' LIMIT 1;"
    };
    MessageDigest expected = sha256();
    Collections.nCopies(40, Bytes.of("é".repeat(MIB))).forEach(expected::update);
    String output = smallHeap(FetchEach.class, arguments).requireSuccess();
    assertEquals(3, output.lines().filter(hex(expected)::equals).count(), output);
  }

  @Tag("soak")
  @ParameterizedTest
  @EnumSource(
      names = {
        "MARIADB_3_TEXT",
        "MARIADB_3_PREPARED",
        "MARIADB_4_PREPARED",
        "MARIADB_4_LARGE_PACKETS"
      })
  void aLongblobOf900MibGoesInAndComesBack(Database database) throws Exception {
    System.out.print(database + ": " + assertRoundTrip(database, 900));
  }

  @Test
  void workWithoutBlobsNeverLoadsTheNativeLibrary() throws Exception {
    String url = MARIADB.url().replace("jdbc:", "jdbc:nativeblob:");
    String output = smallHeap(NoBlobs.class, url).requireSuccess();
    assertTrue(output.contains("after a query: false, after a blob: true"), output);
  }

  private static String assertRoundTrip(Database database, int mebibytes) throws Exception {
    try (Table table = new Table(database)) {
      String[] arguments = {
        database.name(), database.url(), table.name, Integer.toString(mebibytes)
      };
      String output = smallHeap(RoundTrip.class, arguments).requireSuccess();
      MessageDigest expected = sha256();
      RoundTrip.generate(
          mebibytes, new DigestOutputStream(OutputStream.nullOutputStream(), expected));
      String digest = hex(expected);
      assertEquals(2, output.lines().filter(line -> line.endsWith(digest)).count(), output);
      return output;
    }
  }

  private static ChildJvm.Result smallHeap(Class<?> program, String... arguments) throws Exception {
    return ChildJvm.of(program)
        .flags(
            "-Xmx64m",
            "-Dtest.connector2=" + System.getProperty("test.connector2"),
            "-Dtest.connector4=" + System.getProperty("test.connector4"))
        .arguments(arguments)
        .run();
  }

  private static MessageDigest sha256() throws Exception {
    return MessageDigest.getInstance("SHA-256");
  }

  private static String hex(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }

  private static String digestOf(List<Blob> blobs) throws Exception {
    MessageDigest digest = sha256();
    for (Blob blob : blobs) {
      blob.getBinaryStream()
          .transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    }
    return hex(digest);
  }

  /** Plain JDBC: only its URL decides whose blobs it keeps. */
  static final class KeepBlobs {
    static final int COUNT = 200;

    public static void main(String[] arguments) throws Exception {
      List<Blob> kept = new ArrayList<>();
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          PreparedStatement select = connection.prepareStatement(arguments[1])) {
        select.setInt(1, 1);
        while (kept.size() < COUNT) {
          try (ResultSet row = select.executeQuery()) {
            row.next();
            kept.add(row.getBlob(1));
          }
        }
      }
      System.out.println(digestOf(kept));
    }
  }

  /** Stores random bytes, fetches them in both ways, and prints the digests of what came back. */
  static final class RoundTrip {
    public static void main(String[] arguments) throws Exception {
      DataSource bare = Database.valueOf(arguments[0]).dataSourceAt(arguments[1]);
      String table = arguments[2];
      try (Connection connection = new NativeBlobDataSource(bare).getConnection();
          PreparedStatement insert =
              connection.prepareStatement("INSERT INTO " + table + " VALUES (1, ?)")) {
        connection.setAutoCommit(false);
        Blob original = connection.createBlob();
        generate(Integer.parseInt(arguments[3]), original.setBinaryStream(1));
        long start = System.nanoTime();
        insert.setBlob(1, original);
        insert.executeUpdate();
        connection.commit();
        original.free();
        System.out.printf("stored in %.1f s%n", (System.nanoTime() - start) / 1e9);
        fetch("a plain look-up", connection, "SELECT data FROM " + table + " WHERE id = 1");
        fetch("another query", connection, "SELECT data FROM " + table + " WHERE id > 0");
      }
    }

    private static void fetch(String kind, Connection connection, String sql) throws Exception {
      long start = System.nanoTime();
      try (NativeBlob blob = NativeBlobs.fetch(connection, sql)) {
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.printf(
            "  fetched by %s in %.1f s: %s%n", kind, seconds, digestOf(List.of(blob)));
      }
    }

    static void generate(int mebibytes, OutputStream out) throws IOException {
      SplittableRandom random = new SplittableRandom(mebibytes);
      byte[] piece = new byte[MIB / 16];
      for (int i = 0; i < 16 * mebibytes; i++) {
        random.nextBytes(piece);
        out.write(piece);
      }
    }
  }

  /** Prints the digest of each query's value. */
  static final class FetchEach {
    public static void main(String[] arguments) throws Exception {
      try (Connection connection = DriverManager.getConnection(arguments[0])) {
        for (int i = 1; i < arguments.length; i++) {
          try (NativeBlob blob = NativeBlobs.fetch(connection, arguments[i])) {
            System.out.println(digestOf(List.of(blob)));
          }
        }
      }
    }
  }

  /** Reports whether the process has mapped the native library. */
  static final class NoBlobs {
    public static void main(String[] arguments) throws Exception {
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          PreparedStatement select = connection.prepareStatement("SELECT ?")) {
        select.setObject(1, "text");
        ResultSet row = select.executeQuery();
        row.next();
        row.getObject(1);
        row.getObject(1, String.class);
        System.out.print("after a query: " + libraryIsMapped());
        connection.createBlob().setBytes(1, new byte[1]);
        System.out.println(", after a blob: " + libraryIsMapped());
      }
    }

    private static boolean libraryIsMapped() throws IOException {
      return Files.readAllLines(Path.of("/proc/self/maps")).stream()
          .anyMatch(line -> line.matches(".*nativeblob[^/]*\\.so.*"));
    }
  }
}
