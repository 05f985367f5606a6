package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** A wrapper with a lifetime, over a pool whose URL asks for direct loading. */
@Tag("server")
class OverDirectLoadingTest {
  private static final String TEXT = "é" + "\uD83D\uDE00".repeat(10_000);

  @ParameterizedTest
  @EnumSource(names = {"MARIADB_3_TEXT", "MARIADB_3_PREPARED", "MYSQL_PREPARED"})
  void everyValueIsOursAndEndsWithTheTransaction(Database database) throws SQLException {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(
        database.url().replace("jdbc:", "jdbc:nativeblob:") + "&nativeblob.load=direct");
    pool.setMaximumPoolSize(1);
    try (NativeBlobDataSource dataSource =
            new NativeBlobDataSource(
                pool, Database.options("load=direct", "lifetime=transaction"));
        Table table = new Table(database, dataSource.getConnection(), "LONGTEXT");
        NativeClob own = new NativeClob(TEXT)) {
      Connection connection = table.connection;
      table.execute(
          "CREATE PROCEDURE read_%s(OUT target LONGTEXT) SELECT data INTO target FROM %s");
      PreparedStatement insert = table.prepareInsert();
      insert.setInt(1, 1);
      insert.setClob(2, own);
      insert.executeUpdate();
      CallableStatement call = connection.prepareCall("{call read_" + table.name + "(?)}");
      call.registerOutParameter(1, Types.CLOB);
      call.execute();
      ResultSet row = table.select(1);

      boolean mySql = database == Database.MYSQL_PREPARED;
      List<Clob> clobs =
          List.of(
              row.getClob(1),
              row.getClob("data"),
              row.getNClob(1),
              row.getNClob("data"),
              // MySQL's driver knows neither interface here.
              mySql ? row.getClob(1) : row.getObject(1, Clob.class),
              mySql ? row.getClob(1) : row.getObject("data", NClob.class),
              row.getObject(1, NativeClob.class),
              call.getClob(1),
              call.getNClob("target"),
              call.getObject(1, NativeClob.class));
      clobs.forEach(clob -> assertEquals(own, clob));
      List<Clob> created = List.of(connection.createClob(), connection.createNClob());
      Blob blob = assertInstanceOf(NativeBlob.class, row.getBlob(1));

      connection.commit();
      clobs.forEach(clob -> assertState("0F001", clob::length));
      created.forEach(clob -> assertState("0F001", clob::length));
      assertState("0F001", blob::length);
      assertTrue(TEXT.equals(row.getString(1)), "the result still has its own value");
      assertEquals(TEXT.length(), own.length());
    }
  }
}
