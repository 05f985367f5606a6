package org.mariadb.jdbc.nativeblob.internal.core.error;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Makes the exceptions, and converts them for methods that cannot throw {@link SQLException}. */
public final class Errors {
  private static final String BAD_ARGUMENT_CLASS = "22";
  private static final int STATE_LENGTH = 5;

  /** A call on a value. Making one may take heap, so reads do without. */
  public interface Call {
    long run() throws SQLException;
  }

  private Errors() {}

  public static SQLException of(String state, String message, @Nullable Throwable cause) {
    return state.startsWith(BAD_ARGUMENT_CLASS)
        ? new SQLDataException(message, state, cause)
        : new SQLException(message, state, cause);
  }

  /** Called by native code, with an SQLState and then the message, in UTF-8. Never returns. */
  public static boolean raise(byte[] report) throws SQLException {
    String text = new String(report, UTF_8);
    throw of(text.substring(0, STATE_LENGTH), text.substring(STATE_LENGTH), null);
  }

  public static void requireNonNull(@Nullable Object argument, String name) throws SQLException {
    if (argument == null) {
      throw of(SqlStates.NULL_ARGUMENT, "The " + name + " must not be null", null);
    }
  }

  /** The one form of every loading error: what is wrong, then what to do. */
  public static SQLException cannotLoad(String problem, String remedy, @Nullable Throwable cause) {
    String message = "Cannot load NativeBlob's native library: " + problem + ". To fix this, ";
    return of(SqlStates.CANNOT_START, message + remedy, cause);
  }

  /** For trouble that no caller can be told of. */
  public static System.Logger logger() {
    return System.getLogger("org.mariadb.jdbc.NativeBlob");
  }

  public static IOException forStream(SQLException e) {
    return new IOException(e.getMessage(), e);
  }

  public static long inStream(Call call) throws IOException {
    try {
      return call.run();
    } catch (SQLException e) {
      throw forStream(e);
    }
  }

  public static long inConstructor(Call call) {
    try {
      return call.run();
    } catch (SQLException e) {
      throw unchecked(e);
    }
  }

  public static RuntimeException unchecked(SQLException e) {
    return e instanceof SQLDataException
        ? new IllegalArgumentException(e.getMessage(), e)
        : new IllegalStateException(e.getMessage(), e);
  }

  public static boolean isFreed(SQLException e) {
    return SqlStates.FREED.equals(e.getSQLState());
  }

  public static void rethrowUnlessFreed(SQLException e) {
    if (!isFreed(e)) {
      throw unchecked(e);
    }
  }
}
