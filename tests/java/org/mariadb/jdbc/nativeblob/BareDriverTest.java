package org.mariadb.jdbc.nativeblob;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;

import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** A NativeBlob bound on a driver that knows nothing of this library. */
@Tag("server")
class BareDriverTest {
  @Test
  void connectorJHangsUpOnARowAboveAQuarterOfTheHeap() throws Exception {
    ChildJvm.of(BareDriverTest.class)
        .flags("-Xmx128m")
        .arguments(Database.MARIADB_3_TEXT.url())
        .run()
        .requireSuccess();
  }

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DriverManager.getConnection(arguments[0]);
        Statement statement = connection.createStatement()) {
      SQLException refusal =
          assertThrows(
              SQLException.class, () -> statement.executeQuery("SELECT REPEAT('x', 34000000)"));
      assertTrue(connection.isClosed(), refusal::toString);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MARIADB_3_TEXT", "MARIADB_3_PREPARED", "DERBY_EMBEDDED"})
  void roundTrip(Database database) throws SQLException {
    List<byte[]> values =
        Arrays.asList(new byte[0], null, Bytes.everyValue(), Bytes.random(20 << 20));
    try (Table table = new Table(database, database.bare(), database.blobType);
        PreparedStatement insert = table.prepareInsert()) {
      int id = 0;
      for (byte[] value : values) {
        try (NativeBlob blob = value == null ? null : new NativeBlob(value)) {
          insert.setInt(1, ++id);
          insert.setBlob(2, blob);
          insert.executeUpdate();
        }
        Blob stored = table.select(id).getBlob(1);
        assertNativeBlob(value, stored == null ? null : NativeBlob.copyOf(stored));
      }
    }
  }
}
