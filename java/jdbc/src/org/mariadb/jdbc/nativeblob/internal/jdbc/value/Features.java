package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;

/** Drivers differ in which getters and setters they have, and tell only when one is called. */
public final class Features {
  private static final String NOT_SUPPORTED_CLASS = "0A";

  private Features() {}

  /** Returns the result of the first getter that the driver has, or else fails as the last does. */
  @SafeVarargs
  public static <T> @Nullable T getByFirstSupported(DriverCall<@Nullable T>... getters)
      throws SQLException {
    for (int i = 0; ; i++) {
      try {
        return getters[i].run();
      } catch (SQLException | UnsupportedOperationException | AbstractMethodError e) {
        if (i == getters.length - 1 || !meansUnsupported(e)) {
          throw e;
        }
      }
    }
  }

  /** Calls {@code preferred}, or {@code otherwise} if the driver lacks that. */
  public static void setByFirstSupported(DriverCall.Action preferred, DriverCall.Action otherwise)
      throws SQLException {
    try {
      preferred.run();
    } catch (SQLException | UnsupportedOperationException | AbstractMethodError e) {
      if (!meansUnsupported(e)) {
        throw e;
      }
      otherwise.run();
    }
  }

  private static boolean meansUnsupported(Throwable e) {
    return !(e instanceof SQLException)
        || e instanceof SQLFeatureNotSupportedException
        || String.valueOf(((SQLException) e).getSQLState()).startsWith(NOT_SUPPORTED_CLASS);
  }
}
