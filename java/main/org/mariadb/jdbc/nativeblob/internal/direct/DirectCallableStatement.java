package org.mariadb.jdbc.nativeblob.internal.direct;

import java.sql.CallableStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.wire.DriverCall;

/** Serves OUT parameters as a result serves its columns. */
public final class DirectCallableStatement extends ForwardingCallableStatement {
  DirectCallableStatement(DirectConnection owner, CallableStatement callable) {
    super(owner, callable);
  }

  @Override
  <T extends @Nullable Object> T get(int index, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return standIns.serve(
        execution, type, getter, () -> callable.getBytes(index), () -> callable.getString(index));
  }

  @Override
  <T extends @Nullable Object> T get(String name, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return standIns.serve(
        execution, type, getter, () -> callable.getBytes(name), () -> callable.getString(name));
  }
}
