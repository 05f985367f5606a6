package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.io.ByteArrayInputStream;
import java.io.Reader;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.OurValues;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** Adds named parameters and OUT parameters to what a prepared statement does with our values. */
public final class CallableStatementWrapper extends ForwardingCallableStatement
    implements CallableStatement {
  /** A driver may keep one LOB for an OUT parameter and return it from every call. */
  private static final boolean SHARED = true;

  CallableStatementWrapper(ConnectionWrapper owner, CallableStatement callable) {
    super(owner, callable);
  }

  @Override
  public <T> @Nullable T getObject(int index, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(index));
    }
    if (type == NativeBlob.class) {
      return type.cast(
          nativeBlob(
              () -> serve(index, Blob.class, () -> callable.getBlob(index)),
              () -> getBytes(index)));
    }
    if (type == NativeClob.class) {
      return type.cast(nativeClob(index));
    }
    return super.getObject(index, type);
  }

  @Override
  public <T> @Nullable T getObject(String name, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(name));
    }
    if (type == NativeBlob.class) {
      return type.cast(
          nativeBlob(
              () -> serve(name, Blob.class, () -> callable.getBlob(name)), () -> getBytes(name)));
    }
    if (type == NativeClob.class) {
      return type.cast(
          owner.values.readText(
              () -> getCharacterStream(name),
              () -> serve(name, Clob.class, () -> callable.getClob(name)),
              () -> getString(name),
              SHARED));
    }
    return super.getObject(name, type);
  }

  @Override
  public void setBlob(String name, @Nullable Blob value) throws SQLException {
    set(name, value, SetterCall.of(Types.BLOB, it -> callable.setBlob(name, (Blob) it)));
  }

  @Override
  public void setClob(String name, @Nullable Clob value) throws SQLException {
    set(name, value, SetterCall.of(Types.CLOB, it -> callable.setClob(name, (Clob) it)));
  }

  @Override
  public void setNClob(String name, @Nullable NClob value) throws SQLException {
    set(name, value, SetterCall.of(Types.NCLOB, it -> callable.setNClob(name, (NClob) it)));
  }

  @Override
  public void setObject(String name, @Nullable Object value) throws SQLException {
    set(name, value, SetterCall.of(SetterCall.ANY_TYPE, it -> callable.setObject(name, it)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type) throws SQLException {
    set(name, value, SetterCall.of(type, it -> callable.setObject(name, it, type)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type, int scale)
      throws SQLException {
    set(
        name,
        value,
        SetterCall.withLength(type, scale, it -> callable.setObject(name, it, type, scale)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type) throws SQLException {
    set(
        name,
        value,
        SetterCall.of(SetterCall.typeCode(type), it -> callable.setObject(name, it, type)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    set(
        name,
        value,
        SetterCall.withLength(
            SetterCall.typeCode(type), scale, it -> callable.setObject(name, it, type, scale)));
  }

  @Override
  void overwritten(String name) {
    if (table != null) {
      table.forget(name);
    }
  }

  @Override
  boolean mayHaveStandIns() {
    return direct != null && direct.standIns.exist();
  }

  @Override
  <T extends @Nullable Object> T get(int index, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return owner.wrapValue(serve(index, type, getter), type, SHARED);
  }

  @Override
  <T extends @Nullable Object> T get(String name, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return owner.wrapValue(serve(name, type, getter), type, SHARED);
  }

  private <T extends @Nullable Object> T serve(
      int index, @Nullable Class<?> type, DriverCall<T> getter) throws SQLException {
    return serve(
        type,
        getter,
        () -> callable.getBytes(index),
        () -> callable.getString(index),
        () -> callable.getCharacterStream(index));
  }

  private <T extends @Nullable Object> T serve(
      String name, @Nullable Class<?> type, DriverCall<T> getter) throws SQLException {
    return serve(
        type,
        getter,
        () -> callable.getBytes(name),
        () -> callable.getString(name),
        () -> callable.getCharacterStream(name));
  }

  /** Serves an OUT parameter as a result serves a column. JDBC has no stream of one. */
  private <T extends @Nullable Object> T serve(
      @Nullable Class<?> type,
      DriverCall<T> getter,
      DriverCall<byte @Nullable []> bytes,
      DriverCall<@Nullable String> string,
      DriverCall<@Nullable Reader> reader)
      throws SQLException {
    Dialect.Cell cell =
        form -> {
          if (form == String.class || form == Reader.class) {
            return form == String.class ? string.run() : reader.run();
          }
          byte[] value = bytes.run();
          return form == byte[].class || value == null ? value : new ByteArrayInputStream(value);
        };
    return direct == null
        ? getter.run()
        : direct.standIns.serve(direct.downloads, type, getter, cell);
  }

  private @Nullable NativeBlob nativeBlob(
      DriverCall<@Nullable Blob> blob, DriverCall<byte @Nullable []> bytes) throws SQLException {
    return Features.getByFirstSupported(
        () -> owner.values.copy(blob.run(), SHARED), () -> owner.values.copyBytes(bytes.run()));
  }

  private @Nullable NativeClob nativeClob(int index) throws SQLException {
    if (owner.values.driver().has(Trait.HAS_LOSSY_READERS)
        && callable.getParameterMetaData().getParameterType(index) == Types.CLOB) {
      return owner.values.copyClob(callable.getClob(index), SHARED);
    }
    return owner.values.readText(
        () -> getCharacterStream(index),
        () -> serve(index, Clob.class, () -> callable.getClob(index)),
        () -> getString(index),
        SHARED);
  }

  private void set(String name, @Nullable Object value, SetterCall call) throws SQLException {
    Object loaded = owner.values.loadIfLazy(value);
    if (loaded != null && OurValues.includes(loaded)) {
      table().put(name, OurValues.parameter(callable, name, loaded, call, owner.values.driver()));
    } else {
      call.setter.set(value);
      overwritten(name);
    }
  }
}
