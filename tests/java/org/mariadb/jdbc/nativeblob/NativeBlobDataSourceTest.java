package org.mariadb.jdbc.nativeblob;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import com.zaxxer.hikari.HikariDataSource;
import java.io.Closeable;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.testing.Database;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** What the data source does itself, beside wrapping connections. */
@Tag("server")
class NativeBlobDataSourceTest {
  @Test
  void closingItClosesAPool() throws SQLException {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(Database.H2.url());
    try (NativeBlobDataSource dataSource = new NativeBlobDataSource(pool)) {
      dataSource.getConnection().close();
    }
    assertTrue(pool.isClosed());
  }

  @Test
  void closingItLeavesAnyOtherDataSourceInService() throws SQLException {
    NativeBlobDataSource dataSource = new NativeBlobDataSource(Database.H2.bareDataSource(""));
    dataSource.close();
    try (Connection connection = dataSource.getConnection()) {
      assertTrue(connection.isValid(0));
    }
  }

  @Test
  void aPoolsFailureToCloseIsReported() {
    IOException failure = new IOException("stuck");
    class StuckPool extends DriverManagerDataSource implements Closeable {
      @Override
      public void close() throws IOException {
        throw failure;
      }
    }
    NativeBlobDataSource dataSource = new NativeBlobDataSource(new StuckPool());
    assertSame(failure, assertThrows(SQLException.class, dataSource::close).getCause());
  }

  @Test
  void directLoadingOverAPlainUrlNamesTheRemedyAndReturnsTheConnection() {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(Database.MARIADB_3_TEXT.url());
      NativeBlobDataSource dataSource =
          new NativeBlobDataSource(pool, Database.options("load=direct"));
      String message = assertState("HY024", dataSource::getConnection).getMessage();
      assertTrue(message.contains("Give NativeBlobDriver and a URL"), message);
      assertEquals(0, pool.getHikariPoolMXBean().getActiveConnections());
    }
  }
}
