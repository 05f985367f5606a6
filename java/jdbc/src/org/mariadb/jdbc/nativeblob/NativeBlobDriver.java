package org.mariadb.jdbc.nativeblob;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Version;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.ConnectionRequest;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.DirectConnector;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.DirectSession;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionWrapper;

/**
 * The driver for another driver's URL with a {@code nativeblob.} option, as in {@code
 * jdbc:mariadb://host/db?nativeblob.load=direct}, and for {@code jdbc:nativeblob:} followed by the
 * rest of any JDBC URL. It connects through the real driver, and its connections behave as those of
 * a {@link NativeBlobDataSource}.
 *
 * <p>That class's options may be given in the URL or as connection properties. The URL wins, and
 * the real driver sees neither. With {@code nativeblob.load=direct}, which only a URL can give,
 * large values go between the socket and native storage without lying on the heap.
 *
 * <p>{@link DriverManager} finds this driver by itself, but only for the prefix. For the real
 * driver's URL, name this class to your pool.
 */
public class NativeBlobDriver implements Driver {

  static {
    try {
      DriverManager.registerDriver(new Registered());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** Creates a driver, for pools and tools that do so by class name. */
  public NativeBlobDriver() {}

  /**
   * Connects through the real driver, whose exceptions pass unchanged.
   *
   * @return the connection, or null if the URL is not {@linkplain #acceptsURL one of ours}
   * @throws SQLException with SQLState IM002 if no driver accepts the rest of the URL, or HY024 if
   *     an option is unknown, has a wrong value or cannot work in this set-up
   */
  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    ConnectionRequest request = new ConnectionRequest(url, info);
    Driver driver = request.findDriver();
    DirectConnector direct =
        request.options.contains(Option.LOAD_DIRECTLY)
            ? new DirectConnector(request, driver)
            : null;
    String target = direct == null ? request.driverUrl : direct.url;
    DriverCall<Connection> connect = () -> driver.connect(target, request.driverProperties);
    Connection connection = request.required(direct == null ? connect.run() : direct.open(connect));
    DirectSession session = direct == null ? null : direct.adopt(connection);
    return new ConnectionWrapper(connection, session, request.options, LazyBlob.FACTORY);
  }

  /** Accepts the prefix {@code jdbc:nativeblob:}, and a URL with a {@code nativeblob.} option. */
  @Override
  public boolean acceptsURL(@Nullable String url) throws SQLException {
    if (url == null) {
      throw new SQLNonTransientException("The URL is null", SqlStates.NULL_ARGUMENT);
    }
    return ConnectionRequest.isOurs(url);
  }

  /** Describes the real driver's options, followed by the wrapper's. */
  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info)
      throws SQLException {
    List<DriverPropertyInfo> all = new ArrayList<>();
    if (acceptsURL(url)) {
      ConnectionRequest request = new ConnectionRequest(url, info);
      DriverPropertyInfo[] drivers =
          request.findDriver().getPropertyInfo(request.driverUrl, request.driverProperties);
      if (drivers != null) {
        Collections.addAll(all, drivers);
      }
      all.addAll(Option.describe(request.options));
    }
    return all.toArray(new DriverPropertyInfo[0]);
  }

  /** Returns the major version of the NativeBlob jar. */
  @Override
  public int getMajorVersion() {
    return (int) (Version.NUMBER / 1_000_000);
  }

  /** Returns the minor version of the NativeBlob jar. */
  @Override
  public int getMinorVersion() {
    return (int) (Version.NUMBER / 1_000 % 1_000);
  }

  /** Returns false: compliance is the real driver's to claim. */
  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  /** Always throws, because this driver does not log. */
  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException(
        "NativeBlobDriver does not log", SqlStates.NOT_SUPPORTED);
  }

  /**
   * Takes only the prefix, or the order of registration would decide who gets a driver's own URL.
   * It has another class name, since pools look for a registered driver of the name that they are
   * given.
   */
  private static final class Registered extends NativeBlobDriver {
    @Override
    public boolean acceptsURL(@Nullable String url) throws SQLException {
      return super.acceptsURL(url) && url != null && url.startsWith(ConnectionRequest.URL_PREFIX);
    }
  }
}
