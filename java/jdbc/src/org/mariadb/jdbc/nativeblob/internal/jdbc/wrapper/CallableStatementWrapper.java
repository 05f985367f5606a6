package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Payload;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Request;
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
  public @Nullable Blob getBlob(int index) throws SQLException {
    return owner.values.replace(callable.getBlob(index), SHARED);
  }

  @Override
  public @Nullable Blob getBlob(String name) throws SQLException {
    return owner.values.replace(callable.getBlob(name), SHARED);
  }

  @Override
  public @Nullable Clob getClob(int index) throws SQLException {
    return owner.values.adoptIfClob(callable.getClob(index), SHARED);
  }

  @Override
  public @Nullable Clob getClob(String name) throws SQLException {
    return owner.values.adoptIfClob(callable.getClob(name), SHARED);
  }

  @Override
  public @Nullable NClob getNClob(int index) throws SQLException {
    return owner.values.adoptIfClob(callable.getNClob(index), SHARED);
  }

  @Override
  public @Nullable NClob getNClob(String name) throws SQLException {
    return owner.values.adoptIfClob(callable.getNClob(name), SHARED);
  }

  @Override
  public @Nullable Object getObject(int index) throws SQLException {
    return owner.wrapValue(callable.getObject(index), SHARED);
  }

  @Override
  public @Nullable Object getObject(int index, Map<String, Class<?>> types) throws SQLException {
    return owner.wrapValue(callable.getObject(index, types), SHARED);
  }

  @Override
  public <T> @Nullable T getObject(int index, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(index));
    }
    if (type == NativeBlob.class) {
      return type.cast(nativeBlob(() -> callable.getBlob(index), () -> callable.getBytes(index)));
    }
    if (type == NativeClob.class) {
      return type.cast(nativeClob(index));
    }
    return owner.wrapValue(callable.getObject(index, type), type, SHARED);
  }

  @Override
  public @Nullable Object getObject(String name) throws SQLException {
    return owner.wrapValue(callable.getObject(name), SHARED);
  }

  @Override
  public @Nullable Object getObject(String name, Map<String, Class<?>> types) throws SQLException {
    return owner.wrapValue(callable.getObject(name, types), SHARED);
  }

  @Override
  public <T> @Nullable T getObject(String name, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(name));
    }
    if (type == NativeBlob.class) {
      return type.cast(nativeBlob(() -> callable.getBlob(name), () -> callable.getBytes(name)));
    }
    if (type == NativeClob.class) {
      return type.cast(
          owner.values.readText(
              () -> callable.getCharacterStream(name),
              () -> callable.getClob(name),
              () -> callable.getString(name),
              SHARED));
    }
    return owner.wrapValue(callable.getObject(name, type), type, SHARED);
  }

  @Override
  public void setBlob(String name, @Nullable Blob value) throws SQLException {
    set(name, value, Types.BLOB, it -> callable.setBlob(name, (Blob) it));
  }

  @Override
  public void setClob(String name, @Nullable Clob value) throws SQLException {
    set(name, value, Types.CLOB, it -> callable.setClob(name, (Clob) it));
  }

  @Override
  public void setNClob(String name, @Nullable NClob value) throws SQLException {
    set(name, value, Types.NCLOB, it -> callable.setNClob(name, (NClob) it));
  }

  @Override
  public void setObject(String name, @Nullable Object value) throws SQLException {
    set(name, value, Request.ANY_TYPE, it -> callable.setObject(name, it));
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type) throws SQLException {
    set(name, value, type, it -> callable.setObject(name, it, type));
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type, int scale)
      throws SQLException {
    set(
        name,
        value,
        type,
        Request.withLength(scale, it -> callable.setObject(name, it, type, scale)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type) throws SQLException {
    set(name, value, Request.typeCode(type), it -> callable.setObject(name, it, type));
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    set(
        name,
        value,
        Request.typeCode(type),
        Request.withLength(scale, it -> callable.setObject(name, it, type, scale)));
  }

  @Override
  void overwritten(String name) {
    forgetName(name);
  }

  private @Nullable NativeBlob nativeBlob(
      DriverCall<@Nullable Blob> blob, DriverCall<byte @Nullable []> bytes) throws SQLException {
    return Features.getByFirstSupported(
        () -> owner.values.copy(blob.run(), SHARED), () -> owner.values.copyBytes(bytes.run()));
  }

  private @Nullable NativeClob nativeClob(int index) throws SQLException {
    if (owner.values.driver().hasLossyReaders()
        && callable.getParameterMetaData().getParameterType(index) == Types.CLOB) {
      return owner.values.copyClob(callable.getClob(index), SHARED);
    }
    return owner.values.readText(
        () -> callable.getCharacterStream(index),
        () -> callable.getClob(index),
        () -> callable.getString(index),
        SHARED);
  }

  private void set(String name, @Nullable Object value, int sqlType, Request request)
      throws SQLException {
    Object ours = owner.values.ours(value);
    if (ours == null) {
      request.passOn(value);
      overwritten(name);
    } else {
      bind(Payload.parameter(callable, name, ours), sqlType, request);
    }
  }
}
