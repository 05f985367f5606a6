package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Map;
import java.util.Properties;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** A driver for MariaDB and MySQL servers, which are those that {@code direct} can work with. */
public abstract class DirectProfile extends DriverProfile {
  public static final String FACTORY = "socketFactory";

  static final String SOCKET_PACKAGE = "org.mariadb.jdbc.nativeblob.internal.jdbc.socket.";
  static final String USE_TCP = "remove that option, and connect by host and port";

  private final String xaDataSourceClass;

  DirectProfile(String xaDataSourceClass, Writes writes, Binding binding, Trait... traits) {
    super(writes, binding, traits);
    this.xaDataSourceClass = xaDataSourceClass;
    this.traits.add(Trait.SPEAKS_MYSQL);
  }

  /** Returns null for any other driver, or one that is too old. */
  public static @Nullable DirectProfile of(Driver driver) {
    String name = driver.getClass().getName();
    if (name.startsWith("org.mariadb.jdbc.") && driver.getMajorVersion() >= 3) {
      return new MariaDbProfile(driver.getMajorVersion(), driver.getMinorVersion(), false);
    }
    return name.startsWith("com.mysql.") && MySqlProfile.isNewEnough(driver)
        ? new MySqlProfile(false)
        : null;
  }

  public static SQLException refusal(String obstacle, String remedy, @Nullable Throwable cause) {
    return new SQLNonTransientException(
        "nativeblob.load=direct cannot work with " + obstacle + ". To fix this, " + remedy,
        SqlStates.INVALID_OPTION,
        cause);
  }

  public static SQLException bypassesFactory() {
    return refusal(
        "a connection that bypasses its socket factory",
        "connect by host and port, and set any socketFactory for the whole URL",
        null);
  }

  public static SQLException compresses() {
    return refusal("compression, or another protocol extension", "set useCompression=false", null);
  }

  static SQLException refusalOf(String option, String remedy) {
    return refusal("the driver's option " + option, remedy, null);
  }

  /** The options by which the driver takes our socket classes, and their values. */
  public abstract Map<String, String> socketOptions();

  /**
   * Has the driver read its URL and properties, which have the {@link #socketOptions}, and throws
   * if any host that it may connect to would not work. Returns what makes a connection's dialect.
   */
  public abstract Dialect.Factory configure(String url, Properties properties) throws SQLException;

  /** Makes the driver's own XA data source, which takes options only in its URL. */
  public final XADataSource xaDataSource(Driver driver, String url, Properties options)
      throws SQLException {
    StringBuilder whole = new StringBuilder(url);
    options.forEach(
        (key, value) ->
            whole.append(whole.indexOf("?") < 0 ? '?' : '&').append(key).append('=').append(value));
    try {
      Object source =
          Class.forName(xaDataSourceClass, true, driver.getClass().getClassLoader())
              .getConstructor()
              .newInstance();
      source.getClass().getMethod("setUrl", String.class).invoke(source, whole.toString());
      return (XADataSource) source;
    } catch (ReflectiveOperationException e) {
      throw failureOf(e);
    }
  }

  /** Returns the driver's own exception, if a call by reflection has ended in one. */
  public static SQLException failureOf(ReflectiveOperationException e) {
    return e.getCause() instanceof SQLException ? (SQLException) e.getCause() : new SQLException(e);
  }
}
