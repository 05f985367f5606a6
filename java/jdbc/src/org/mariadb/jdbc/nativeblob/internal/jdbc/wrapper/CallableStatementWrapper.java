package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall.typed;
import static org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall.untyped;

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
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect.Cell;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.LobParameter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Place;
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
    if (type == NativeClob.class
        && owner.values.driver().has(Trait.HAS_LOSSY_READERS)
        && callable.getParameterMetaData().getParameterType(index) == Types.CLOB) {
      return type.cast(owner.values.copyClob(callable.getClob(index), SHARED));
    }
    return isServedByUs(type)
        ? type.cast(
            lob(type, cell(index), () -> callable.getBlob(index), () -> callable.getClob(index)))
        : super.getObject(index, type);
  }

  @Override
  public <T> @Nullable T getObject(String name, Class<T> type) throws SQLException {
    return isServedByUs(type)
        ? type.cast(
            lob(type, cell(name), () -> callable.getBlob(name), () -> callable.getClob(name)))
        : super.getObject(name, type);
  }

  @Override
  public void setBlob(String name, @Nullable Blob value) throws SQLException {
    set(name, value, typed(Types.BLOB, it -> callable.setBlob(name, (Blob) it)));
  }

  @Override
  public void setClob(String name, @Nullable Clob value) throws SQLException {
    set(name, value, typed(Types.CLOB, it -> callable.setClob(name, (Clob) it)));
  }

  @Override
  public void setNClob(String name, @Nullable NClob value) throws SQLException {
    set(name, value, typed(Types.NCLOB, it -> callable.setNClob(name, (NClob) it)));
  }

  @Override
  public void setObject(String name, @Nullable Object value) throws SQLException {
    set(name, value, untyped(it -> callable.setObject(name, it)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type) throws SQLException {
    set(name, value, typed(type, it -> callable.setObject(name, it, type)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, int type, int scale)
      throws SQLException {
    set(name, value, typed(type, scale, it -> callable.setObject(name, it, type, scale)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type) throws SQLException {
    set(name, value, typed(type, it -> callable.setObject(name, it, type)));
  }

  @Override
  public void setObject(String name, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    set(name, value, typed(type, scale, it -> callable.setObject(name, it, type, scale)));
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
    return owner.wrapValue(serve(cell(index), type, getter), type, SHARED);
  }

  @Override
  <T extends @Nullable Object> T get(String name, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return owner.wrapValue(serve(cell(name), type, getter), type, SHARED);
  }

  private Cell cell(int index) {
    return form ->
        form == String.class
            ? callable.getString(index)
            : form == Reader.class
                ? callable.getCharacterStream(index)
                : bytesAs(form, callable.getBytes(index));
  }

  private Cell cell(String name) {
    return form ->
        form == String.class
            ? callable.getString(name)
            : form == Reader.class
                ? callable.getCharacterStream(name)
                : bytesAs(form, callable.getBytes(name));
  }

  /** JDBC has no stream of an OUT parameter. */
  private static @Nullable Object bytesAs(Class<?> form, byte @Nullable [] bytes) {
    return form == byte[].class || bytes == null ? bytes : new ByteArrayInputStream(bytes);
  }

  /** Serves an OUT parameter as a result serves a column. */
  private <T extends @Nullable Object> T serve(
      Cell cell, @Nullable Class<?> type, DriverCall<T> getter) throws SQLException {
    return direct == null
        ? getter.run()
        : direct.standIns.serve(direct.downloads, type, getter, cell);
  }

  private <T> @Nullable T read(Cell cell, Class<T> form) throws SQLException {
    DriverCall<@Nullable Object> getter = () -> cell.as(form);
    return form.cast(serve(cell, form, getter));
  }

  private static boolean isServedByUs(Class<?> type) {
    return type == Blob.class || type == NativeBlob.class || type == NativeClob.class;
  }

  private @Nullable Object lob(
      Class<?> type, Cell cell, DriverCall<@Nullable Blob> blob, DriverCall<@Nullable Clob> clob)
      throws SQLException {
    if (type == Blob.class) {
      return owner.values.replace(serve(cell, Blob.class, blob), SHARED);
    }
    if (type == NativeBlob.class) {
      return Features.getByFirstSupported(
          () -> owner.values.copy(serve(cell, Blob.class, blob), SHARED),
          () -> owner.values.copyBytes(read(cell, byte[].class)));
    }
    return owner.values.readText(
        () -> read(cell, Reader.class),
        () -> serve(cell, Clob.class, clob),
        () -> read(cell, String.class),
        SHARED);
  }

  private void set(String name, @Nullable Object value, SetterCall call) throws SQLException {
    Object loaded = owner.values.loadIfLazy(value);
    if (loaded != null && LobParameter.isOurs(loaded)) {
      Place place = Place.of(callable, name);
      table().put(name, LobParameter.of(place, loaded, call, owner.values.driver(), null));
    } else {
      call.setter.set(value);
      overwritten(name);
    }
  }
}
