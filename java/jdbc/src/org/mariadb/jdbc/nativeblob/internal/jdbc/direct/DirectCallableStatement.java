package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.io.ByteArrayInputStream;
import java.io.Reader;
import java.sql.CallableStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;

/** Serves OUT parameters as a result serves its columns. */
public final class DirectCallableStatement extends ForwardingCallableStatement {
  DirectCallableStatement(DirectConnection owner, CallableStatement callable) {
    super(owner, callable);
  }

  @Override
  <T extends @Nullable Object> T get(int index, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return standIns.serve(
        execution,
        type,
        getter,
        form ->
            read(
                form,
                () -> callable.getBytes(index),
                () -> callable.getString(index),
                () -> callable.getCharacterStream(index)));
  }

  @Override
  <T extends @Nullable Object> T get(String name, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return standIns.serve(
        execution,
        type,
        getter,
        form ->
            read(
                form,
                () -> callable.getBytes(name),
                () -> callable.getString(name),
                () -> callable.getCharacterStream(name)));
  }

  private static @Nullable Object read(
      Class<?> form,
      DriverCall<byte @Nullable []> bytes,
      DriverCall<@Nullable String> string,
      DriverCall<@Nullable Reader> reader)
      throws SQLException {
    if (form == String.class) {
      return string.run();
    }
    if (form == Reader.class) {
      return reader.run();
    }
    byte[] value = bytes.run(); // JDBC has no stream of an OUT parameter.
    return form == byte[].class || value == null ? value : new ByteArrayInputStream(value);
  }
}
