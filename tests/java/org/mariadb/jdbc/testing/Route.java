package org.mariadb.jdbc.testing;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.OnEveryStorage.neverFreed;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.stream.Stream;

/**
 * The ways to a server that {@code nativeblob.load=direct} is tested on. Each suite has its own
 * drivers or server.
 */
public enum Route {
  MARIADB_TEXT("mariadb", "useServerPrepStmts=false&sslMode=disable"),
  MARIADB_PREPARED("mariadb", "useServerPrepStmts=true&sslMode=disable"),
  MARIADB_OLD_FRAMING(
      "mariadb", "useServerPrepStmts=true&sslMode=disable&deprecateEof=false&disablePipeline=true"),
  MARIADB_TLS("mariadb", "useServerPrepStmts=true&sslMode=trust"),
  MYSQL_TEXT("mysql", "useServerPrepStmts=false&sslMode=DISABLED"),
  MYSQL_PREPARED("mysql", "useServerPrepStmts=true&sslMode=DISABLED"),
  MYSQL_CURSOR("mysql", "useCursorFetch=true&sslMode=DISABLED"),
  MYSQL_TLS("mysql", "useServerPrepStmts=true&sslMode=REQUIRED");

  /** For {@code @MethodSource}. */
  public static final String ALL = "org.mariadb.jdbc.testing.Route#all";

  /** One route for each driver. */
  public static final String EACH_DRIVER = "org.mariadb.jdbc.testing.Route#eachDriver";

  /** Each driver on its default protocol. */
  public static final String EACH_TEXT = "org.mariadb.jdbc.testing.Route#eachText";

  public static final int LOWEST_THRESHOLD = 65;

  /** With this option, nearly every value is diverted, and nearly every parameter sent by us. */
  public static final String LOWEST = "&nativeblobThreshold=" + LOWEST_THRESHOLD;

  private final String scheme;
  private final String options;

  Route(String scheme, String options) {
    this.scheme = scheme;
    this.options = options;
  }

  public static boolean isOnConnector4() {
    return connectorVersion() >= 400;
  }

  /** Connector/J 3.5 is 305. */
  public static int connectorVersion() {
    Driver driver = new org.mariadb.jdbc.Driver();
    return 100 * driver.getMajorVersion() + driver.getMinorVersion();
  }

  public static Stream<Route> all() {
    return Stream.of(values())
        .filter(it -> !(it.isMySql() && Boolean.getBoolean("test.withoutMySqlDriver")))
        // Even the bare driver hangs with the old framing on a MySQL 9 server.
        .filter(it -> it != MARIADB_OLD_FRAMING || !MariaDbServer.isMySql());
  }

  public static Stream<Route> eachDriver() {
    return all().filter(it -> it == MARIADB_PREPARED || it == MYSQL_TEXT);
  }

  public static Stream<Route> eachText() {
    return all().filter(it -> it == MARIADB_TEXT || it == MYSQL_TEXT);
  }

  /** Turns a driver's URL into one that loads directly. */
  public static String direct(String url) {
    return url.replace("jdbc:", "jdbc:nativeblob:") + "&nativeblob.load=direct";
  }

  /** Requires that a large value is in native storage while its result is open, and only then. */
  public static void assertDiverts(Connection connection) throws SQLException {
    long before = neverFreed();
    try (PreparedStatement select =
            connection.prepareStatement("SELECT REPEAT(_binary'v', 300000)");
        ResultSet row = select.executeQuery()) {
      row.next();
      assertEquals(before + 1, neverFreed());
      assertEquals("v".repeat(300_000), row.getString(1));
    }
    assertEquals(before, neverFreed());
  }

  public boolean isMySql() {
    return scheme.equals("mysql");
  }

  public boolean isOnMySqlsRelease8() {
    return isMySql()
        && assertDoesNotThrow(() -> new com.mysql.cj.jdbc.Driver().getMajorVersion()) < 9;
  }

  public boolean isPrepared() {
    return !name().endsWith("TEXT");
  }

  public boolean isTls() {
    return name().endsWith("TLS");
  }

  /** The fetch size with which the driver holds few rows at a time. */
  public int streaming() {
    return isMySql() && this != MYSQL_CURSOR ? Integer.MIN_VALUE : 1;
  }

  /** The bare driver's URL. Add options with {@code &}. */
  public String url() {
    String server = MariaDbServer.secure().url();
    return server.replace("jdbc:mariadb:", "jdbc:" + scheme + ":") + "&" + options;
  }

  public Connection bare(String options) throws SQLException {
    return DriverManager.getConnection(url() + options);
  }

  public Connection connectDirectly(String options) throws SQLException {
    return DriverManager.getConnection(direct(url() + options));
  }

  /** Diverts nearly every value, and sends nearly every parameter itself. */
  public Connection connectEagerly(String options) throws SQLException {
    return connectDirectly(options + LOWEST);
  }
}
