package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.sql.Connection;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Puts the wrapper on a connection, and looks beneath it. */
public final class Wrappers {
  private Wrappers() {}

  public static ConnectionWrapper wrap(Connection connection) {
    SingleConnectionDataSource source =
        new SingleConnectionDataSource(connection, false) {
          @Override
          public Connection getConnection() {
            return connection;
          }
        };
    return (ConnectionWrapper)
        assertDoesNotThrow(() -> new NativeBlobDataSource(source).getConnection());
  }

  public static Connection driverOf(Connection wrapper) {
    return ((ConnectionWrapper) wrapper).connection;
  }
}
