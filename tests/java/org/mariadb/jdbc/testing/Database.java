package org.mariadb.jdbc.testing;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

/** The drivers that the wrapper is tested with, each connected to a real database. */
@SuppressWarnings("ImmutableEnumChecker") // The suppliers hold no state.
public enum Database {
  MARIADB_2_TEXT("2", "LONGBLOB", () -> mariaDb(false)),
  MARIADB_2_PREPARED("2", "LONGBLOB", () -> mariaDb(true)),
  MARIADB_3_TEXT(null, "LONGBLOB", () -> mariaDb(false)),
  MARIADB_3_PREPARED(null, "LONGBLOB", () -> mariaDb(true)),
  MARIADB_4_TEXT("4", "LONGBLOB", () -> mariaDb(false) + "&sslMode=disable"),
  MARIADB_4_PREPARED("4", "LONGBLOB", () -> mariaDb(true) + "&sslMode=disable"),
  MARIADB_4_LARGE_PACKETS(
      "4", "LONGBLOB", () -> mariaDb(true) + "&sslMode=disable&maxAllowedPacket=1073741824"),
  MYSQL_TEXT(null, "LONGBLOB", () -> mariaDb(false).replace("jdbc:mariadb:", "jdbc:mysql:")),
  MYSQL_PREPARED(null, "LONGBLOB", () -> mariaDb(true).replace("jdbc:mariadb:", "jdbc:mysql:")),
  DERBY_EMBEDDED(null, "BLOB", DerbyServer::embeddedUrl),
  DERBY_CLIENT(null, "BLOB", () -> DerbyServer.shared().url()),
  H2(null, "BLOB", () -> "jdbc:h2:mem:test;DB_CLOSE_DELAY=-1"),
  POSTGRESQL(null, "OID", () -> PostgresServer.shared().url()),
  HSQLDB(null, "BLOB", () -> "jdbc:hsqldb:mem:test"),
  SQLITE(null, "BLOB", Database::sqlite);

  private static final Map<String, Driver> OTHER_CONNECTORS = new ConcurrentHashMap<>();

  public final String blobType;
  private final String otherConnector;
  private final Supplier<String> url;

  Database(String otherConnector, String blobType, Supplier<String> url) {
    this.otherConnector = otherConnector;
    this.blobType = blobType;
    this.url = url;
  }

  /** Turns {@code "load=lazy"} and the like into the wrapper's options. */
  public static Properties options(String... settings) {
    Properties options = new Properties();
    for (String setting : settings) {
      String[] nameAndValue = setting.split("=", 2);
      options.setProperty("nativeblob." + nameAndValue[0], nameAndValue[1]);
    }
    return options;
  }

  public String url() {
    return url.get();
  }

  public boolean isMariaDbServer() {
    return blobType.equals("LONGBLOB");
  }

  public String clobType() {
    return isMariaDbServer() ? "LONGTEXT" : this == POSTGRESQL ? "TEXT" : "CLOB";
  }

  public DataSource bareDataSource(String urlSuffix) throws SQLException {
    return dataSourceAt(url() + urlSuffix);
  }

  public DataSource dataSourceAt(String fullUrl) throws SQLException {
    Driver driver =
        otherConnector == null
            ? DriverManager.getDriver(fullUrl)
            : OTHER_CONNECTORS.computeIfAbsent(otherConnector, Database::loadConnector);
    return new SimpleDriverDataSource(driver, fullUrl);
  }

  public Connection bare() throws SQLException {
    return bareDataSource("").getConnection();
  }

  public Connection wrapped(String... settings) throws SQLException {
    return new NativeBlobDataSource(bareDataSource(""), options(settings)).getConnection();
  }

  private static String mariaDb(boolean serverPrepared) {
    return MariaDbServer.shared().url() + "&useServerPrepStmts=" + serverPrepared;
  }

  /** A database in memory would end with its last connection. */
  private static String sqlite() {
    File file =
        new File(
            System.getProperty("java.io.tmpdir"),
            "nativeblob-sqlite-" + ProcessHandle.current().pid());
    file.deleteOnExit();
    return "jdbc:sqlite:" + file + "?synchronous=off&journal_mode=memory";
  }

  /** The versions of Connector/J share their class names, so each needs a loader of its own. */
  private static Driver loadConnector(String major) {
    try {
      URL[] urls = {Path.of(System.getProperty("test.connector" + major)).toUri().toURL()};
      ClassLoader loader = new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
      return (Driver) loader.loadClass("org.mariadb.jdbc.Driver").getConstructor().newInstance();
    } catch (Exception e) {
      throw new IllegalStateException("Could not load Connector/J " + major, e);
    }
  }
}
