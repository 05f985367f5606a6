package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall.typed;
import static org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall.untyped;
import static org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Uploader.WHOLE;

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
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.LobParameter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Parameter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.ParameterTable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Place;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SpentStreams;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Uploader;

/** The half of a prepared statement's wrapper that says which setters' values go into its table. */
public abstract class SettingStatement extends ForwardingPreparedStatement {
  /** Makes a value's parameter, or gives null if the value is the driver's business. */
  private interface Upload<V> {
    @Nullable Parameter of(Uploader uploader, V value, Setter<V> setter);
  }

  /** Null until a value needs it, so that other statements pay only for a null check. */
  @Nullable ParameterTable table;

  /** The highest that has been set. */
  int lastIndex;

  SettingStatement(ConnectionWrapper owner, PreparedStatement prepared) {
    super(owner, prepared);
  }

  @Override
  public void setBlob(int index, @Nullable Blob value) throws SQLException {
    set(index, value, typed(Types.BLOB, it -> prepared.setBlob(index, (Blob) it)));
  }

  @Override
  public void setClob(int index, @Nullable Clob value) throws SQLException {
    set(index, value, typed(Types.CLOB, it -> prepared.setClob(index, (Clob) it)));
  }

  @Override
  public void setNClob(int index, @Nullable NClob value) throws SQLException {
    set(index, value, typed(Types.NCLOB, it -> prepared.setNClob(index, (NClob) it)));
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    set(index, value, untyped(it -> prepared.setObject(index, it)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type) throws SQLException {
    set(index, value, typed(type, it -> prepared.setObject(index, it, type)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type, int scale)
      throws SQLException {
    set(index, value, typed(type, scale, it -> prepared.setObject(index, it, type, scale)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    set(index, value, typed(type, it -> prepared.setObject(index, it, type)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    set(index, value, typed(type, scale, it -> prepared.setObject(index, it, type, scale)));
  }

  @Override
  public void setBytes(int index, byte @Nullable [] bytes) throws SQLException {
    offer(index, bytes, it -> prepared.setBytes(index, it), Uploader::array);
  }

  @Override
  public void setString(int index, @Nullable String text) throws SQLException {
    offer(index, text, it -> prepared.setString(index, it), Uploader::string);
  }

  @Override
  public void setNString(int index, @Nullable String text) throws SQLException {
    offer(index, text, it -> prepared.setNString(index, it), national(Uploader::string));
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream in) throws SQLException {
    offer(index, in, it -> prepared.setBinaryStream(index, it), stream(WHOLE));
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream in, int length) throws SQLException {
    offer(index, in, it -> prepared.setBinaryStream(index, it, length), stream(length));
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream in, long length)
      throws SQLException {
    offer(index, in, it -> prepared.setBinaryStream(index, it, length), stream(length));
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream in) throws SQLException {
    offer(index, in, it -> prepared.setAsciiStream(index, it), stream(WHOLE));
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream in, int length) throws SQLException {
    offer(index, in, it -> prepared.setAsciiStream(index, it, length), stream(length));
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream in, long length) throws SQLException {
    offer(index, in, it -> prepared.setAsciiStream(index, it, length), stream(length));
  }

  @Override
  public void setBlob(int index, @Nullable InputStream in) throws SQLException {
    offer(index, in, it -> prepared.setBlob(index, it), stream(WHOLE));
  }

  @Override
  public void setBlob(int index, @Nullable InputStream in, long length) throws SQLException {
    offer(index, in, it -> prepared.setBlob(index, it, length), stream(length));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader in) throws SQLException {
    offerReader(index, in, it -> prepared.setCharacterStream(index, it), reader(WHOLE));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader in, int length) throws SQLException {
    offerReader(index, in, it -> prepared.setCharacterStream(index, it, length), reader(length));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader in, long length) throws SQLException {
    offerReader(index, in, it -> prepared.setCharacterStream(index, it, length), reader(length));
  }

  @Override
  public void setClob(int index, @Nullable Reader in) throws SQLException {
    offerReader(index, in, it -> prepared.setClob(index, it), reader(WHOLE));
  }

  @Override
  public void setClob(int index, @Nullable Reader in, long length) throws SQLException {
    offerReader(index, in, it -> prepared.setClob(index, it, length), reader(length));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader in) throws SQLException {
    offerReader(index, in, it -> prepared.setNCharacterStream(index, it), national(reader(WHOLE)));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader in, long length) throws SQLException {
    offerReader(
        index, in, it -> prepared.setNCharacterStream(index, it, length), national(reader(length)));
  }

  @Override
  public void setNClob(int index, @Nullable Reader in) throws SQLException {
    offerReader(index, in, it -> prepared.setNClob(index, it), national(reader(WHOLE)));
  }

  @Override
  public void setNClob(int index, @Nullable Reader in, long length) throws SQLException {
    offerReader(index, in, it -> prepared.setNClob(index, it, length), national(reader(length)));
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
      Upload<Reader> upload =
          (it, in, set) -> it.takes(call, true) ? it.reader(in, WHOLE, set) : null;
      offerReader(index, (Reader) value, call.setter::set, upload);
    } else if (value != null && LobParameter.isOurs(value)) {
      Place place = Place.of(prepared, index);
      put(index, LobParameter.of(place, value, call, owner.values.driver(), uploader(index)));
    } else {
      offer(index, value, call.setter, (uploader, it, setter) -> uploader.parameter(it, call));
    }
  }

  private static Upload<InputStream> stream(long length) {
    return (uploader, in, setter) -> uploader.stream(in, length, setter);
  }

  private static Upload<Reader> reader(long length) {
    return (uploader, in, setter) -> uploader.reader(in, length, setter);
  }

  private static <V> Upload<V> national(Upload<V> plain) {
    return (uploader, text, setter) ->
        uploader.takesNationalText() ? plain.of(uploader, text, setter) : null;
  }

  private void offerReader(
      int index, @Nullable Reader in, Setter<Reader> setter, Upload<Reader> upload)
      throws SQLException {
    offer(index, in, it -> setter.set(owner.values.guard(it)), upload);
  }

  private <V> void offer(int index, @Nullable V value, Setter<V> setter, Upload<V> upload)
      throws SQLException {
    Uploader uploader = uploader(index);
    Parameter parameter =
        value == null || uploader == null ? null : upload.of(uploader, value, setter);
    if (parameter != null) {
      put(index, parameter);
      return;
    }
    if (value instanceof Closeable) {
      SpentStreams.requireReadable((Closeable) value);
    }
    setter.set(value);
    overwritten(index);
  }

  private void put(int index, Parameter parameter) throws SQLException {
    table().put(index, parameter);
    lastIndex = Math.max(lastIndex, index);
  }

  /** A call's parameters may be set by name, or be read back, so they are left to the driver. */
  private @Nullable Uploader uploader(int index) {
    return direct == null
            || direct.isExposed
            || !direct.session.sends()
            || this instanceof CallableStatement
        ? null
        : new Uploader(direct.session, prepared, index);
  }
}
