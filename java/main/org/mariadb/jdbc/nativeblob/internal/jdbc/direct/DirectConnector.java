package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wire.SocketOptions;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wire.Tap;

/** Connects with a tap on the socket, or says why that cannot work. */
public final class DirectConnector {
  private static final String NAME = "nativeblob.load=direct";
  private static final String USE_TCP = "connect by host and port";
  private static final String REMOVE = "remove that option";

  /**
   * Options that bypass the socket factory, or have a driver read values or keep results itself.
   */
  private static final Map<String, String> REMEDIES =
      Map.of(
          "localSocket", USE_TCP,
          "pipe", USE_TCP,
          "namedPipePath", USE_TCP,
          "emulateLocators", REMOVE,
          "clobCharacterEncoding", REMOVE,
          "queryInterceptors", REMOVE,
          "includeInnodbStatusInDeadlockExceptions", REMOVE,
          "holdResultsOpenOverStatementClose", REMOVE,
          "dontTrackOpenResources", REMOVE);

  private DirectConnector() {}

  /** Returns null if the driver does. */
  public static @Nullable Connection connect(Driver driver, String url, Properties properties)
      throws SQLException {
    boolean isMariaDb = is(driver, "org.mariadb.jdbc.", 3, 5);
    if (!isMariaDb && !is(driver, "com.mysql.cj.", 9, 0)) {
      throw refusal(
          String.format(
              "%s %d.%d",
              driver.getClass().getName(), driver.getMajorVersion(), driver.getMinorVersion()),
          "use MariaDB Connector/J 3.5 or newer or MySQL Connector/J 9, or remove the option");
    }
    requireWorkableOptions(url, properties);
    requireVisible(isMariaDb ? SocketOptions.MARIADB_FACTORY : SocketOptions.MYSQL_FACTORY, driver);
    Copies.empty().free(); // Loads the library, whose errors the driver would bury in its own.

    String tappedUrl =
        isMariaDb
            ? SocketOptions.forMariaDb(url, properties)
            : SocketOptions.forMySql(url, properties);
    Connection connection = driver.connect(tappedUrl, properties);
    if (connection == null) {
      return null;
    }
    try {
      Dialect dialect =
          isMariaDb ? new MariaDbDialect(driver.getMajorVersion()) : new MySqlDialect(connection);
      DirectConnection direct = new DirectConnection(connection, dialect);
      requireTap(Tap.claim(direct.identity, () -> connection.isValid(0)));
      return direct;
    } catch (SQLException | RuntimeException e) {
      try (connection) {
        throw e;
      }
    }
  }

  private static boolean is(Driver driver, String packagePrefix, int major, int minor) {
    return driver.getClass().getName().startsWith(packagePrefix)
        && (driver.getMajorVersion() > major
            || (driver.getMajorVersion() == major && driver.getMinorVersion() >= minor));
  }

  private static void requireWorkableOptions(String url, Properties properties)
      throws SQLException {
    for (Map.Entry<String, String> remedy : REMEDIES.entrySet()) {
      String option = remedy.getKey();
      Matcher inUrl = Pattern.compile("(?i)[?&(,]" + option + "=([^&),]*)").matcher(url);
      String value = inUrl.find() ? inUrl.group(1) : propertyIgnoringCase(properties, option);
      if (!value.matches("(?i)|false|no")) {
        throw refusal("the driver's option " + option, remedy.getValue());
      }
    }
  }

  private static String propertyIgnoringCase(Properties properties, String option) {
    return properties.entrySet().stream()
        .filter(it -> option.equalsIgnoreCase(it.getKey().toString()))
        .map(it -> it.getValue().toString())
        .findAny()
        .orElse("");
  }

  /** The driver loads our factory by name, and the factory extends one of the driver's classes. */
  private static void requireVisible(String factory, Driver driver) throws SQLException {
    ClassLoader drivers = driver.getClass().getClassLoader();
    Throwable cause = null;
    try {
      ClassLoader ours = Class.forName(factory, false, drivers).getClassLoader();
      String driverClass = driver.getClass().getName();
      if (Objects.equals(ours, Tap.class.getClassLoader())
          && Class.forName(driverClass, false, ours) == driver.getClass()) {
        return;
      }
    } catch (ClassNotFoundException | LinkageError e) {
      cause = e;
    }
    SQLException hidden =
        refusal("a driver in another class loader", "put its jar and NativeBlob's in the same one");
    hidden.initCause(cause);
    throw hidden;
  }

  private static void requireTap(Tap.State state) throws SQLException {
    if (state == Tap.State.UNTAPPED) {
      throw refusal(
          "a connection that bypasses its socket factory",
          USE_TCP + ", and set any socketFactory for the whole URL");
    }
    if (state == Tap.State.UNREADABLE) {
      throw refusal("compression, or another protocol extension", "set useCompression=false");
    }
  }

  private static SQLException refusal(String obstacle, String remedy) {
    return new SQLNonTransientException(
        NAME + " cannot work with " + obstacle + ". To fix this, " + remedy,
        SqlStates.INVALID_OPTION);
  }
}
