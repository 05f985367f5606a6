package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.StandIn;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectProfile;

/**
 * Points a driver's options at our socket classes. What the user had set there moves to options
 * under other names, which the driver hands to those classes.
 */
public final class SocketOptions {
  /** For tests: from this length, each value is diverted and each parameter is sent by us. */
  private static final String THRESHOLD = "nativeblobThreshold";

  static final String FACTORY = DirectProfile.FACTORY;
  static final String TLS_PLUGIN = "tlsSocketType";
  static final String OUR_TLS_PLUGIN = "nativeblob";

  private static final String USERS = "nativeblobBeneath";
  private static final int DEFAULT_THRESHOLD = 8 * 1024;

  /** Below this, the driver's copy of a parameter does not matter. */
  private static final int LARGE_PARAMETER = 64 * 1024;

  private static final long MAX_ALLOWANCE = 4 << 20;

  private SocketOptions() {}

  /** Returns the URL to connect with, and changes {@code properties}. */
  static String install(DirectProfile driver, String url, Properties properties) {
    String rest = url;
    for (Map.Entry<String, String> ours : driver.socketOptions().entrySet()) {
      String option = ours.getKey();
      for (String name : properties.stringPropertyNames()) {
        if (name.equalsIgnoreCase(option)) {
          properties.put(USERS + option, properties.remove(name));
        }
      }
      properties.setProperty(option, ours.getValue());
      rest = rest.replaceAll("(?i)(?<=[?&])" + option + "=", USERS + option + "=");
    }
    return rest;
  }

  /** Returns the factory that {@link #install} has displaced, for messages, or an empty name. */
  static String usersFactory(String url, Properties properties) {
    Matcher inUrl = Pattern.compile(USERS + FACTORY + "=([^&]*)").matcher(url);
    return inUrl.find() ? inUrl.group(1) : properties.getProperty(USERS + FACTORY, "");
  }

  /** Undoes all that in the URL that a driver reports. */
  public static String restore(String url) {
    String factories = Pattern.quote(SocketOptions.class.getPackageName()) + "\\.\\w+";
    String ours = FACTORY + "=" + factories + "|" + TLS_PLUGIN + "=" + OUR_TLS_PLUGIN;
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
    if (threshold == null) {
      return new Tap(DEFAULT_THRESHOLD, allowance, LARGE_PARAMETER, pipelines);
    }
    int lowered = Math.max(StandIn.HEAD + 1, Integer.parseInt(threshold));
    return new Tap(lowered, 0, lowered, pipelines);
  }
}
