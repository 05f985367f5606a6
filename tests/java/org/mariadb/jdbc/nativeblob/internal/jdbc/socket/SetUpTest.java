package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import com.mysql.cj.conf.PropertySet;
import com.mysql.cj.protocol.StandardSocketFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.MariaDbPoolDataSource;
import org.mariadb.jdbc.OnEveryStorage;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.ConnectionRequest;
import org.mariadb.jdbc.plugin.tls.main.DefaultTlsSocketPlugin;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Route;

/** TLS, the user's own socket classes, and the set-ups that must be refused. */
@Tag("direct")
public class SetUpTest {
  private static final String REFUSED = "HY024";
  private static final AtomicInteger ownSockets = new AtomicInteger();
  private static final AtomicInteger ownSecured = new AtomicInteger();

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void certificatesAndNamesAreCheckedAsTheDriverChecksThem(Route route, @TempDir Path folder)
      throws Exception {
    String byAddress =
        MariaDbServer.secure().url().replace("mariadb:", route.isMySql() ? "mysql:" : "mariadb:")
            + (route.isMySql() ? "&sslMode=VERIFY_IDENTITY" : "&sslMode=verify-full");
    String byName = byAddress.replace("127.0.0.1", "localhost");
    String trust =
        route.isMySql()
            ? trustStore(folder)
            : "&serverSslCert=" + MariaDbServer.secure().certificate();

    assertLoadsDirectly(Route.direct(byName + trust));
    String wrongName = byAddress + trust;
    assertNotEquals(List.of(), refusal(wrongName));
    assertEquals(refusal(wrongName), refusal(Route.direct(wrongName)));
    // From MariaDB 11.4, Connector/J can accept a certificate that it has not been given.
    assertEquals(refusal(byName), refusal(Route.direct(byName)));
  }

  private static List<String> refusal(String url) {
    try {
      DriverManager.getConnection(url).close();
      return List.of();
    } catch (SQLException e) {
      return List.of(e.getSQLState(), e.getClass().getName(), String.valueOf(e.getCause()));
    }
  }

  @Test
  void connectorJsOwnFactoryAndTlsPluginWorkBeneathOurs() throws SQLException {
    int sockets = ownSockets.get();
    int secured = ownSecured.get();
    String url =
        Route.MARIADB_TLS.url()
            + "&socketFactory="
            + OwnFactory.class.getName()
            + "&tlsSocketType=own";
    assertLoadsDirectly(Route.direct(url));
    assertEquals(List.of(sockets + 1, secured + 1), List.of(ownSockets.get(), ownSecured.get()));
  }

