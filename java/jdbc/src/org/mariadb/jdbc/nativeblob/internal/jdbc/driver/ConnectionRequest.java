package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** One of our URLs and its properties, split into ours and the real driver's. */
public final class ConnectionRequest {
  public static final String URL_PREFIX = "jdbc:nativeblob:";

  /** Drivers write their options either as {@code ?a=1&b=2} or as {@code ;a=1;b=2}. */
  private static final Pattern OUR_OPTION =
      Pattern.compile("([?&;])(" + Pattern.quote(Option.PREFIX) + "[\\w.-]*)=?([^?&;]*)");

  private static final Pattern SCHEME = Pattern.compile("jdbc:[\\w+-]+:");

  /** Another wrapper's URL, which hands the rest on to us. */
  private static final Pattern BENEATH_ANOTHER = Pattern.compile("([\\w-]+:)+nativeblob:");

  /** A service loader does not promise to get past one that fails. */
  private static final int MAX_BROKEN_DRIVERS = 100;

  public final String driverUrl;
  public final Properties driverProperties;
  public final Set<Option> options;

  public ConnectionRequest(String url, @Nullable Properties given) throws SQLException {
    Properties properties = given == null ? new Properties() : Option.flatten(given);
    String rest = url.startsWith(URL_PREFIX) ? url.substring(URL_PREFIX.length()) : url;
    driverUrl = moveOptions(rest.startsWith("jdbc:") ? rest : "jdbc:" + rest, properties);
    options = Option.parse(properties);
    properties.keySet().removeIf(Option::isOurs);
    driverProperties = properties;
  }

  /** Whether it has our prefix, or is another driver's own with an option of ours. */
  public static boolean isOurs(String url) {
    return url.startsWith(URL_PREFIX)
        || (SCHEME.matcher(url).lookingAt()
            && OUR_OPTION.matcher(url).find()
            && !BENEATH_ANOTHER.matcher(url).lookingAt());
  }

  /** Returns the driver that takes the URL, or throws. */
  public Driver findDriver() throws SQLException {
    try {
      return DriverManager.getDriver(driverUrl);
    } catch (SQLException unknown) {
      // DriverManager looks for drivers only once, which in a server is before any application's
      // are there.
      for (ClassLoader loader :
          Arrays.asList(
              getClass().getClassLoader(), Thread.currentThread().getContextClassLoader())) {
        Driver driver = findDriverIn(loader);
        if (driver != null) {
          return driver;
        }
      }
      throw noDriver(unknown);
    }
  }

  /** A driver that does not take the URL after all connects to null. */
  public <T> T required(@Nullable T connected) throws SQLException {
    if (connected == null) {
      throw noDriver(null);
    }
    return connected;
  }

  private SQLException noDriver(@Nullable Throwable cause) {
    Matcher scheme = SCHEME.matcher(driverUrl); // The rest of the URL may hold a secret.
    String message =
        scheme.lookingAt()
            ? "No JDBC driver accepts this "
                + scheme.group()
                + " URL; check the URL, and that its driver is on the class path"
            : "jdbc:nativeblob: must be followed by the rest of a JDBC URL, as in jdbc:nativeblob:mariadb://host/db";
    return new SQLNonTransientException(message, SqlStates.NO_DRIVER, cause);
  }

  private @Nullable Driver findDriverIn(@Nullable ClassLoader loader) {
    Iterator<Driver> drivers = ServiceLoader.load(Driver.class, loader).iterator();
    for (int failures = 0; failures < MAX_BROKEN_DRIVERS; ) {
      try {
        if (!drivers.hasNext()) {
          break;
        }
        Driver driver = drivers.next();
        if (driver.acceptsURL(driverUrl)) {
          return driver;
        }
      } catch (SQLException | ServiceConfigurationError | LinkageError anotherDriversTrouble) {
        failures++;
      }
    }
    return null;
  }

  private static String moveOptions(String url, Properties destination) {
    String remaining = url;
    Matcher option = OUR_OPTION.matcher(remaining);
    while (option.find()) {
      destination.setProperty(option.group(2), option.group(3));
      String after = remaining.substring(option.end());
      if (option.group(1).equals("?") && after.startsWith("&")) {
        after = "?" + after.substring(1);
      }
      remaining = remaining.substring(0, option.start()) + after;
      option.reset(remaining);
    }
    return remaining;
  }
}
