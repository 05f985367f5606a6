package org.mariadb.jdbc.nativeblob;

import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;

/** The wrapper's settings. Each constant stands for the value that is not the default. */
enum Option {
  LOAD_LAZILY("load", "eager", "lazy", "Copy a value at once, or at its first search or write"),
  FREE_WITH_TRANSACTION(
      "lifetime", "independent", "transaction", "Whether commit, rollback and close free blobs"),
  COPY_ALWAYS("copy", "safe", "always", "Whether to copy blobs that may write to the database");

  static final String PREFIX = "nativeblob.";

  private final String key;
  private final String defaultValue;
  private final String value;
  private final String description;

  Option(String name, String defaultValue, String value, String description) {
    this.key = PREFIX + name;
    this.defaultValue = defaultValue;
    this.value = value;
    this.description = description;
  }

  /** Reads the properties that start with {@link #PREFIX}, and ignores the others. */
  static Set<Option> parse(Properties properties) throws SQLException {
    Set<Option> chosen = EnumSet.noneOf(Option.class);
    for (Map.Entry<Object, Object> entry : flatten(properties).entrySet()) {
      if (isOurs(entry.getKey())) {
        Option option = withKey(entry.getKey().toString());
        if (option.isChosenBy(entry.getValue().toString())) {
          chosen.add(option);
        }
      }
    }
    return chosen;
  }

  static boolean isOurs(Object key) {
    return key.toString().startsWith(PREFIX);
  }

  /** Returns a copy that holds the defaults too, and the values that are not strings. */
  static Properties flatten(Properties properties) {
    Properties flat = new Properties();
    properties.stringPropertyNames().forEach(key -> flat.put(key, properties.getProperty(key)));
    flat.putAll(properties);
    return flat;
  }

  DriverPropertyInfo describe(Set<Option> chosen) {
    DriverPropertyInfo info =
        new DriverPropertyInfo(key, chosen.contains(this) ? value : defaultValue);
    info.description = description;
    info.choices = new String[] {defaultValue, value};
    return info;
  }

  private static Option withKey(String key) throws SQLException {
    for (Option option : values()) {
      if (option.key.equals(key)) {
        return option;
      }
    }
    String known = Arrays.stream(values()).map(o -> o.key).collect(Collectors.joining(", "));
    throw invalid("Unknown option " + key + "; the options are " + known);
  }

  private boolean isChosenBy(String given) throws SQLException {
    if (!given.equalsIgnoreCase(value) && !given.equalsIgnoreCase(defaultValue)) {
      // Not quoted: after a mistyped separator, the rest of the URL is in it, password and all.
      throw invalid(key + " must be " + defaultValue + " or " + value);
    }
    return given.equalsIgnoreCase(value);
  }

  private static SQLException invalid(String message) {
    return new SQLNonTransientException(message, SqlStates.INVALID_OPTION);
  }
}
