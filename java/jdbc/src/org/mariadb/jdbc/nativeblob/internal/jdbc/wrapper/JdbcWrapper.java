package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Wrapper;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** What all wrappers share: the way to the driver's own object, and its description. */
public abstract class JdbcWrapper implements Wrapper {
  private final Wrapper wrapped;

  JdbcWrapper(Wrapper wrapped) {
    this.wrapped = wrapped;
  }

  /** Whether the driver's object may give a stand-in or hold a token, now or later. */
  boolean hidesStandIns() throws SQLException {
    return false;
  }

  /** Notes that the application has the driver's object. */
  void exposed() throws SQLException {}

  @Override
  public final <T> T unwrap(Class<T> type) throws SQLException {
    T unwrapped = unwrap(type, this, wrapped);
    if (!isInstance(type, this)) {
      if (hidesStandIns()) {
        throw new SQLFeatureNotSupportedException(
            "Under nativeblob.load=direct, the driver's own object has stand-ins in place of large"
                + " values. Unwrap the statement before you execute it or add to its batch; its values then stay on the heap",
            SqlStates.NOT_SUPPORTED);
      }
      exposed();
    }
    return unwrapped;
  }

  public static <T> T unwrap(Class<T> type, Wrapper wrapper, Wrapper wrapped) throws SQLException {
    if (isInstance(type, wrapper)) {
      return type.cast(wrapper);
    }
    return isInstance(type, wrapped) ? type.cast(wrapped) : wrapped.unwrap(type);
  }

  @Override
  public final boolean isWrapperFor(Class<?> type) throws SQLException {
    return isWrapperFor(type, this, wrapped) && (isInstance(type, this) || !hidesStandIns());
  }

  public static boolean isWrapperFor(Class<?> type, Wrapper wrapper, Wrapper wrapped)
      throws SQLException {
    return isInstance(type, wrapper) || isInstance(type, wrapped) || wrapped.isWrapperFor(type);
  }

  /** Applications log prepared statements, because drivers show the SQL there. */
  @Override
  public final String toString() {
    return wrapped.toString();
  }

  /** A null type is left for the driver to answer in its own way. */
  private static boolean isInstance(Class<?> type, Object candidate) {
    return type != null && type.isInstance(candidate);
  }
}
