package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.InOwnJvm;
import org.mariadb.jdbc.testing.Table;

/** {@link NativeBlobs#fetch} on every driver. */
@Tag("server")
class FetchTest {
  private static final int PIECE = ValuePieces.PIECE_SIZE;
  private static final String TEXT = "Grüße, naïve café";

  /** On MariaDB the two queries take different paths: only the first is a plain look-up. */
  @ParameterizedTest
  @EnumSource
  void returnsTheValueAtEveryPieceBoundary(Database database) throws SQLException {
    List<byte[]> values = new ArrayList<>(Bytes.samples());
    for (int length : new int[] {1, PIECE - 1, PIECE, PIECE + 1, 33 * PIECE}) {
      values.add(Bytes.random(length));
    }
    try (Table table = new Table(database, database.bare(), database.blobType)) {
      for (int id = 0; id < values.size(); id++) {
        table.store(id, values.get(id));
        for (String sql : List.of(table.selectSql(), table.selectSql() + " AND 1 < 2")) {
          assertNativeBlob(values.get(id), NativeBlobs.fetch(table.connection, sql, id));
        }
      }
    }
  }

  @Test
  void readsPostgresBytea() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL, Database.POSTGRESQL.wrapped(), "BYTEA")) {
      int id = 0;
      for (byte[] value : Bytes.samples()) {
        table.store(++id, value);
        assertNativeBlob(value, NativeBlobs.fetch(table.connection, table.selectSql(), id));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void refusesAnyOtherShapeAndLeavesTheConnectionUsable(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      Connection connection = table.connection;
      byte[] large = Bytes.random(3 * PIECE);
      List<byte[]> values =
          Arrays.asList(large, null, null, new byte[0], new byte[0], large, large);
      for (int id = 0; id < values.size(); id++) {
        table.store(id, values.get(id));
      }
      String pair = "SELECT data FROM " + table.name + " WHERE id IN (?, ?)";
      for (int id = 1; id < values.size(); id++) {
        Object[] ids = {id - 1, id};
        assertState("21000", () -> NativeBlobs.fetch(connection, pair, ids));
      }
      assertState("02000", () -> NativeBlobs.fetch(connection, table.selectSql(), 99));
      String twoColumns = "SELECT id, data FROM " + table.name + " WHERE id = 0";
      assertState("21000", () -> NativeBlobs.fetch(connection, twoColumns));
      assertNativeBlob(large, NativeBlobs.fetch(connection, table.selectSql(), 0));
    }
  }

  @ParameterizedTest
  @EnumSource
  void textAndNumbersComeAsUtf8(Database database) throws SQLException {
    String type =
        database.isMariaDbServer()
            ? "MEDIUMTEXT CHARACTER SET latin1"
            : database == Database.POSTGRESQL ? "TEXT" : "CLOB";
    String text = TEXT.repeat(20_000);
    try (Table table = new Table(database, database.wrapped(), type);
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 42);
      insert.setString(2, text);
      insert.executeUpdate();
      assertNativeBlob(Bytes.of(text), NativeBlobs.fetch(table.connection, table.selectSql(), 42));
      assertNativeBlob(
          Bytes.of("42"), NativeBlobs.fetch(table.connection, "SELECT id FROM " + table.name));
    }
  }

  @InOwnJvm("-Dnativeblob.maxMemory=mistyped")
  void aBlobThatCannotBeMadeIsAnSqlException() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:nativeblob:h2:mem:")) {
      assertState("58000", connection::createBlob);
      assertState("58000", () -> NativeBlobs.fetch(connection, "SELECT 1"));
      assertState("58000", () -> NativeBlobs.fetch(connection, "SELECT 'text'"));
    }
  }

  /** As Oracle's does. */
  @Test
  void worksOnADriverThatUnwrapsOnlyToInterfaces() throws SQLException {
    try (Connection real = Database.H2.bare()) {
      Connection strict =
          Spy.on(
              real,
              (method, arguments) -> {
                if (arguments.length > 0
                    && arguments[0] instanceof Class<?> type
                    && !type.isInterface()) {
                  throw new SQLException(method + " needs an interface");
                }
              });
      assertThrows(SQLException.class, () -> strict.isWrapperFor(String.class));
      assertNativeBlob(Bytes.of("a"), NativeBlobs.fetch(strict, "SELECT 'a'"));
    }
  }

  @Test
  void aDriverWithoutStreamsGivesItsValueByAnotherGetter() throws Exception {
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        NativeBlob bytes = NativeBlobs.fetch(duckDb, "SELECT 'abc'::BLOB");
        NativeBlob text = NativeBlobs.fetch(duckDb, "SELECT 'def'")) {
      assertEquals("abcdef", Fixtures.text(bytes) + Fixtures.text(text));
    }
  }

  @Test
  void aTextWhoseReaderFailsGivesTheDriversError() {
    SQLException lost = new SQLException("Connection reset", "08006", 17);
    Reader failing =
        new FilterReader(Reader.nullReader()) {
          @Override
          public int read(char[] target, int offset, int length) throws IOException {
            throw new IOException(lost);
          }
        };
    assertSame(lost, assertThrows(SQLException.class, () -> Copies.ofText(failing)));
  }
}
