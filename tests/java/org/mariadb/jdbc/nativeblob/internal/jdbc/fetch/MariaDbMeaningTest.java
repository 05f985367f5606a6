package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** MariaDB queries whose meaning a careless rewrite changes. */
@Tag("server")
class MariaDbMeaningTest {
  private static final byte[] DATA = Bytes.random(1000);
  private static final String TEXT = "t".repeat(1000);

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void aValueLongerThanTheServersEstimateComesWhole(Database database) throws Exception {
    try (Table table = sample(database)) {
      Cipher aes = Cipher.getInstance("AES/ECB/PKCS5Padding");
      aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(Arrays.copyOf(Bytes.of("k"), 16), "AES"));
      byte[] encrypted = aes.doFinal(DATA);
      byte[] json = Bytes.of("{\"a\": \"" + TEXT + "\"}");
      for (String end : List.of("", " LIMIT 1", " AND RAND() < 2")) {
        String from = " FROM %s WHERE id = 1" + end;
        assertNativeBlob(encrypted, fetch(table, "SELECT AES_ENCRYPT(data, 'k')" + from));
        assertNativeBlob(json, fetch(table, "SELECT JSON_SET('{}', '$.a', t)" + from));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void clausesKeepTheirMeaning(Database database) throws SQLException {
    try (Table table = sample(database)) {
      assertState("02000", () -> fetch(table, "SELECT data FROM %s WHERE id = 1 OFFSET 1 ROWS"));
      String union = "SELECT data FROM %s WHERE id = 1 UNION ALL SELECT data FROM %s WHERE id = 2";
      assertNativeBlob(new byte[0], fetch(table, union + " ORDER BY data LIMIT 1"));
      assertNativeBlob(DATA, fetch(table, union + " ORDER BY data DESC LIMIT 1"));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void aTemporaryTableHidesTheStoredOne(Database database) throws SQLException {
    try (Table table = sample(database)) {
      for (String charset : List.of("utf8mb4", "latin1")) {
        table.execute(
            "CREATE OR REPLACE TEMPORARY TABLE %s (id INT, data LONGTEXT CHARSET " + charset + ")");
        table.execute("INSERT INTO %s VALUES (1, REPEAT('é', 300000))");
        assertNativeBlob(
            Bytes.of("é".repeat(300_000)), fetch(table, "SELECT data FROM %s WHERE id = 1"));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void anEmptyValueIsEmptyInOracleMode(Database database) throws SQLException {
    try (Table table = sample(database)) {
      table.execute("SET sql_mode = ORACLE");
      assertNativeBlob(new byte[0], fetch(table, "SELECT data FROM %s WHERE id = 2"));
      assertNativeBlob(new byte[0], fetch(table, "SELECT t FROM %s WHERE id = 2"));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void sessionLimitsApplyToTheCallersQueryAlone(Database database) throws SQLException {
    try (Table table = sample(database)) {
      table.execute("SET max_join_size = 1000");
      assertNativeBlob(DATA, fetch(table, "SELECT data FROM %s WHERE id = 1"));
      String tooBig = "SELECT MAX(data) FROM %s, seq_1_to_5000";
      assertEquals(1104, assertState("42000", () -> fetch(table, tooBig)).getErrorCode());
      table.execute("SET max_join_size = DEFAULT, sql_select_limit = 1");
      assertNativeBlob(DATA, fetch(table, "SELECT data FROM %s"));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void geometriesAndBitFieldsComeAsBytes(Database database) throws SQLException {
    try (Table table = new Table(database, database.bare(), "GEOMETRY, bits BIT(12)")) {
      table.execute("INSERT INTO %s VALUES (1, POINT(1, 2), 0x141)");
      ByteBuffer point = ByteBuffer.allocate(25).order(ByteOrder.LITTLE_ENDIAN);
      point.putInt(0).put((byte) 1).putInt(1).putDouble(1).putDouble(2);
      assertNativeBlob(point.array(), fetch(table, "SELECT data FROM %s"));
      assertNativeBlob(new byte[] {1, 0x41}, fetch(table, "SELECT bits FROM %s"));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void aSideEffectHappensOnce(Database database) throws SQLException {
    try (Table table = sample(database)) {
      table.execute("CREATE TEMPORARY SEQUENCE counter");
      assertNativeBlob(Bytes.of("1"), fetch(table, "SELECT NEXTVAL(counter)"));
      String inConstant = "SELECT CONCAT(n) FROM (SELECT NEXTVAL(counter) AS n) AS q LIMIT 1";
      assertNativeBlob(Bytes.of("2"), fetch(table, inConstant));
      assertNativeBlob(Bytes.of("3"), fetch(table, "SELECT NEXTVAL(counter)"));
    }
  }

  @Test
  void aQueryMaySpeakOfItsNeighbours() throws SQLException {
    try (Table table = sample(Database.MARIADB_3_TEXT)) {
      table.execute("UPDATE %s SET t = 'new'");
      assertNativeBlob(Bytes.of("2 rows"), fetch(table, "SELECT CONCAT(ROW_COUNT(), ' rows')"));
      assertNativeBlob(DATA, fetch(table, "SELECT SQL_CALC_FOUND_ROWS data FROM %s LIMIT 1"));
      assertNativeBlob(Bytes.of("2 rows"), fetch(table, "SELECT CONCAT(FOUND_ROWS(), ' rows')"));
    }
  }

  @Test
  void forUpdateLocksTheRow() throws SQLException {
    try (Table table = sample(Database.MARIADB_3_TEXT);
        Connection other = Database.MARIADB_3_TEXT.bare()) {
      table.connection.commit();
      String sql = table.selectSql() + " FOR UPDATE NOWAIT";
      assertNativeBlob(DATA, NativeBlobs.fetch(table.connection, sql, 1));
      SQLException locked =
          assertThrows(SQLException.class, () -> NativeBlobs.fetch(other, sql, 1));
      assertEquals(1205, locked.getErrorCode());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "VARCHAR(300) CHARACTER SET latin1, é, 300",
    "TEXT CHARACTER SET latin1, €, 65535",
    "TEXT CHARACTER SET utf16, €, 30000",
    "MEDIUMTEXT CHARACTER SET latin1, é, 9000000",
    "TEXT CHARACTER SET utf8mb4, 😀, 16000",
    "UUID, 123e4567-e89b-12d3-a456-426655440000, 1",
    "INET6, ::1, 1",
    "ENUM('é') CHARACTER SET latin1, é, 1",
    "'DECIMAL(5,2)', -123.45, 1",
    "DATE, 2020-02-29, 1"
  })
  void aValueComesWholeEvenIfItOutgrowsItsColumnAsUtf8(String type, String unit, int count)
      throws SQLException {
    Database database = Database.MARIADB_3_TEXT;
    try (Table table = new Table(database, database.bare(), type);
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 1);
      insert.setString(2, unit.repeat(count));
      insert.executeUpdate();
      assertNativeBlob(
          Bytes.of(unit.repeat(count)), NativeBlobs.fetch(table.connection, table.selectSql(), 1));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void evaluatesTheValueOnce(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      table.store(1, null);
      String sql = "SELECT REPEAT(UUID(), 50000) FROM " + table.name;
      try (NativeBlob blob = NativeBlobs.fetch(table.connection, sql)) {
        String uuid = new String(blob.getBytes(1, 36), StandardCharsets.US_ASCII);
        assertArrayEquals(Bytes.of(uuid.repeat(50_000)), Bytes.of(blob));
      }
    }
  }

  @Test
  void runsAStatementThatIsNoSelectOnce() throws SQLException {
    try (Table table = new Table(Database.MARIADB_3_TEXT);
        NativeBlob blob = new NativeBlob(Bytes.everyValue())) {
      String sql = "INSERT INTO " + table.name + " VALUES (?, ?) RETURNING data";
      assertNativeBlob(Bytes.everyValue(), NativeBlobs.fetch(table.connection, sql, 1, blob));
      assertEquals(1, table.rowCount());

      InputStream readOnce = blob.getBinaryStream();
      assertNativeBlob(Bytes.everyValue(), NativeBlobs.fetch(table.connection, sql, 2, readOnce));
      assertEquals(2, table.rowCount());
    }
  }

  @Test
  void aSyntaxErrorIsAboutTheCallersSql() throws SQLException {
    try (Connection connection = Database.MARIADB_3_TEXT.bare()) {
      SQLException e = assertState("42000", () -> NativeBlobs.fetch(connection, "SELEC 1"));
      assertFalse(e.getMessage().contains("nativeblob"), e::getMessage);
      assertState("22004", () -> NativeBlobs.fetch(connection, null));
    }
  }

  /** Row 1 has 1,000 bytes in each column, and row 2 is empty. */
  private static Table sample(Database database) throws SQLException {
    Table table = new Table(database, database.bare(), "LONGBLOB, t TEXT");
    String hex = HexFormat.of().formatHex(DATA);
    table.execute("INSERT INTO %s VALUES (1, x'" + hex + "', '" + TEXT + "'), (2, '', '')");
    return table;
  }

  private static @Nullable NativeBlob fetch(Table table, String sql) throws SQLException {
    return NativeBlobs.fetch(table.connection, sql.replace("%s", table.name));
  }
}
