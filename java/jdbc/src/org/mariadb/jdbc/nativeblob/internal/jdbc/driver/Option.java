package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.ArrayList;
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
  LOAD_LAZILY("load", "lazy"),
  LOAD_DIRECTLY("load", "direct"),
  FREE_WITH_TRANSACTION("lifetime", "transaction"),
  COPY_ALWAYS("copy", "always"),
  SEND_BY_DRIVER("send", "driver");

  static final String PREFIX = "nativeblob.";

  /** Each one's name, default and description. */
  private static final String[][] SETTINGS = {
    {"load", "eager", "Copy a value at once, at its first search or write, or from the socket"},
    {"lifetime", "independent", "Whether commit, rollback and close free blobs"},
    {"copy", "safe", "Whether to copy blobs that may write to the database"},
    {"send", "direct", "Whether load=direct or the driver sends large parameters"}
  };

  private final String key;
  private final String value;

  Option(String setting, String value) {
    this.key = PREFIX + setting;
    this.value = value;
  }

  /** Reads the properties that start with {@link #PREFIX}, and ignores the others. */
  public static Set<Option> parse(Properties properties) throws SQLException {
    Set<Option> chosen = EnumSet.noneOf(Option.class);
    for (Map.Entry<Object, Object> entry : flatten(properties).entrySet()) {
      if (isOurs(entry.getKey())) {
        String key = entry.getKey().toString();
        String given = entry.getValue().toString();
        requireValid(key, given);
        of(key).filter(it -> it.value.equalsIgnoreCase(given)).forEach(chosen::add);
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
    List<DriverPropertyInfo> all = new ArrayList<>();
    for (String[] setting : SETTINGS) {
      DriverPropertyInfo info = new DriverPropertyInfo(PREFIX + setting[0], setting[1]);
      info.description = setting[2];
      Stream<String> others = of(info.name).map(it -> it.value);
      info.choices = Stream.concat(Stream.of(info.value), others).toArray(String[]::new);
      of(info.name).filter(chosen::contains).forEach(it -> info.value = it.value);
      all.add(info);
    }
    return all;
  }

  private static Stream<Option> of(String key) {
    return Arrays.stream(values()).filter(it -> it.key.equals(key));
  }

  private static void requireValid(String key, String given) throws SQLException {
    List<DriverPropertyInfo> known = describe(Set.of());
    for (DriverPropertyInfo setting : known) {
      if (setting.name.equals(key)) {
        if (Arrays.stream(setting.choices).anyMatch(given::equalsIgnoreCase)) {
          return;
        }
        // Not quoted: after a mistyped separator, the rest of the URL is in it, password and all.
        throw invalid(key + " must be " + String.join(" or ", setting.choices));
      }
    }
    String names = known.stream().map(it -> it.name).collect(Collectors.joining(", "));
    throw invalid("Unknown option " + key + "; the options are " + names);
  }

  private static SQLException invalid(String message) {
    return new SQLNonTransientException(message, SqlStates.INVALID_OPTION);
  }
}
