package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Blob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;
import org.mariadb.jdbc.testing.UnknownDriver;

/** Drivers whose blobs write straight to the database must go on doing so. */
@Tag("server")
class WriteThroughTest {
  @ParameterizedTest
  @ValueSource(strings = {"load=eager", "load=lazy"})
  void postgresLargeObjects(String load) throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL, load)) {
      assertWritesArrive(table, table::blob);
      assertFalse(table.connection.getMetaData().locatorsUpdateCopy());
    }
  }

  @Test
  void mySqlEmulatedLocators() throws SQLException {
    DataSource locators = Database.MYSQL_TEXT.bareDataSource("&emulateLocators=true");
    Connection connection = new NativeBlobDataSource(locators).getConnection();
    try (Table table = new Table(Database.MYSQL_TEXT, connection, "LONGBLOB");
        Statement statement = connection.createStatement()) {
      assertWritesArrive(
          table,
          id -> {
            ResultSet row = statement.executeQuery("SELECT id, 'data' AS data FROM " + table.name);
            assertTrue(row.next());
            return row.getBlob(2);
          });
      assertFalse(connection.getMetaData().locatorsUpdateCopy());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hsqldbInAnUpdatableResult(boolean byGetObject) throws SQLException {
    try (Table table = new Table(Database.HSQLDB);
        Statement statement =
            table.connection.createStatement(
                ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE)) {
      table.store(1, Bytes.of("stored"));
      ResultSet row = statement.executeQuery("SELECT id, data FROM " + table.name);
      assertTrue(row.next());
      Blob blob = byGetObject ? (Blob) row.getObject(2) : row.getBlob("data");
      blob.setBytes(1, Bytes.of("ST"));
      row.updateRow();
      assertArrayEquals(Bytes.of("STored"), table.stored(1));
    }
  }

  @Test
  void hsqldbsOtherBlobsNeverWriteToTheDatabase() throws SQLException {
    try (Table table = new Table(Database.HSQLDB, Database.HSQLDB.bare(), "BLOB")) {
      table.store(1, Bytes.of("stored"));
      Blob blob = table.select(1).getBlob(1);
      assertThrows(SQLException.class, () -> blob.setBytes(1, Bytes.of("ST")));
      blob.truncate(5);
      table.connection.commit();
      assertArrayEquals(Bytes.of("stored"), table.stored(1));
    }
  }

  @Test
  void anUnknownDriverThatClaimsToUpdateCopiesIsNotBelieved() throws SQLException {
    Connection foreign = UnknownDriver.disguise(Database.POSTGRESQL.bare());
    assertTrue(foreign.getMetaData().locatorsUpdateCopy());
    try (Table table = new Table(Database.POSTGRESQL, Wrappers.wrap(foreign), "OID")) {
      assertWritesArrive(table, table::blob);
    }
  }

  @Test
  void askingForANativeBlobByClassGivesACopy() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL)) {
      table.store(1, Bytes.of("stored"));
      try (NativeBlob copy = table.select(1).getObject(1, NativeBlob.class)) {
        copy.setBytes(1, Bytes.of("ST"));
        assertArrayEquals(Bytes.of("STored"), Bytes.of(copy));
      }
      assertArrayEquals(Bytes.of("stored"), table.stored(1));
    }
  }

  private interface BlobSource {
    Blob get(int id) throws SQLException;
  }

  private static void assertWritesArrive(Table table, BlobSource source) throws SQLException {
    table.store(1, Bytes.of("stored value"));
    Blob blob = source.get(1);
    blob.setBytes(1, Bytes.of("ST"));
    blob.truncate(6);
    assertArrayEquals(Bytes.of("STored"), table.stored(1));
  }
}
