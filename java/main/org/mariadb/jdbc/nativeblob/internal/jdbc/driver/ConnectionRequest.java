package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.SQLException;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@code jdbc:nativeblob:} URL and its properties, split into ours and the real driver's. */
public final class ConnectionRequest {
  public static final String URL_PREFIX = "jdbc:nativeblob:";

  /** Drivers write their options either as {@code ?a=1&b=2} or as {@code ;a=1;b=2}. */
  private static final Pattern OUR_OPTION =
      Pattern.compile("([?&;])(" + Pattern.quote(Option.PREFIX) + "[\\w.-]*)=?([^?&;]*)");

  private static final Pattern SCHEME = Pattern.compile("jdbc:[\\w-]+:");

  public final String driverUrl;
  public final Properties driverProperties;
  public final Set<Option> options;

  public ConnectionRequest(String url, @Nullable Properties given) throws SQLException {
    Properties properties = given == null ? new Properties() : Option.flatten(given);
    String rest = url.substring(URL_PREFIX.length());
    driverUrl = moveOptions(rest.startsWith("jdbc:") ? rest : "jdbc:" + rest, properties);
    options = Option.parse(properties);
    properties.keySet().removeIf(Option::isOurs);
    driverProperties = properties;
  }

  /** Returns the start of the driver's URL, such as {@code jdbc:mariadb:}; it holds no secret. */
  public @Nullable String scheme() {
    Matcher scheme = SCHEME.matcher(driverUrl);
    return scheme.lookingAt() ? scheme.group() : null;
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
