package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** The wrapper's settings. Each constant stands for a value that is not the default. */
public enum Option {
  LOAD_LAZILY(Setting.LOAD, "lazy"),
  LOAD_DIRECTLY(Setting.LOAD, "direct"),
  FREE_WITH_TRANSACTION(Setting.LIFETIME, "transaction"),
  COPY_ALWAYS(Setting.COPY, "always"),
  SEND_BY_DRIVER(Setting.SEND, "driver");

  static final String PREFIX = "nativeblob.";

  private final Setting setting;
  private final String value;

  Option(Setting setting, String value) {
    this.setting = setting;
    this.value = value;
  }

  /** Reads the properties that start with {@link #PREFIX}, and ignores the others. */
  public static Set<Option> parse(Properties properties) throws SQLException {
    Set<Option> chosen = EnumSet.noneOf(Option.class);
    for (Map.Entry<Object, Object> entry : flatten(properties).entrySet()) {
      if (isOurs(entry.getKey())) {
        Setting.withKey(entry.getKey().toString()).choose(entry.getValue().toString(), chosen);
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

  /** Describes every setting, with the value that it has in {@code chosen}. */
  public static List<DriverPropertyInfo> describe(Set<Option> chosen) {
    return Arrays.stream(Setting.values())
        .map(it -> it.describe(chosen))
        .collect(Collectors.toList());
  }

  private static SQLException invalid(String message) {
    return new SQLNonTransientException(message, SqlStates.INVALID_OPTION);
  }

  private enum Setting {
    LOAD("load", "eager", "Copy a value at once, at its first search or write, or from the socket"),
    LIFETIME("lifetime", "independent", "Whether commit, rollback and close free blobs"),
    COPY("copy", "safe", "Whether to copy blobs that may write to the database"),
    SEND(
        "send",
        "direct",
        "Whether load=direct also sends large parameters, or leaves them to the driver");

    private final String key;
    private final String defaultValue;
    private final String description;

    Setting(String name, String defaultValue, String description) {
      this.key = PREFIX + name;
      this.defaultValue = defaultValue;
      this.description = description;
    }

    static Setting withKey(String key) throws SQLException {
      for (Setting setting : values()) {
        if (setting.key.equals(key)) {
          return setting;
        }
      }
      String known = Arrays.stream(values()).map(it -> it.key).collect(Collectors.joining(", "));
      throw invalid("Unknown option " + key + "; the options are " + known);
    }

    void choose(String given, Set<Option> chosen) throws SQLException {
      if (Arrays.stream(choices()).noneMatch(given::equalsIgnoreCase)) {
        // Not quoted: after a mistyped separator, the rest of the URL is in it, password and all.
        throw invalid(key + " must be " + String.join(" or ", choices()));
      }
      options().filter(it -> it.value.equalsIgnoreCase(given)).forEach(chosen::add);
    }

    DriverPropertyInfo describe(Set<Option> chosen) {
      String value =
          options().filter(chosen::contains).map(it -> it.value).findAny().orElse(defaultValue);
      DriverPropertyInfo info = new DriverPropertyInfo(key, value);
      info.description = description;
      info.choices = choices();
      return info;
    }

    private String[] choices() {
      return Stream.concat(Stream.of(defaultValue), options().map(it -> it.value))
          .toArray(String[]::new);
    }

    private Stream<Option> options() {
      return Arrays.stream(Option.values()).filter(it -> it.setting == this);
    }
  }
}
