package org.mariadb.jdbc.nativeblob.internal.jdbc.wire;

import java.io.IOException;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Points a driver's options at our socket classes. What the user had set there moves to options
 * under other names, which the driver hands to those classes.
 */
public final class SocketOptions {
  public static final String MARIADB_FACTORY =
      SocketOptions.class.getPackageName() + ".MariaDbSocketFactory";
  public static final String MYSQL_FACTORY =
      SocketOptions.class.getPackageName() + ".MySqlSocketFactory";

  /** For tests, which lower it to divert nearly everything. */
  public static final String THRESHOLD = "nativeblobThreshold";

  public static final int LOWEST_THRESHOLD = DivertedValue.HEAD + 1;

  static final String FACTORY = "socketFactory";
  static final String TLS_PLUGIN = "tlsSocketType";
  static final String OUR_TLS_PLUGIN = "nativeblob";

  private static final String USERS = "nativeblobBeneath";
  private static final int DEFAULT_THRESHOLD = 8 * 1024;

  private SocketOptions() {}

  /** Returns the URL to connect with, and changes {@code properties}. */
  public static String forMariaDb(String url, Properties properties) {
    String rest = displace(FACTORY, MARIADB_FACTORY, url, properties);
    return displace(TLS_PLUGIN, OUR_TLS_PLUGIN, rest, properties);
  }

  /** Returns the URL to connect with, and changes {@code properties}. */
  public static String forMySql(String url, Properties properties) {
    return displace(FACTORY, MYSQL_FACTORY, url, properties);
  }

  /** Undoes all that in the URL that a driver reports. */
  public static String restore(String url) {
    String ours =
        FACTORY + "=" + Pattern.quote(MARIADB_FACTORY) + "|" + TLS_PLUGIN + "=" + OUR_TLS_PLUGIN;
    String rest = url.replaceAll("(?<=[?&])(" + ours + ")(&|$)", "").replace(USERS, "");
    return rest.equals(url) ? url : rest.replaceFirst("[?&]$", "");
  }

  /** What the user had set for an option that is now ours. */
  static @Nullable String users(String option, Function<String, @Nullable String> options) {
    return options.apply(USERS + option);
  }

  static Tap newTap(Function<String, @Nullable String> options) throws IOException {
    String threshold = options.apply(THRESHOLD);
    return new Tap(
        threshold == null
            ? DEFAULT_THRESHOLD
            : Math.max(LOWEST_THRESHOLD, Integer.parseInt(threshold)));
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
