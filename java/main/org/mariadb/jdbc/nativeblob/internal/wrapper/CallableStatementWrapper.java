package org.mariadb.jdbc.nativeblob.internal.wrapper;

import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.binding.BlobSlot;
import org.mariadb.jdbc.nativeblob.internal.binding.BoundBlob;

/** Adds named parameters and OUT parameters to what a prepared statement does with blobs. */
public final class CallableStatementWrapper extends ForwardingCallableStatement
    implements CallableStatement {
  /** A driver may keep one blob for an OUT parameter and return it from every call. */
  private static final boolean SHARED = true;

  CallableStatementWrapper(ConnectionWrapper owner, CallableStatement callable) {
    super(owner, callable);
  }

  @Override
  public @Nullable Blob getBlob(int index) throws SQLException {
    return owner.blobs.replace(callable.getBlob(index), SHARED);
  }

  @Override
  public @Nullable Blob getBlob(String name) throws SQLException {
    return owner.blobs.replace(callable.getBlob(name), SHARED);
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
      return type.cast(owner.blobs.copy(callable.getBlob(index), SHARED));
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
      return type.cast(owner.blobs.copy(callable.getBlob(name), SHARED));
    }
    return owner.wrapValue(callable.getObject(name, type), type, SHARED);
  }

  @Override
  public void setBlob(String name, @Nullable Blob value) throws SQLException {
    if (!bindIfOurs(name, value, Types.BLOB)) {
      super.setBlob(name, value);
    }
  }

  @Override
  public void setObject(String name, @Nullable Object value) throws SQLException {
    if (!bindIfOurs(name, value, Types.BLOB)) {
      super.setObject(name, value);
    }
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type) throws SQLException {
    if (!bindIfOurs(name, value, type)) {
      super.setObject(name, value, type);
    }
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type, int scale)
      throws SQLException {
    if (!bindIfOurs(name, value, type)) {
      super.setObject(name, value, type, scale);
    }
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type) throws SQLException {
    if (!bindIfOurs(name, value, BoundBlob.typeCode(type))) {
      super.setObject(name, value, type);
    }
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    if (!bindIfOurs(name, value, BoundBlob.typeCode(type))) {
      super.setObject(name, value, type, scale);
    }
  }

  @Override
  void overwritten(String name) {
    forgetName(name);
  }

  private boolean bindIfOurs(String name, @Nullable Object value, int sqlType) throws SQLException {
    NativeBlob ours = owner.blobs.ours(value);
    if (ours == null) {
      return false;
    }
    bind(BlobSlot.namedParameter(callable, name), ours, sqlType);
    return true;
  }
}
