package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectDriver;

/**
 * Points a driver's options at our socket classes. What the user had set there moves to options
 * under other names, which the driver hands to those classes.
 */
public final class SocketOptions {
  private static final String MARIADB_FACTORY =
      SocketOptions.class.getPackageName() + ".MariaDbSocketFactory";
  private static final String MYSQL_FACTORY =
      SocketOptions.class.getPackageName() + ".MySqlSocketFactory";

  /**
   * For tests. With it, each value of that length is diverted, and each parameter is sent by us.
   */
  public static final String THRESHOLD = "nativeblobThreshold";

  public static final int LOWEST_THRESHOLD = StandIn.HEAD + 1;

  public static final String FACTORY = "socketFactory";
  static final String TLS_PLUGIN = "tlsSocketType";
  static final String OUR_TLS_PLUGIN = "nativeblob";

  private static final String USERS = "nativeblobBeneath";
  private static final int DEFAULT_THRESHOLD = 8 * 1024;

  private static final long MAX_ALLOWANCE = 4 << 20;

  private SocketOptions() {}

  public static String factoryFor(DirectDriver driver) {
    return driver == DirectDriver.MARIADB ? MARIADB_FACTORY : MYSQL_FACTORY;
  }

  /** Returns the URL to connect with, and changes {@code properties}. */
  public static String install(DirectDriver driver, String url, Properties properties) {
    String rest = displace(FACTORY, factoryFor(driver), url, properties);
    return driver == DirectDriver.MARIADB
        ? displace(TLS_PLUGIN, OUR_TLS_PLUGIN, rest, properties)
        : rest;
  }

  /** Undoes all that in the URL that a driver reports. */
  public static String restore(String url) {
    String ours =
        FACTORY
            + "=("
            + Pattern.quote(MARIADB_FACTORY)
            + "|"
            + Pattern.quote(MYSQL_FACTORY)
            + ")|"
            + TLS_PLUGIN
            + "="
            + OUR_TLS_PLUGIN;
    String rest = url.replaceAll("(?<=[?&])(" + ours + ")(&|$)", "").replace(USERS, "");
    return rest.equals(url) ? url : rest.replaceFirst("[?&]$", "");
  }

  /** What the user had set for an option that is now ours. */
  static @Nullable String users(String option, Function<String, @Nullable String> options) {
    String value = options.apply(USERS + option);
    return value == null || value.isBlank() ? null : value;
  }

  static Tap newTap(Function<String, @Nullable String> options, boolean pipelines)
      throws IOException {
    String threshold = options.apply(THRESHOLD);
    // A pool's worth of results at once must fit, beside all else that the heap holds.
    long allowance = Math.min(MAX_ALLOWANCE, Runtime.getRuntime().maxMemory() / 256);
    return threshold == null
        ? new Tap(DEFAULT_THRESHOLD, allowance, pipelines)
        : new Tap(Math.max(LOWEST_THRESHOLD, Integer.parseInt(threshold)), 0, pipelines);
  }

  private static String displace(String option, String ours, String url, Properties properties) {
    for (String name : properties.stringPropertyNames()) {
      if (name.equalsIgnoreCase(option)) {
        properties.put(USERS + option, properties.remove(name));
      }
    }
    properties.setProperty(option, ours);
    return url.replaceAll("(?i)(?<=[?&])" + option + "=", USERS + option + "=");
  }
}
