package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.sql.Blob;
import java.sql.JDBCType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/**
 * Blobs as the new values of a row. PostgreSQL's driver updates only {@code bytea}, from streams,
 * and SQLite's has no updatable results.
 */
@Tag("server")
class UpdatableResultSetTest {
  private static final byte[] OLD = Bytes.of("old");
  private static final byte[] NEW = Bytes.random(100_000);

  private interface Updater {
    void update(ResultSet row, Blob value) throws SQLException;
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE")
  void everyUpdaterStoresTheBytes(Database database) throws SQLException {
    List<Updater> updaters =
        List.of(
            (row, value) -> row.updateBlob(2, value),
            (row, value) -> row.updateBlob("data", value),
            (row, value) -> row.updateObject(2, value),
            (row, value) -> row.updateObject("data", value),
            (row, value) -> row.updateObject(2, value, NEW.length),
            (row, value) -> row.updateObject("data", value, NEW.length),
            (row, value) -> row.updateObject(2, value, JDBCType.BLOB),
            (row, value) -> row.updateObject("data", value, JDBCType.BLOB),
            (row, value) -> row.updateObject(2, value, JDBCType.BINARY, NEW.length),
            (row, value) -> row.updateObject("data", value, JDBCType.BLOB, NEW.length));
    try (Table table = table(database);
        NativeBlob blob = new NativeBlob(NEW)) {
      int id = 0;
      for (Updater updater : updaters) {
        table.store(++id, OLD);
        try (ResultSet row = selectForUpdate(table, "id = " + id)) {
          updater.update(row, blob);
          row.updateRow();
        }
        assertArrayEquals(NEW, table.stored(id), "row " + id);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE")
  void aBlobCanBeReadChangedAndWrittenBack(Database database) throws SQLException {
    try (Table table = table(database)) {
      table.store(1, OLD);
      try (ResultSet row = selectForUpdate(table, "id = 1");
          NativeBlob blob = row.getObject(2, NativeBlob.class)) {
        blob.setBytes(4, Bytes.of("er"));
        row.updateBlob(2, blob);
        row.updateRow();
      }
      assertArrayEquals(Bytes.of("older"), table.stored(1));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE")
  void aBlobCanBeInserted(Database database) throws SQLException {
    try (Table table = table(database);
        NativeBlob blob = new NativeBlob(NEW)) {
      table.store(1, OLD);
      try (ResultSet rows = selectForUpdate(table, "id = 1")) {
        rows.moveToInsertRow();
        rows.updateInt(1, 2);
        rows.updateBlob(2, blob);
        rows.insertRow();
      }
      assertArrayEquals(NEW, table.stored(2));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE")
  void aFreedBlobIsAnErrorUntilItIsReplaced(Database database) throws SQLException {
    try (Table table = table(database)) {
      table.store(1, OLD);
      try (ResultSet row = selectForUpdate(table, "id = 1")) {
        try (NativeBlob blob = new NativeBlob(NEW)) {
          row.updateBlob(2, blob);
        }
        assertState("0F001", row::updateRow);
        row.updateBytes("data", Bytes.of("other"));
        row.updateRow();
      }
      assertArrayEquals(Bytes.of("other"), table.stored(1));
    }
  }

  /** Embedded Derby hands out the update's own stream and then fails. */
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SQLITE", "DERBY_EMBEDDED"})
  void readingAnUpdateBackDoesNotUseItUp(Database database) throws SQLException {
    try (Table table = table(database);
        NativeBlob blob = new NativeBlob(NEW)) {
      table.store(1, OLD);
      try (ResultSet row = selectForUpdate(table, "id = 1")) {
        row.updateBlob(2, blob);
        row.getObject(2, NativeBlob.class).free(); // Drivers differ in which value this shows.
        row.updateRow();
      }
      assertArrayEquals(NEW, table.stored(1));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "DERBY.*")
  void anAbandonedUpdateDoesNotFollowTheCursor(Database database) throws SQLException {
    try (Table table = table(database);
        NativeBlob blob = new NativeBlob(NEW)) {
      table.store(1, OLD);
      table.store(2, OLD);
      try (ResultSet rows = selectForUpdate(table, "id < 3")) {
        rows.updateBlob(2, blob);
        blob.truncate(1); // Were it still bound, it would be bound again for the next row.
        assertTrue(rows.next());
        rows.updateInt(1, 3);
        rows.updateRow();
      }
      assertArrayEquals(OLD, table.stored(3));
    }
  }

  private static Table table(Database database) throws SQLException {
    return new Table(
        database,
        database.wrapped(),
        database == Database.POSTGRESQL ? "BYTEA" : database.blobType);
  }

  private static ResultSet selectForUpdate(Table table, String condition) throws SQLException {
    ResultSet rows =
        table
            .connection
            .createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE)
            .executeQuery("SELECT id, data FROM " + table.name + " WHERE " + condition);
    assertTrue(rows.next());
    return rows;
  }
}
