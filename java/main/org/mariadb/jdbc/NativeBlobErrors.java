package org.mariadb.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** Makes the exceptions, and converts them for methods that cannot throw {@link SQLException}. */
@NullMarked
final class NativeBlobErrors {
  static final String NULL_ARGUMENT = "22004";
  static final String SOURCE_TOO_SHORT = "22026";
  static final String SOURCE_FAILED = "58030";
  static final String CANNOT_START = "58000";

  private static final String FREED = "0F001";
  private static final String BAD_ARGUMENT_CLASS = "22";
  private static final int STATE_LENGTH = 5;

  private NativeBlobErrors() {}

  static SQLException of(String state, String message, @Nullable Throwable cause) {
    return state.startsWith(BAD_ARGUMENT_CLASS)
        ? new SQLDataException(message, state, cause)
        : new SQLException(message, state, cause);
  }

  /** Called by native code, with an SQLState and then the message, in UTF-8. Never returns. */
  static boolean raise(byte[] report) throws SQLException {
    String text = new String(report, UTF_8);
    throw of(text.substring(0, STATE_LENGTH), text.substring(STATE_LENGTH), null);
  }

  static void requireNonNull(@Nullable Object argument, String name) throws SQLException {
    if (argument == null) {
      throw of(NULL_ARGUMENT, "The " + name + " must not be null", null);
    }
  }

  static IOException forStream(SQLException e) {
    return new IOException(e.getMessage(), e);
  }

  static RuntimeException unchecked(SQLException e) {
    return e instanceof SQLDataException
        ? new IllegalArgumentException(e.getMessage(), e)
        : new IllegalStateException(e.getMessage(), e);
  }

  static boolean isFreed(SQLException e) {
    return FREED.equals(e.getSQLState());
  }

  static void rethrowUnlessFreed(SQLException e) {
    if (!isFreed(e)) {
      throw unchecked(e);
    }
  }
}
