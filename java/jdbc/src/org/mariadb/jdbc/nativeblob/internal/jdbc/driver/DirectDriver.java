package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Map;
import java.util.Properties;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/**
 * The drivers that {@code nativeblob.load=direct} supports, and the set-ups in which it does not.
 */
public enum DirectDriver {
  MARIADB("org.mariadb.jdbc.MariaDbDataSource"),
  MYSQL("com.mysql.cj.jdbc.MysqlXADataSource");

  private static final String USE_TCP = "remove that option, and connect by host and port";
  private static final String REMOVE = "remove that option";

  /**
   * Options that bypass the socket factory, or have a driver read values or keep results itself.
   */
  private static final Map<String, String> REMEDIES =
      Map.ofEntries(
          Map.entry("localSocket", USE_TCP),
          Map.entry("pipe", USE_TCP),
          Map.entry("namedPipePath", USE_TCP),
          Map.entry(
              "emulateLocators",
              REMOVE
                  + ", and change each query that selects 'column' AS alias to select the column itself. Without the option, such a query gives the column's name"),
          Map.entry(
              "clobCharacterEncoding",
              REMOVE
                  + ", and declare each text column with the character set that its bytes are in"),
          Map.entry(
              "autoDeserialize", REMOVE + ", and read serialized objects from getBinaryStream"),
          Map.entry("enablePacketDebug", REMOVE),
          Map.entry("queryInterceptors", REMOVE),
          Map.entry("includeInnodbStatusInDeadlockExceptions", REMOVE),
          Map.entry(
              "holdResultsOpenOverStatementClose",
              REMOVE + ", and read each result before you close its statement"),
          Map.entry("dontTrackOpenResources", REMOVE));

  private final String xaDataSource;

  DirectDriver(String xaDataSource) {
    this.xaDataSource = xaDataSource;
  }

  /** Returns null for any other driver, or an older one. */
  public static @Nullable DirectDriver of(Driver driver) {
    String name = driver.getClass().getName();
    if (name.startsWith("org.mariadb.jdbc.")) {
      return driver.getMajorVersion() >= 3 ? MARIADB : null;
    }
    return name.startsWith("com.mysql.") && driver.getMajorVersion() >= 8 && !isEarly80(driver)
        ? MYSQL
        : null;
  }

  public static void requireWorkableOptions(ConnectionRequest request) throws SQLException {
    for (Map.Entry<String, String> remedy : REMEDIES.entrySet()) {
      if (request.isOn(remedy.getKey())) {
        throw refusal("the driver's option " + remedy.getKey(), remedy.getValue(), null);
      }
    }
  }

  /** Makes the driver's own XA data source, which takes options only in its URL. */
  public static XADataSource xaDataSource(Driver driver, String url, Properties options)
      throws SQLException {
    DirectDriver kind = of(driver);
    if (kind == null) {
      throw new SQLNonTransientException(
          "NativeBlobXADataSource needs MariaDB Connector/J 3.0 or MySQL Connector/J 8.0.33, or a newer one. With another driver, put a NativeBlobDataSource around the pool",
          SqlStates.INVALID_OPTION);
    }
    StringBuilder whole = new StringBuilder(url);
    options.forEach(
        (key, value) ->
            whole.append(whole.indexOf("?") < 0 ? '?' : '&').append(key).append('=').append(value));
    try {
      Object source =
          Class.forName(kind.xaDataSource, true, driver.getClass().getClassLoader())
              .getConstructor()
              .newInstance();
      source.getClass().getMethod("setUrl", String.class).invoke(source, whole.toString());
      return (XADataSource) source;
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof SQLException
          ? (SQLException) e.getCause()
          : new SQLException(e);
    }
  }

  public static SQLException refusal(String obstacle, String remedy, @Nullable Throwable cause) {
    return new SQLNonTransientException(
        "nativeblob.load=direct cannot work with " + obstacle + ". To fix this, " + remedy,
        SqlStates.INVALID_OPTION,
        cause);
  }

  public Dialect dialect(Driver driver, Connection connection, ConnectionRequest request)
      throws SQLException {
    return this == MARIADB
        ? new MariaDbDialect(
            100 * driver.getMajorVersion() + driver.getMinorVersion(),
            request.isOn("transactionReplay"))
        : new MySqlDialect(connection);
  }

  private static boolean isEarly80(Driver driver) {
    try {
      Class<?> constants =
          Class.forName("com.mysql.cj.Constants", true, driver.getClass().getClassLoader());
      return String.valueOf(constants.getField("CJ_VERSION").get(null))
          .matches("8\\.0\\.([12]?\\d|3[0-2])(\\D.*)?");
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }
}
