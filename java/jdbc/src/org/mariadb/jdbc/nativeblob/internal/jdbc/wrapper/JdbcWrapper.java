package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.SQLException;
import java.sql.Wrapper;

/** What all wrappers share: the way to the driver's own object, and its description. */
public abstract class JdbcWrapper implements Wrapper {
  private final Wrapper wrapped;

  JdbcWrapper(Wrapper wrapped) {
    this.wrapped = wrapped;
  }

  @Override
  public final <T> T unwrap(Class<T> type) throws SQLException {
    return unwrap(type, this, wrapped);
  }

  public static <T> T unwrap(Class<T> type, Wrapper wrapper, Wrapper wrapped) throws SQLException {
    if (isInstance(type, wrapper)) {
      return type.cast(wrapper);
    }
    return isInstance(type, wrapped) ? type.cast(wrapped) : wrapped.unwrap(type);
  }

  @Override
  public final boolean isWrapperFor(Class<?> type) throws SQLException {
    return isWrapperFor(type, this, wrapped);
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
