package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;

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
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import javax.sql.rowset.serial.SerialBlob;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** {@code fetch} of a {@code bytea} or a text, which PostgreSQL sends in pieces. */
@Tag("server")
class PostgreSqlFetchTest {
  private static final int PIECE = ValuePieces.PIECE_SIZE;
  private static final String LARGE = "SELECT convert_to(repeat('ab', 1500000), 'UTF8')";

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void givesWhatThePlainQueryGives(boolean autoCommit) throws SQLException {
    try (Connection connection = Database.POSTGRESQL.bare()) {
      connection
          .createStatement()
          .execute(
              "CREATE TEMPORARY TABLE t (id INT, b BYTEA, s TEXT); CREATE TYPE pg_temp.mood AS ENUM ('süß')");
      connection.setAutoCommit(autoCommit);
      for (int length : new int[] {0, 1, PIECE - 1, PIECE, PIECE + 1, 9 * PIECE}) {
        try (PreparedStatement insert =
            connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?)")) {
          insert.setInt(1, length);
          insert.setBytes(2, noise(length, length));
          insert.setString(3, "é語😀".repeat(length / 9) + "x".repeat(length % 9));
          insert.execute();
        }
        for (String sql :
            List.of(
                "SELECT b FROM t WHERE id = ?",
                "/* a ( */ -- b\n select s FROM t WHERE id = ? FOR UPDATE ; ",
                "SELECT s::varchar || '%s' FROM t WHERE id <= ? ORDER BY id DESC LIMIT 1 -- the last",
                "WITH nativeblob_value AS (SELECT b FROM t WHERE id = ?) SELECT * FROM nativeblob_value",
                "WITH gone AS (UPDATE t SET id = id WHERE id = ? RETURNING b) SELECT b FROM gone",
                "UPDATE t SET id = id WHERE id = ? RETURNING s",
                "SELECT NULLIF(b, b) FROM t WHERE id = ?",
                "SELECT s || ';' FROM t WHERE id = ?",
                "SELECT to_json(s) FROM t WHERE id = ?",
                "SELECT s::char(3) FROM t WHERE id = ?",
                "SELECT 'süß'::pg_temp.mood WHERE ? >= 0",
                "VALUES (? + 0.5)")) {
          assertNativeBlob(
              plain(connection, sql, length), NativeBlobs.fetch(connection, sql, length));
        }
      }
      assertEquals(autoCommit, connection.getAutoCommit());
    }
  }

  @Test
  void evaluatesOnceAndCommitsInAutoCommitMode() throws SQLException {
    try (Connection connection = Database.POSTGRESQL.bare();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(true);
      statement.execute("CREATE TEMPORARY TABLE calls (n INT)");
      statement.execute(
          "CREATE FUNCTION pg_temp.f() RETURNS BYTEA LANGUAGE SQL AS $$ INSERT INTO calls VALUES (1); "
              + LARGE
              + " $$");
      NativeBlobs.fetch(connection, "SELECT pg_temp.f()").free();
      statement.execute("BEGIN");
      NativeBlobs.fetch(connection, "SELECT pg_temp.f()").free();
      statement.execute("ROLLBACK");
      String several = "SELECT pg_temp.f() FROM generate_series(1, 3)";
      assertRefused("21000", () -> NativeBlobs.fetch(connection, several));
      assertNativeBlob(Bytes.of("1"), NativeBlobs.fetch(connection, "SELECT count(*) FROM calls"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "extendedForPrepared", "extended"})
  void evaluatesOnceInEachModeAndKeepsWhatAQueryWithoutARowDid(String mode) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(Database.POSTGRESQL.url() + "&preferQueryMode=" + mode);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TEMPORARY TABLE calls (n INT)");
      statement.execute(
          "CREATE FUNCTION pg_temp.f() RETURNS TEXT LANGUAGE SQL"
              + " AS $$ INSERT INTO calls VALUES (1) RETURNING 'done' $$");
      assertNativeBlob(Bytes.of("done"), NativeBlobs.fetch(connection, "SELECT pg_temp.f()"));
      assertRefused(
          "02000", () -> NativeBlobs.fetch(connection, "SELECT 'x'::text WHERE pg_temp.f() = ''"));
      assertNativeBlob(Bytes.of("2"), NativeBlobs.fetch(connection, "SELECT count(*) FROM calls"));
    }
  }

  @Test
  void storesABlobParameterOnce() throws SQLException {
    String madeHere =
        "SELECT count(*) FROM pg_largeobject_metadata WHERE xmin = pg_current_xact_id()::xid";
    try (Connection connection = Database.POSTGRESQL.bare()) {
      connection.setAutoCommit(false);
      byte[] value = noise(1, 100);
      assertNativeBlob(
          value, NativeBlobs.fetch(connection, "SELECT lo_get(?)", new SerialBlob(value)));
      assertNativeBlob(Bytes.of("1"), NativeBlobs.fetch(connection, madeHere));
    }
  }

  @Test
  void leavesTheConnectionAsItFoundItAfterAnError() throws SQLException {
    String url =
        Database.POSTGRESQL.url().replace("jdbc:", "jdbc:nativeblob:")
            + "&nativeblob.lifetime=transaction";
    try (Connection connection = DriverManager.getConnection(url)) {
      Blob earlier = NativeBlobs.fetch(connection, LARGE);
      for (boolean autoCommit : new boolean[] {true, false}) {
        connection.setAutoCommit(autoCommit);
        assertRefused(
            "21000", () -> NativeBlobs.fetch(connection, LARGE + " UNION ALL SELECT NULL"));
        assertRefused("21000", () -> NativeBlobs.fetch(connection, LARGE + ", 1"));
        assertRefused("02000", () -> NativeBlobs.fetch(connection, LARGE + " WHERE false"));
        assertRefused(
            "22012", () -> NativeBlobs.fetch(connection, LARGE + " WHERE 1 / floor(random()) > 0"));
        assertEquals(autoCommit, connection.getAutoCommit());
        assertEquals(3_000_000, earlier.length());
      }
    }
  }

  @Test
  void theRecipeForARange() throws Exception {
    String sql =
        Files.readString(Path.of(System.getProperty("test.projectDir"), "docs/recipes.md"))
            .replaceFirst("(?s).*\"(SELECT SUBSTRING.*?)\".*", "$1");
    byte[] video = noise(1, 3 * MIB);
    for (Database database : List.of(Database.POSTGRESQL, Database.MARIADB_3_TEXT)) {
      try (Table table =
          new Table(
              database, database.bare(), database == Database.POSTGRESQL ? "BYTEA" : "LONGBLOB")) {
        table.store(7, video);
        assertNativeBlob(
            Arrays.copyOfRange(video, 1000, 1000 + MIB),
            NativeBlobs.fetch(
                table.connection, sql.replace("video", table.name), 1000 + 1, MIB, 7));
      }
    }
  }

  @Tag("slow")
  @Test
  void reads500MibUnderASmallHeap() throws Exception {
    ChildJvm.of(Large.class)
        .flags("-Xmx48m")
        .arguments(Database.POSTGRESQL.url())
        .run()
        .requireSuccess();
  }

  private static byte[] plain(Connection connection, String sql, int parameter)
      throws SQLException {
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      query.setInt(1, parameter);
      ResultSet row = query.executeQuery();
      row.next();
      return row.getMetaData().getColumnType(1) == Types.BINARY
          ? row.getBytes(1)
          : Bytes.of(row.getString(1));
    }
  }

  /** Both values are stored compressed. */
  static final class Large {
    public static void main(String[] arguments) throws Exception {
      try (Connection connection = DriverManager.getConnection(arguments[0])) {
        connection.setHoldability(ResultSet.HOLD_CURSORS_OVER_COMMIT); // Which must not matter.
        String text = "repeat('é語 and then some', 500 * 1024 * 1024 / 19 + 1)";
        for (String value : List.of(text, "convert_to(" + text + ", 'UTF8')")) {
          connection
              .createStatement()
              .execute(
                  "DROP TABLE IF EXISTS big; CREATE TEMPORARY TABLE big AS SELECT "
                      + value
                      + " AS v");
          MessageDigest digest = MessageDigest.getInstance("MD5");
          try (NativeBlob fetched = NativeBlobs.fetch(connection, "SELECT v FROM big")) {
            assertTrue(fetched.length() >= 500 * MIB);
            fetched
                .getBinaryStream()
                .transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
          }
          assertNativeBlob(
              Bytes.of(HexFormat.of().formatHex(digest.digest())),
              NativeBlobs.fetch(connection, "SELECT md5(v) FROM big"));
        }
      }
    }
  }
}
