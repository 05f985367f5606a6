package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Wrapper;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** What this layer's wrappers share: a way to the driver's own object that shows no stand-in. */
public abstract class DirectWrapper implements Wrapper {
  private final Wrapper wrapped;

  DirectWrapper(Wrapper wrapped) {
    this.wrapped = wrapped;
  }

  /** Whether the driver's object may give a stand-in, now or later. */
  boolean hidesStandIns() throws SQLException {
    return false;
  }

  /** Notes that the application has the driver's object. */
  void exposed() throws SQLException {}

  @Override
  public final <T> T unwrap(Class<T> type) throws SQLException {
    if (type != null && type.isInstance(this)) {
      return type.cast(this);
    }
    T unwrapped =
        type != null && type.isInstance(wrapped) ? type.cast(wrapped) : wrapped.unwrap(type);
    if (hidesStandIns()) {
      throw new SQLFeatureNotSupportedException(
          "Under nativeblob.load=direct, the driver's own object has stand-ins in place of large"
              + " values. Unwrap the statement before you execute it or add to its batch; its values then stay on the"
              + " heap",
          SqlStates.NOT_SUPPORTED);
    }
    exposed();
    return unwrapped;
  }

  @Override
  public final boolean isWrapperFor(Class<?> type) throws SQLException {
    if (type != null && type.isInstance(this)) {
      return true;
    }
    return ((type != null && type.isInstance(wrapped)) || wrapped.isWrapperFor(type))
        && !hidesStandIns();
  }

  @Override
  public final String toString() {
    return wrapped.toString();
  }
}
