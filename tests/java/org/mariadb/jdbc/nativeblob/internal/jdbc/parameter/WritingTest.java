package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.sql.Blob;
import java.sql.Connection;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import javax.sql.rowset.serial.SerialBlob;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.Wrappers;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;
import org.mariadb.jdbc.testing.UnknownDriver;

/** Blobs on their way into each database. */
@Tag("server")
class WritingTest {
  private static final byte[] VALUE = Bytes.random(100_000);

  private interface Setter {
    void set(PreparedStatement insert, Blob value) throws SQLException;
  }

  @ParameterizedTest
  @EnumSource
  void everySetterStoresTheBytes(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      assertStores(
          table,
          (insert, value) -> insert.setBlob(2, value),
          (insert, value) -> insert.setBlob(2, NativeBlobs.lazy(new SerialBlob(Bytes.of(value)))),
          (insert, value) -> insert.setObject(2, value),
          (insert, value) -> insert.setObject(2, value, Types.BLOB),
          (insert, value) -> insert.setObject(2, value, Types.BLOB, VALUE.length),
          (insert, value) -> insert.setObject(2, value, JDBCType.BLOB),
          (insert, value) -> insert.setObject(2, value, JDBCType.BLOB, VALUE.length));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBinaryTargetTypeStoresTheBytesInPostgresByteaToo(Database database) throws SQLException {
    String type = database == Database.POSTGRESQL ? "BYTEA" : database.blobType;
    try (Table table = new Table(database, database.wrapped(), type)) {
      assertStores(
          table,
          (insert, value) -> insert.setObject(2, value, Types.BINARY),
          (insert, value) -> insert.setObject(2, value, JDBCType.LONGVARBINARY));
    }
  }

  private static void assertStores(Table table, Setter... setters) throws SQLException {
    int id = 0;
    try (PreparedStatement insert = table.prepareInsert()) {
      for (Setter setter : setters) {
        for (byte[] value : List.of(Bytes.everyValue(), new byte[0], VALUE)) {
          try (NativeBlob blob = (NativeBlob) table.connection.createBlob()) {
            blob.setBytes(1, value);
            insert.setInt(1, ++id);
            setter.set(insert, blob);
            insert.executeUpdate();
            assertArrayEquals(value, table.stored(id), "row " + id);
            assertArrayEquals(value, Bytes.of(blob), "the driver left the blob alone");
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBlobBoundOnceServesEveryExecutionAndBatch(Database database) throws SQLException {
    try (Table table = new Table(database);
        NativeBlob blob = new NativeBlob(VALUE);
        PreparedStatement insert = table.prepareInsert()) {
      insert.setBlob(2, blob);
      int id = 0;
      for (int round = 0; round < 2; round++) {
        insert.setInt(1, ++id);
        insert.executeUpdate();
      }
      for (int round = 0; round < 2; round++) {
        for (int entry = 0; entry < 3; entry++) {
          insert.setInt(1, ++id);
          insert.addBatch();
        }
        assertEquals(3, insert.executeBatch().length);
      }
      for (; id > 0; id--) {
        assertArrayEquals(VALUE, table.stored(id), "row " + id);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBlobThatWasReplacedIsNeitherSentAgainNorMissed(Database database) throws SQLException {
    try (Table table = new Table(database);
        PreparedStatement insert = table.prepareInsert()) {
      try (NativeBlob blob = new NativeBlob(VALUE)) {
        insert.setInt(1, 1);
        insert.setBlob(2, blob);
        insert.executeUpdate();
      }
      insert.setInt(1, 2);
      if (database == Database.HSQLDB || database == Database.SQLITE) {
        insert.setNull(2, Types.BLOB); // Their setBlob refuses null.
      } else {
        insert.setBlob(2, (Blob) null);
      }
      insert.executeUpdate();
      assertNull(table.stored(2));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBlobFreedBeforeExecutionIsAnErrorThatSparesTheConnection(Database database)
      throws SQLException {
    try (Table table = new Table(database);
        PreparedStatement insert = table.prepareInsert()) {
      NativeBlob blob = new NativeBlob(VALUE);
      insert.setInt(1, 1);
      insert.setBlob(2, blob);
      blob.free();
      assertState("0F001", insert::executeUpdate);
      assertState("0F001", insert::executeLargeUpdate);
      assertState("0F001", insert::execute);
      assertState("0F001", insert::executeQuery);
      assertState("0F001", insert::addBatch);
      assertState("0F001", () -> insert.setBlob(2, blob));
      assertEquals(0, table.rowCount());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBlobMayBeFreedAfterAddBatch(Database database) throws SQLException {
    try (Table table = new Table(database);
        NativeBlob kept = new NativeBlob(VALUE);
        PreparedStatement insert = table.prepareInsert()) {
      addBatch(insert, 1, kept);
      try (NativeBlob freed = new NativeBlob(VALUE)) {
        addBatch(insert, 2, freed);
      }
      insert.executeBatch();
      assertArrayEquals(VALUE, table.stored(1));
      assertArrayEquals(VALUE, table.stored(2));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBlobRefilledWithinABatchNeverStoresAnotherRowsValue(Database database) throws SQLException {
    try (Table table = new Table(database);
        NativeBlob blob = new NativeBlob(Bytes.of("one"));
        PreparedStatement insert = table.prepareInsert()) {
      addBatch(insert, 1, blob);
      blob.setBytes(1, Bytes.of("second"));
      addBatch(insert, 2, blob);
      insert.executeBatch();
      assertArrayEquals(Bytes.of("one"), table.stored(1));
      assertArrayEquals(Bytes.of("second"), table.stored(2));
    }
  }

  private static void addBatch(PreparedStatement insert, int id, Blob value) throws SQLException {
    insert.setInt(1, id);
    insert.setBlob(2, value);
    insert.addBatch();
  }

  @ParameterizedTest
  @EnumSource
  void aBlobWrittenAfterBindingIsNeverStoredInPart(Database database) throws SQLException {
    try (Table table = new Table(database);
        NativeBlob blob = new NativeBlob(Bytes.of("old"));
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 1);
      insert.setBlob(2, blob);
      blob.setBytes(1, Bytes.of("new and longer"));
      insert.executeUpdate();
      boolean copiesAtOnce = database == Database.H2 || database == Database.POSTGRESQL;
      assertArrayEquals(Bytes.of(copiesAtOnce ? "old" : "new and longer"), table.stored(1));
    }
  }

  @Test
  void aDriverThatCastsToItsOwnBlobClassGetsStreams() throws SQLException {
    Connection foreign = UnknownDriver.disguise(Database.DERBY_EMBEDDED.bare());
    try (Table table = new Table(Database.DERBY_EMBEDDED, Wrappers.wrap(foreign), "BLOB");
        NativeBlob blob = new NativeBlob(VALUE);
        PreparedStatement bare =
            foreign.prepareStatement("INSERT INTO " + table.name + " VALUES (0, ?)");
        PreparedStatement insert = table.prepareInsert()) {
      assertThrows(ClassCastException.class, () -> bare.setBlob(1, blob));
      insert.setObject(2, blob);
      for (int id = 1; id <= 2; id++) {
        insert.setInt(1, id);
        insert.executeUpdate();
        assertArrayEquals(VALUE, table.stored(id));
      }
    }
  }
}
