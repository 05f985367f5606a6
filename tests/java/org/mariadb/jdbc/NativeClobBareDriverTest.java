package org.mariadb.jdbc;

import static org.mariadb.jdbc.Texts.assertSameText;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** A NativeClob bound on a driver that knows nothing of this library. */
@Tag("server")
class NativeClobBareDriverTest {
  @ParameterizedTest
  @EnumSource(names = {"MARIADB_3_TEXT", "MARIADB_3_PREPARED"})
  void noPairIsCutBetweenTheDriversReads(Database database) throws SQLException {
    String text = "a" + "😀".repeat(20_000);
    try (Table table = new Table(database, database.bare(), "LONGTEXT CHARACTER SET utf8mb4");
        PreparedStatement insert = table.prepareInsert();
        NativeClob clob = new NativeClob(text)) {
      insert.setInt(1, 1);
      insert.setClob(2, clob);
      insert.executeUpdate();
      assertSameText(text, table.select(1).getString(1));
    }
  }
}
