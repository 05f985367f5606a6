package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Objects;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.Redactor;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Library;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Version;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.ConnectionRequest;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;

/** Connects with a tap on the socket, or says why that cannot work. */
public final class DirectConnector {
  private final ConnectionRequest request;
  private final Driver driver;
  private final Dialect.Factory dialects;
  private final String ourFactory;
  private final String usersFactory;

  /** To connect with, beside the request's properties, which now name our socket classes. */
  public final String url;

  public DirectConnector(ConnectionRequest request, Driver driver) throws SQLException {
    this.request = request;
    this.driver = driver;
    DirectProfile profile = DirectProfile.of(driver);
    if (profile == null) {
      throw DirectProfile.refusal(
          String.format(
              "%s %d.%d",
              driver.getClass().getName(), driver.getMajorVersion(), driver.getMinorVersion()),
          "use MariaDB Connector/J 3.0 or MySQL Connector/J 8.0.33, or a newer one, or remove the option."
              + " If that driver wraps one of those, put its prefix first, as in jdbc:p6spy:nativeblob:mariadb:",
          null);
    }
    ourFactory = Objects.requireNonNull(profile.socketOptions().get(DirectProfile.FACTORY));
    requireVisible();
    Library.requireSameRelease(Version.FINGERPRINT);
    NativeBlob.empty().free(); // Loads the library, whose errors the driver would bury in its own.
    url = SocketOptions.install(profile, request.driverUrl, request.driverProperties);
    usersFactory = SocketOptions.usersFactory(url, request.driverProperties);
    dialects = open(() -> profile.configure(url, request.driverProperties));
  }

  /** Makes the call that opens a socket, and keeps our classes out of its errors. */
  public <T> T open(DriverCall<T> connect) throws SQLException {
    try {
      return connect.run();
    } catch (SQLException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (String.valueOf(cause.getMessage()).contains("plugin with name 'nativeblob'")) {
          throw DirectProfile.refusal(
              "a class path that has lost its TLS plug-in",
              "join the files named META-INF/services/org.mariadb.jdbc.plugin.TlsSocketPlugin when you merge jars",
              e);
        }
      }
      throw usersFactory.isEmpty()
          ? e
          : new Redactor(it -> it.replace(ourFactory, usersFactory)).redact(e);
    }
  }

  /** Takes charge of a connection that was opened with {@link #url}, or closes it. */
  public DirectSession adopt(Connection connection) throws SQLException {
    try {
      boolean sends = !request.options.contains(Option.SEND_BY_DRIVER);
      DirectSession session = new DirectSession(connection, dialects.of(connection), sends);
      session.start();
      return session;
    } catch (SQLException | RuntimeException e) {
      try (connection) {
        throw e;
      }
    }
  }

  /** The driver loads our factory by name, and the factory extends one of the driver's classes. */
  private void requireVisible() throws SQLException {
    Throwable cause = null;
    try {
      ClassLoader ours =
          Class.forName(ourFactory, false, driver.getClass().getClassLoader()).getClassLoader();
      if (Objects.equals(ours, Tap.class.getClassLoader())
          && Class.forName(driver.getClass().getName(), false, ours) == driver.getClass()) {
        return;
      }
    } catch (ClassNotFoundException | LinkageError e) {
      cause = e;
    }
    throw DirectProfile.refusal(
        "a driver in another class loader", "put its jar and NativeBlob's in the same one", cause);
  }
}
