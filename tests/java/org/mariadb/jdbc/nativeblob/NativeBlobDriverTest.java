package org.mariadb.jdbc.nativeblob;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.Set;
import javax.sql.DataSource;
import javax.sql.XAConnection;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.ConnectionRequest;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Route;
import org.mariadb.jdbc.testing.Table;

/** The two ways in: the {@code jdbc:nativeblob:} URL and the data source, and their options. */
@Tag("server")
class NativeBlobDriverTest {
  private final Driver driver = new NativeBlobDriver();

  @Test
  void theDriverHasTheJarsVersion() {
    String parts = driver.getMajorVersion() + "." + driver.getMinorVersion() + ".";
    assertTrue(System.getProperty("test.version").startsWith(parts), parts);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "MARIADB_3_TEXT",
        "MYSQL_TEXT",
        "DERBY_EMBEDDED",
        "DERBY_CLIENT",
        "H2",
        "POSTGRESQL"
      })
  void thePrefixWorksOnAnyUrl(Database database) throws SQLException {
    String separator = database.url().contains("?") ? "&" : ";";
    String url = prefixed(database.url()) + separator + "nativeblob.load=lazy";
    Connection connection = DriverManager.getConnection(url, Database.options("copy=always"));
    try (Table table = new Table(database, connection, database.blobType)) {
      table.store(1, Bytes.everyValue());
      assertInstanceOf(LazyBlob.class, table.blob(1));
      assertFalse(connection.getMetaData().getURL().contains("nativeblob"));
    }
  }

  @Test
  void isAServiceOfTheJar() {
    assertTrue(
        ServiceLoader.load(Driver.class).stream()
            .anyMatch(provider -> provider.type() == NativeBlobDriver.class));
  }

  @ParameterizedTest
  @CsvSource({
    "x://h/db?nativeblob.load=lazy, jdbc:x://h/db",
    "x://h/db?nativeblob.load=lazy&a=1, jdbc:x://h/db?a=1",
    "x://h/db?a=1&nativeblob.load=LAZY&b=2, jdbc:x://h/db?a=1&b=2",
    "x://h/db?nativeblob.copy=safe&nativeblob.load=lazy&a=1, jdbc:x://h/db?a=1",
    "x:db;nativeblob.load=lazy;a=1, jdbc:x:db;a=1",
    "jdbc:x:nativeblob.db;a=nativeblob.b;nativeblob.load=lazy, jdbc:x:nativeblob.db;a=nativeblob.b"
  })
  void optionsAreTakenOutOfTheUrl(String rest, String expected) throws SQLException {
    ConnectionRequest request = new ConnectionRequest("jdbc:nativeblob:" + rest, null);
    assertEquals(expected, request.driverUrl);
    assertEquals(Set.of(Option.LOAD_LAZILY), request.options);
  }

  @Test
  void optionsAreTakenOutOfACopyOfThePropertiesAndTheUrlWins() throws SQLException {
    Properties defaults = Database.options("lifetime=transaction");
    defaults.setProperty("user", "me");
    Properties given = new Properties(defaults);
    given.setProperty("nativeblob.load", "lazy");
    given.put("timeout", 5);
    ConnectionRequest request =
        new ConnectionRequest("jdbc:nativeblob:x:?nativeblob.load=eager", given);
    assertEquals(Set.of(Option.FREE_WITH_TRANSACTION), request.options);
    assertEquals(Map.of("user", "me", "timeout", 5), request.driverProperties);
    assertEquals(Map.of("nativeblob.load", "lazy", "timeout", 5), given);
  }

  @ParameterizedTest
  @CsvSource({
    "absent://me:secret@127.0.0.1/db?password=secret, IM002, jdbc:absent:",
    "//me:secret@127.0.0.1/db, IM002, the rest of a JDBC URL",
    "h2:mem:;nativeblob.laod=lazy;password=secret, HY024, nativeblob.laod",
    "h2:mem:;nativeblob.load=lazy password=secret, HY024, eager or lazy"
  })
  void errorsNameTheMistakeButNoPassword(String rest, String state, String expected) {
    SQLException e =
        assertState(state, () -> DriverManager.getConnection("jdbc:nativeblob:" + rest));
    assertTrue(e.getMessage().contains(expected), e::getMessage);
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      assertFalse(cause.toString().contains("secret"), cause::toString);
    }
  }

  @Test
  void theRealDriversRefusalPassesUnchanged() {
    String url = prefixed(MariaDbServer.shared().url()) + "wrong";
    assertEquals(1045, assertState("28000", () -> driver.connect(url, null)).getErrorCode());
  }

  @Test
  void otherUrlsAreLeftToOtherDrivers() throws SQLException {
    assertFalse(driver.acceptsURL("jdbc:h2:mem:"));
    assertNull(driver.connect("jdbc:h2:mem:", null));
    assertState("22004", () -> driver.acceptsURL(null));
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void theDriversOwnUrlIsOursWhereWeAreNamed(Route route) throws SQLException {
    String url = route.url() + "&nativeblob.load=direct";
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(url);
      pool.setMaximumPoolSize(1);
      pool.setDriverClassName(NativeBlobDriver.class.getName());
      try (Connection connection = pool.getConnection()) {
        assertTrue(NativeBlobs.isDirect(connection));
        Route.assertDiverts(connection);
      }
    }
    NativeBlobXADataSource source = new NativeBlobXADataSource();
    source.setUrl(url);
    XAConnection xa = source.getXAConnection();
    assertTrue(NativeBlobs.isDirect(xa.getConnection()));
    xa.close();
    assertNull(driver.connect(route.url(), Database.options("load=direct")));
  }

  @Test
  void andNeverThroughDriverManagerWhicheverIsRegisteredFirst() throws SQLException {
    String url = Route.MARIADB_TEXT.url() + "&nativeblob.load=direct";
    for (String registeredLast : List.of(url, "jdbc:nativeblob:")) {
      Driver last = DriverManager.getDriver(registeredLast);
      DriverManager.deregisterDriver(last);
      DriverManager.registerDriver(last);
      try (Connection connection = DriverManager.getConnection(url)) {
        assertFalse(NativeBlobs.isDirect(connection));
      }
    }
  }

  @Test
  void aUrlThatNoOtherDriverTakesEndsInAnErrorAndNotALoop() throws SQLException {
    DriverManager.registerDriver(driver); // As MyBatis does.
    try {
      assertState(
          "IM002", () -> DriverManager.getConnection("jdbc:absent://h?nativeblob.load=lazy"));
      assertTrue(driver.acceptsURL("jdbc:mysql+srv://h?nativeblob.load=direct"));
      assertFalse(driver.acceptsURL("jdbc:p6spy:nativeblob:mariadb://h?nativeblob.load=direct"));
    } finally {
      DriverManager.deregisterDriver(driver);
    }
  }

  @Test
  void propertyInfoListsTheRealDriversOptionsAndOurs() throws SQLException {
    String url = prefixed(MariaDbServer.shared().url()) + "&nativeblob.load=lazy";
    Map<String, String> values = new HashMap<>();
    for (DriverPropertyInfo info : driver.getPropertyInfo(url, null)) {
      values.put(info.name, info.value);
    }
    assertEquals("tester", values.get("user"));
    assertEquals("lazy", values.get("nativeblob.load"));
    assertEquals("independent", values.get("nativeblob.lifetime"));
  }

  @Test
  void theDataSourceRefusesABadOptionAtOnce() throws SQLException {
    DataSource bare = Database.H2.bareDataSource("");
    assertThrows(
        IllegalArgumentException.class,
        () -> new NativeBlobDataSource(bare, Database.options("lifetime=forever")));
  }

  @Test
  void wrappingTwiceDoesNoHarm() throws SQLException {
    Database database = Database.MARIADB_3_PREPARED;
    DataSource twice = new NativeBlobDataSource(database.dataSourceAt(prefixed(database.url())));
    try (Table table = new Table(database, twice.getConnection(), "LONGBLOB");
        NativeBlob blob = new NativeBlob(Bytes.everyValue());
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 1);
      insert.setBlob(2, blob);
      insert.executeUpdate();
      assertNativeBlob(Bytes.everyValue(), table.blob(1));
      assertTrue(table.connection.unwrap(org.mariadb.jdbc.Connection.class).getThreadId() > 0);
    }
  }

  private static String prefixed(String url) {
    return url.replaceFirst("jdbc:", "jdbc:nativeblob:");
  }
}