  @Test
  void mySqlsOwnFactoryWorksBeneathOursAlsoAsAProperty() throws SQLException {
    int sockets = ownSockets.get();
    Properties properties = new Properties();
    properties.setProperty("socketFactory", OwnMySqlFactory.class.getName());
    DriverManager.getConnection(Route.direct(Route.MYSQL_TLS.url()), properties).close();
    assertEquals(sockets + 1, ownSockets.get());
    assertEquals(Map.of("socketFactory", OwnMySqlFactory.class.getName()), properties);
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void theReportedUrlIsTheBareDrivers(Route route) throws SQLException {
    String own =
        "&socketFactory=" + (route.isMySql() ? OwnMySqlFactory.class : OwnFactory.class).getName();
    for (String options : List.of("", own)) {
      try (Connection bare = route.bare(options);
          Connection direct = route.connectDirectly(options)) {
        assertEquals(partsOf(bare.getMetaData().getURL()), partsOf(direct.getMetaData().getURL()));
      }
    }
  }

  @Test
  void theDriversOwnPoolHandsItsSocketsOn() throws SQLException {
    String url =
        Route.direct(Route.MARIADB_TEXT.url() + "&pool=true&maxPoolSize=1&registerJmxPool=false");
    assertLoadsDirectly(url);
    assertLoadsDirectly(url);
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void compressionIsRefused(Route route) throws SQLException {
    assertRefused(
        REFUSED, () -> route.connectDirectly("&useCompression=true"), "useCompression=false");
    assertLoadsDirectly(Route.direct(route.url() + "&useCompression=false"));
  }

  @Test
  void aReplicaInTheDriversPoolDivertsOnEveryLoan() throws SQLException {
    String url = Route.MARIADB_TEXT.url().replaceFirst("//([^/]+)/", "replication://$1,$1/");
    for (int loan = 0; loan < 3; loan++) {
      try (Connection connection =
          DriverManager.getConnection(
              Route.direct(url + "&pool=true&maxPoolSize=1&registerJmxPool=false"))) {
        connection.setReadOnly(true);
        Route.assertDiverts(connection);
      }
    }
  }

  @Test
  void theDriversPooledDataSourceIsToldWhatWorks() throws SQLException {
    String url = Route.MARIADB_TEXT.url() + "&maxPoolSize=1&registerJmxPool=false&poolName=told";
    try (NativeBlobDataSource wrapped =
        new NativeBlobDataSource(new MariaDbPoolDataSource(url), Database.options("load=direct"))) {
      assertRefused(
          REFUSED, wrapped::getConnection, "In place of MariaDbPoolDataSource, add pool=true");
    }
    assertLoadsDirectly(Route.direct(url + "&pool=true"));
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void anEmptySocketFactoryIsNoneAndAMissingOneIsNamed(Route route) throws SQLException {
    assertLoadsDirectly(Route.direct(route.url() + "&socketFactory="));
    SQLException missing =
        assertThrows(SQLException.class, () -> route.connectDirectly("&socketFactory=noSuchClass"));
    String messages =
        Stream.<Throwable>iterate(missing, Objects::nonNull, Throwable::getCause)
            .map(Throwable::getMessage)
            .toList()
            .toString();
    assertTrue(
        messages.contains("noSuchClass") && !messages.contains("nativeblob.internal"), messages);
  }

  @Test
  void replayedValuesAreDropped() throws SQLException {
    String url =
        Route.MARIADB_TEXT.url().replace("mariadb:", "mariadb:sequential:")
            + "&transactionReplay=true";
    try (Connection connection = DriverManager.getConnection(Route.direct(url));
        Connection other = Route.MARIADB_TEXT.bare("");
        Statement statement = connection.createStatement()) {
      long before = OnEveryStorage.neverFreed();
      statement.execute("CREATE TABLE IF NOT EXISTS replayed (id INT) ENGINE=InnoDB");
      connection.setAutoCommit(false);
      statement.execute("INSERT INTO replayed VALUES (1)");
      for (int i = 0; i < 10; i++) {
        statement.executeQuery("SELECT REPEAT('x', 500000)").close();
      }
      other
          .createStatement()
          .execute("KILL " + connection.unwrap(org.mariadb.jdbc.Connection.class).getThreadId());
      statement.execute("DO 1");
      assertEquals(before, OnEveryStorage.neverFreed());
      Route.assertDiverts(connection);
      connection.rollback();
    }
  }

  @Test
  void otherSetUpsThatCannotWorkAreRefused() {
    String socket = "&localSocket=" + MariaDbServer.shared().unixSocket();
    assertRefused(
        REFUSED, () -> Route.MARIADB_TEXT.connectDirectly(socket), "localSocket", "host and port");
    for (String option :
        List.of(
            "emulateLocators",
            "clobCharacterEncoding",
            "queryInterceptors",
            "includeInnodbStatusInDeadlockExceptions",
            "holdResultsOpenOverStatementClose",
            "dontTrackOpenResources",
            "enablePacketDebug",
            "autoDeserialize")) {
      assertRefused(
          REFUSED, () -> Route.MYSQL_TEXT.connectDirectly("&" + option + "=true"), option);
    }
    assertRefused(
        REFUSED,
        () -> Route.MYSQL_TEXT.connectDirectly("&emulateLocators=true"),
        "change each query");
    if (!MariaDbServer.isMySql()) { // On a MySQL server the driver reads the numbers.
      assertRefused(
          REFUSED,
          () -> Route.MYSQL_TEXT.connectDirectly("&characterSetResults=UTF-16"),
          "characterSetResults");
    }
    assertRefused(
        REFUSED,
        () -> DriverManager.getConnection("jdbc:nativeblob:h2:mem:;nativeblob.load=direct"),
        "org.h2",
        "Connector/J");
    String forOneHost =
        Route.MYSQL_TEXT
            .url()
            .replaceFirst(
                "//([^:]+):(\\d+)",
                "//(host=$1,port=$2,socketFactory=" + StandardSocketFactory.class.getName() + ")");
    assertRefused(REFUSED, () -> DriverManager.getConnection(Route.direct(forOneHost)), "bypasses");
  }

  @Test
  void aDriverThatCannotSeeUsIsRefused() throws Exception {
    URL[] jar = {Configuration.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader apart = new URLClassLoader(jar, ClassLoader.getPlatformClassLoader())) {
      Driver driver =
          (Driver) apart.loadClass("org.mariadb.jdbc.Driver").getConstructor().newInstance();
      assertRefused(
          REFUSED,
          () ->
              new DirectConnector(
                  new ConnectionRequest(Route.direct(Route.MARIADB_TEXT.url()), null), driver),
          "class loader");
    }
  }

  private static void assertLoadsDirectly(String url) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      Route.assertDiverts(connection);
    }
  }

  private static Set<String> partsOf(String url) {
    return Set.copyOf(Arrays.asList(url.split("[?&]", -1)));
  }

  private static String trustStore(Path folder) throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    Path file = folder.resolve("trust.jks");
    try (InputStream in = Files.newInputStream(MariaDbServer.secure().certificate());
        OutputStream out = Files.newOutputStream(file)) {
      store.setCertificateEntry(
          "server", CertificateFactory.getInstance("X.509").generateCertificate(in));
      store.store(out, "secret".toCharArray());
    }
    return "&trustCertificateKeyStoreUrl=file:" + file + "&trustCertificateKeyStorePassword=secret";
  }

  /** Counts its sockets, once it has been configured. */
  public static final class OwnFactory extends UnconnectedSockets {
    private String configuredHost;

    @Override
    public void setConfiguration(Configuration configuration, String host) {
      configuredHost = host;
    }

    @Override
    public Socket createSocket() {
      assertEquals("127.0.0.1", configuredHost);
      ownSockets.incrementAndGet();
      return new Socket();
    }
  }

  /** Counts its sockets. */
  public static final class OwnMySqlFactory extends StandardSocketFactory {
    @Override
    protected Socket createSocket(PropertySet properties) {
      ownSockets.incrementAndGet();
      return super.createSocket(properties);
    }
  }

  /** Counts its sockets, by whichever method a release asks for them. */
  public static final class OwnTlsPlugin extends DefaultTlsSocketPlugin {
    @Override
    public String type() {
      return "own";
    }

    @Override
    public SSLSocket createSocket(Socket socket, SSLSocketFactory factory) throws IOException {
      ownSecured.incrementAndGet();
      return (SSLSocket) factory.createSocket(socket, "127.0.0.1", socket.getPort(), true);
    }

    public SSLSocket createSocket(Socket socket, SSLSocketFactory factory, String unusedHost)
        throws IOException {
      return createSocket(socket, factory);
    }
  }
}
