package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.io.Closeable;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Setter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.OurValues;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Parameter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.ParameterTable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SpentStreams;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Uploader;

/** The half of a prepared statement's wrapper that says which setters' values go into its table. */
public abstract class SettingStatement extends ForwardingPreparedStatement {
  private static final long WHOLE = Uploader.WHOLE;

  /** Null until a value needs it, so that other statements pay only for a null check. */
  @Nullable ParameterTable table;

  /** The highest that has been set. */
  int lastIndex;

  SettingStatement(ConnectionWrapper owner, PreparedStatement prepared) {
    super(owner, prepared);
  }

  @Override
  public void setBlob(int index, @Nullable Blob value) throws SQLException {
    set(index, value, SetterCall.of(Types.BLOB, it -> prepared.setBlob(index, (Blob) it)));
  }

  @Override
  public void setClob(int index, @Nullable Clob value) throws SQLException {
    set(index, value, SetterCall.of(Types.CLOB, it -> prepared.setClob(index, (Clob) it)));
  }

  @Override
  public void setNClob(int index, @Nullable NClob value) throws SQLException {
    set(index, value, SetterCall.of(Types.NCLOB, it -> prepared.setNClob(index, (NClob) it)));
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    set(index, value, SetterCall.of(SetterCall.ANY_TYPE, it -> prepared.setObject(index, it)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type) throws SQLException {
    set(index, value, SetterCall.of(type, it -> prepared.setObject(index, it, type)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type, int scale)
      throws SQLException {
    set(
        index,
        value,
        SetterCall.withLength(type, scale, it -> prepared.setObject(index, it, type, scale)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    set(
        index,
        value,
        SetterCall.of(SetterCall.typeCode(type), it -> prepared.setObject(index, it, type)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    set(
        index,
        value,
        SetterCall.withLength(
            SetterCall.typeCode(type), scale, it -> prepared.setObject(index, it, type, scale)));
  }

  @Override
  public void setBytes(int index, byte @Nullable [] bytes) throws SQLException {
    setArray(index, bytes, it -> prepared.setBytes(index, it));
  }

  @Override
  public void setString(int index, @Nullable String text) throws SQLException {
    setText(index, text, false, it -> prepared.setString(index, it));
  }

  @Override
  public void setNString(int index, @Nullable String text) throws SQLException {
    setText(index, text, true, it -> prepared.setNString(index, it));
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream in) throws SQLException {
    setStream(index, in, WHOLE, it -> prepared.setBinaryStream(index, it));
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream in, int length) throws SQLException {
    setStream(index, in, length, it -> prepared.setBinaryStream(index, it, length));
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream in, long length)
      throws SQLException {
    setStream(index, in, length, it -> prepared.setBinaryStream(index, it, length));
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream in) throws SQLException {
    setStream(index, in, WHOLE, it -> prepared.setAsciiStream(index, it));
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream in, int length) throws SQLException {
    setStream(index, in, length, it -> prepared.setAsciiStream(index, it, length));
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream in, long length) throws SQLException {
    setStream(index, in, length, it -> prepared.setAsciiStream(index, it, length));
  }

  @Override
  public void setBlob(int index, @Nullable InputStream in) throws SQLException {
    setStream(index, in, WHOLE, it -> prepared.setBlob(index, it));
  }

  @Override
  public void setBlob(int index, @Nullable InputStream in, long length) throws SQLException {
    setStream(index, in, length, it -> prepared.setBlob(index, it, length));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader in) throws SQLException {
    setReader(index, in, WHOLE, it -> prepared.setCharacterStream(index, it));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader in, int length) throws SQLException {
    setReader(index, in, length, it -> prepared.setCharacterStream(index, it, length));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader in, long length) throws SQLException {
    setReader(index, in, length, it -> prepared.setCharacterStream(index, it, length));
  }

  @Override
  public void setClob(int index, @Nullable Reader in) throws SQLException {
    setReader(index, in, WHOLE, it -> prepared.setClob(index, it));
  }

  @Override
  public void setClob(int index, @Nullable Reader in, long length) throws SQLException {
    setReader(index, in, length, it -> prepared.setClob(index, it, length));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader in) throws SQLException {
    setNationalReader(index, in, WHOLE, it -> prepared.setNCharacterStream(index, it));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader in, long length) throws SQLException {
    setNationalReader(index, in, length, it -> prepared.setNCharacterStream(index, it, length));
  }

  @Override
  public void setNClob(int index, @Nullable Reader in) throws SQLException {
    setNationalReader(index, in, WHOLE, it -> prepared.setNClob(index, it));
  }

  @Override
  public void setNClob(int index, @Nullable Reader in, long length) throws SQLException {
    setNationalReader(index, in, length, it -> prepared.setNClob(index, it, length));
  }

  @Override
  final void overwritten(int index) {
    lastIndex = Math.max(lastIndex, index);
    if (table != null) {
      table.forget(index);
    }
  }

  final ParameterTable table() {
    table = table != null ? table : new ParameterTable();
    return table;
  }

  private void set(int index, @Nullable Object given, SetterCall call) throws SQLException {
    Object value = owner.values.loadIfLazy(given);
    if (value instanceof Reader) {
      Reader text = (Reader) value;
      Uploader uploader = uploader(index);
      setReader(
          index,
          text,
          WHOLE,
          uploader != null && uploader.takes(call, true) ? uploader : null,
          call.setter::set);
      return;
    }
    Parameter parameter = null;
    if (value != null && OurValues.includes(value)) {
      parameter =
          OurValues.parameter(prepared, index, value, call, owner.values.driver(), uploader(index));
    } else if (value != null && Uploader.mayTake(value)) {
      Uploader uploader = uploader(index);
      parameter = uploader == null ? null : uploader.parameter(value, call);
    }
    put(index, value, parameter, call.setter);
  }

  private void setArray(int index, byte @Nullable [] bytes, Setter<byte[]> setter)
      throws SQLException {
    Uploader uploader = bytes == null ? null : uploaderIfLarge(index, bytes.length);
    put(
        index,
        bytes,
        bytes == null || uploader == null ? null : uploader.array(bytes, setter),
        setter);
  }

  private void setText(int index, @Nullable String text, boolean isNational, Setter<String> setter)
      throws SQLException {
    Uploader uploader = text == null ? null : uploaderIfLarge(index, text.length());
    if (text != null && uploader != null && (!isNational || uploader.takesNationalText())) {
      put(index, text, uploader.string(text, setter), setter);
    } else {
      put(index, text, null, setter);
    }
  }

  private void setStream(
      int index, @Nullable InputStream in, long length, Setter<InputStream> setter)
      throws SQLException {
    Uploader uploader = in == null ? null : uploader(index);
    put(
        index,
        in,
        in == null || uploader == null ? null : uploader.stream(in, length, setter),
        setter);
  }

  private void setReader(int index, @Nullable Reader in, long length, Setter<Reader> setter)
      throws SQLException {
    setReader(index, in, length, uploader(index), setter);
  }

  private void setNationalReader(int index, @Nullable Reader in, long length, Setter<Reader> setter)
      throws SQLException {
    Uploader uploader = uploader(index);
    setReader(
        index,
        in,
        length,
        uploader != null && uploader.takesNationalText() ? uploader : null,
        setter);
  }

  private void setReader(
      int index,
      @Nullable Reader in,
      long length,
      @Nullable Uploader uploader,
      Setter<Reader> setter)
      throws SQLException {
    Setter<Reader> guarded = it -> setter.set(owner.values.guard(it));
    put(
        index,
        in,
        in == null || uploader == null ? null : uploader.reader(in, length, guarded),
        guarded);
  }

  /** Without a parameter, the value is the driver's business. */
  private <V> void put(
      int index, @Nullable V value, @Nullable Parameter parameter, Setter<V> setter)
      throws SQLException {
    if (parameter != null) {
      table().put(index, parameter);
      lastIndex = Math.max(lastIndex, index);
      return;
    }
    if (value instanceof Closeable) {
      SpentStreams.requireReadable((Closeable) value);
    }
    setter.set(value);
    overwritten(index);
  }

  private @Nullable Uploader uploaderIfLarge(int index, int length) throws SQLException {
    return direct != null && length >= direct.session.threshold() ? uploader(index) : null;
  }

  /**
   * A call's parameters may also be set by name, or be read back, so they are left to the driver.
   */
  private @Nullable Uploader uploader(int index) throws SQLException {
    return direct == null
            || direct.isExposed
            || !direct.session.sends()
            || this instanceof CallableStatement
        ? null
        : new Uploader(direct.session, prepared, index);
  }
}
