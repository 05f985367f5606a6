package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.MariaDbClob;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;
import org.mariadb.jdbc.testing.UnknownDriver;

/** Blobs on their way out of each database. */
@Tag("server")
class ReadingTest {
  private static final byte[] VALUE = Bytes.random(100_000);

  private interface Getter {
    Object get(ResultSet row) throws SQLException;
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "POSTGRESQL")
  void everyBlobGetterGivesANativeBlob(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      assertGettersGiveNativeBlobs(table);
      assertTrue(table.connection.getMetaData().locatorsUpdateCopy());
    }
  }

  @Test
  void postgresByteaGivesNativeBlobs() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL, Database.POSTGRESQL.wrapped(), "BYTEA")) {
      assertGettersGiveNativeBlobs(table);
      assertArrayEquals(Bytes.everyValue(), (byte[]) table.select(1).getObject(1));
    }
  }

  @Test
  void postgresLargeObjectsGiveNativeBlobsOnRequest() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL, "copy=always")) {
      assertGettersGiveNativeBlobs(table);
      assertTrue(table.connection.getMetaData().locatorsUpdateCopy());
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "POSTGRESQL")
  void aColumnThatIsNoLobGivesANativeBlobToo(Database database) throws SQLException {
    String type =
        database.name().startsWith("DERBY") ? "VARCHAR(256) FOR BIT DATA" : "VARBINARY(256)";
    try (Table table = new Table(database, database.wrapped(), type)) {
      table.store(1, Bytes.everyValue());
      assertNativeBlob(Bytes.everyValue(), table.select(1).getObject(1, NativeBlob.class));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"getBlob|getBinaryStream", "getBlob|getBytes", "getBinaryStream|getBytes"})
  void anyOneGetterOfAnUnknownDriverIsEnough(String lacking) throws SQLException {
    Connection foreign = UnknownDriver.lacking(lacking, Database.H2.bare());
    try (Table table = new Table(Database.H2, Wrappers.wrap(foreign), "BLOB")) {
      table.store(1, VALUE);
      table.store(2, null);
      assertNativeBlob(VALUE, table.select(1).getObject("data", NativeBlob.class));
      assertNativeBlob(null, table.select(2).getObject(1, NativeBlob.class));
    }
  }

  @Test
  void aCopyLetsGoOfTheRowLockThatDerbysOpenBlobHolds() throws SQLException {
    Database derby = Database.DERBY_EMBEDDED;
    for (boolean wrapped : new boolean[] {false, true}) {
      try (Table table = new Table(derby, wrapped ? derby.wrapped() : derby.bare(), "BLOB")) {
        table.store(1, VALUE);
        table.connection.commit();
        Blob blob = table.blob(1);
        String rowLocks =
            "SELECT COUNT(*) FROM SYSCS_DIAG.LOCK_TABLE WHERE type = 'ROW' AND tablename = UPPER('"
                + table.name
                + "')";
        try (Statement statement = table.connection.createStatement();
            ResultSet count = statement.executeQuery(rowLocks)) {
          assertTrue(count.next());
          assertEquals(wrapped ? 0 : 1, count.getInt(1));
        }
        blob.free();
      }
    }
  }

  private static void assertGettersGiveNativeBlobs(Table table) throws SQLException {
    List<Getter> getters =
        List.of(
            row -> row.getBlob(1),
            row -> row.getBlob("data"),
            row -> row.getObject(1, Blob.class),
            row -> row.getObject("data", Blob.class),
            row -> row.getObject(1, NativeBlob.class),
            row -> row.getObject("data", NativeBlob.class));
    int id = 0;
    for (byte[] value : Bytes.samples()) {
      table.store(id, value);
      for (Getter getter : getters) {
        try (ResultSet row = table.select(id)) {
          assertNativeBlob(value, getter.get(row));
          assertEquals(value == null, row.wasNull());
        }
      }
      id++;
    }
  }

  @ParameterizedTest
  @EnumSource
  void plainGetObjectReplacesOnlyWhatWasABlob(Database database) throws SQLException {
    try (Table bare = new Table(database, database.bare(), database.blobType);
        Table wrapped = new Table(database)) {
      bare.store(1, VALUE);
      Object original;
      try (ResultSet row = bare.select(1)) {
        original = row.getObject(1);
      }
      bare.connection.commit(); // SQLite has one writer at a time.
      wrapped.store(1, VALUE);
      if (original instanceof Blob) {
        assertNativeBlob(VALUE, wrapped.select(1).getObject(1));
        assertNativeBlob(VALUE, wrapped.select(1).getObject("data"));
      } else {
        assertEquals(original.getClass(), wrapped.select(1).getObject(1).getClass());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCopyOutlivesRowTransactionAndConnection(Database database) throws SQLException {
    Blob blob;
    try (Table table = new Table(database, "copy=always")) {
      table.store(1, VALUE);
      blob = table.blob(1);
      table.connection.commit();
    }
    assertNativeBlob(VALUE, blob);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "DERBY.*")
  void aColumnCanBeReadAgainAfterItsBlobWasChangedAndFreed(Database database) throws SQLException {
    try (Table table = new Table(database, "copy=always")) {
      table.store(1, VALUE);
      ResultSet row = table.select(1);
      Blob first = row.getBlob(1);
      first.setBytes(1, Bytes.of("changed"));
      first.free();
      assertNativeBlob(VALUE, row.getBlob(1));
      assertArrayEquals(VALUE, table.stored(1));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "DERBY.*")
  void derbyRefusesASecondReadAsItDoesUnwrapped(Database database) throws SQLException {
    try (Table bare = new Table(database, database.bare(), "BLOB");
        Table wrapped = new Table(database)) {
      for (Table table : List.of(bare, wrapped)) {
        table.store(1, VALUE);
        ResultSet row = table.select(1);
        row.getBlob(1).free();
        assertState("XCL18", () -> row.getBlob(1));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE")
  void aScrollingCursorCanReturnToARow(Database database) throws SQLException {
    try (Table table = new Table(database, "copy=always");
        Statement statement =
            table.connection.createStatement(
                ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)) {
      table.store(1, VALUE);
      table.store(2, Bytes.everyValue());
      ResultSet rows = statement.executeQuery("SELECT data FROM " + table.name + " ORDER BY id");
      for (int pass = 0; pass < 2; pass++) {
        assertTrue(rows.first());
        assertNativeBlob(VALUE, rows.getBlob(1));
        assertTrue(rows.next());
        assertNativeBlob(Bytes.everyValue(), rows.getBlob(1));
      }
    }
  }

  @Test
  void aClobStaysAClobAlthoughMariaDbsIsAlsoABlob() throws SQLException {
    Database database = Database.MARIADB_3_TEXT;
    try (Table table = new Table(database, database.wrapped(), "LONGTEXT")) {
      table.store(1, Bytes.of("naïve"));
      ResultSet row = table.select(1);
      assertInstanceOf(MariaDbClob.class, row.getClob(1));
      assertEquals("naïve", row.getObject(1, Clob.class).getSubString(1, 5));
      assertEquals("naïve", row.getObject(1));
      assertNativeBlob(Bytes.of("naïve"), row.getBlob(1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"load=eager", "load=lazy"})
  void connector4StillStreamsFromTheSocket(String load) throws SQLException {
    try (Table table = new Table(Database.MARIADB_4_PREPARED, load);
        Statement statement = table.connection.createStatement()) {
      table.store(1, VALUE);
      statement.setFetchSize(Integer.MIN_VALUE);
      ResultSet row = statement.executeQuery("SELECT data, id FROM " + table.name);
      assertTrue(row.next());
      Blob blob = row.getBlob(1);
      assertEquals(1, row.getInt(2));
      assertTrue(assertState("HY000", () -> row.getBlob(1)).getMessage().contains("Sequential"));
      assertFalse(row.next());
      assertNativeBlob(VALUE, blob);
    }
  }

  @Test
  void theRowsOfAPostgresCursorAreWrappedToo() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL, "copy=always");
        Statement statement = table.connection.createStatement()) {
      table.store(1, VALUE);
      table.execute("DECLARE all_rows CURSOR FOR SELECT data FROM %s");
      ResultSet outer = statement.executeQuery("SELECT 'all_rows'::refcursor");
      assertTrue(outer.next());
      ResultSet rows = (ResultSet) outer.getObject(1);
      assertTrue(rows.next());
      assertNativeBlob(VALUE, rows.getBlob(1));
      assertSame(table.connection, rows.getStatement().getConnection());
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyWayBackLeadsToTheWrappers(Database database) throws SQLException {
    try (Connection connection = database.wrapped();
        Statement statement = connection.createStatement()) {
      statement.execute(database.name().matches("DERBY.*|HSQLDB") ? "VALUES 1" : "SELECT 1");
      ResultSet results = statement.getResultSet();
      assertSame(statement, results.getStatement());
      assertSame(connection, statement.getConnection());
      assertSame(connection, connection.getMetaData().getConnection());
      assertSame(connection, connection.unwrap(Connection.class));
      Statement internal = connection.getMetaData().getTableTypes().getStatement();
      assertTrue(internal == null || connection.equals(internal.getConnection()));
    }
  }
}
