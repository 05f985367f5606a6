package org.mariadb.jdbc.nativeblob;

import java.io.PrintWriter;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientException;
import java.util.logging.Logger;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.ConnectionRequest;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.DirectConnector;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionWrapper;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.XaConnectionWrapper;

/**
 * A data source for distributed transactions, whose connections are those of {@link
 * NativeBlobDriver}. A container makes it by its class name, and sets a URL, a user and a password.
 *
 * <pre>{@code
 * NativeBlobXADataSource source = new NativeBlobXADataSource();
 * source.setUrl("jdbc:mariadb://localhost/shop?nativeblob.load=direct");
 * }</pre>
 *
 * <p>It needs MariaDB Connector/J 3.0 or MySQL Connector/J 8.0.33, or a newer one, whose own data
 * source takes part in the transaction. This class is thread-safe.
 */
public final class NativeBlobXADataSource implements XADataSource {
  private volatile @Nullable String url;
  private volatile @Nullable String user;
  private volatile @Nullable String password;
  private volatile @Nullable PrintWriter logWriter;
  private volatile int loginTimeout;

  /** Creates a data source that has no URL yet. */
  public NativeBlobXADataSource() {}

  /**
   * Returns the URL.
   *
   * @return what was set, or null
   */
  public @Nullable String getUrl() {
    return url;
  }

  /**
   * Sets the URL, which is checked when a connection is made.
   *
   * @param url one that {@link NativeBlobDriver#acceptsURL} accepts
   */
  public void setUrl(@Nullable String url) {
    this.url = url;
  }

  /**
   * Does what {@link #setUrl} does, for containers that spell the property so.
   *
   * @param url the URL
   */
  public void setURL(@Nullable String url) {
    setUrl(url);
  }

  /**
   * Returns the user.
   *
   * @return what was set, or null
   */
  public @Nullable String getUser() {
    return user;
  }

  /**
   * Sets the user.
   *
   * @param user the name, or null to use the one in the URL
   */
  public void setUser(@Nullable String user) {
    this.user = user;
  }

  /**
   * Sets the password of the user that {@link #setUser} names.
   *
   * @param password the password, or null for none
   */
  public void setPassword(@Nullable String password) {
    this.password = password;
  }

  /** Connects as the user that has been set. */
  @Override
  public XAConnection getXAConnection() throws SQLException {
    return getXAConnection(user, password);
  }

  /**
   * Connects through the driver's own data source.
   *
   * @throws SQLException with SQLState HY024 if the URL is not one of ours, or the set-up cannot
   *     work; or the driver's own
   */
  @Override
  public XAConnection getXAConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    String given = url;
    if (given == null || !ConnectionRequest.isOurs(given)) {
      throw new SQLNonTransientException(
          "NativeBlobXADataSource needs a URL such as jdbc:mariadb://host/db?nativeblob.load=direct",
          SqlStates.INVALID_OPTION);
    }
    ConnectionRequest request = new ConnectionRequest(given, null);
    Driver driver = request.findDriver();
    DirectProfile profile = DirectProfile.of(driver);
    if (profile == null) {
      throw new SQLNonTransientException(
          "NativeBlobXADataSource needs MariaDB Connector/J 3.0 or MySQL Connector/J 8.0.33, or a newer one. With another driver, put a NativeBlobDataSource around the pool",
          SqlStates.INVALID_OPTION);
    }
    DirectConnector direct =
        request.options.contains(Option.LOAD_DIRECTLY)
            ? new DirectConnector(request, driver)
            : null;
    XADataSource drivers =
        profile.xaDataSource(
            driver, direct == null ? request.driverUrl : direct.url, request.driverProperties);
    if (loginTimeout > 0) {
      drivers.setLoginTimeout(loginTimeout);
    }
    DriverCall<XAConnection> connect =
        () -> user == null ? drivers.getXAConnection() : drivers.getXAConnection(user, password);
    return new XaConnectionWrapper(
        direct == null ? connect.run() : direct.open(connect),
        it ->
            new ConnectionWrapper(
                it, direct == null ? null : direct.adopt(it), request.options, LazyBlob.FACTORY));
  }

  /** Returns what was set. Nothing is written to it. */
  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  /** Only keeps the writer. */
  @Override
  public void setLogWriter(@Nullable PrintWriter out) {
    logWriter = out;
  }

  /** Returns what was set, or 0. */
  @Override
  public int getLoginTimeout() {
    return loginTimeout;
  }

  /** Is passed to the driver's data source at each connect. */
  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeout = seconds;
  }

  /** Always throws, because this class does not log. */
  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException(
        "NativeBlobXADataSource does not log", SqlStates.NOT_SUPPORTED);
  }
}
