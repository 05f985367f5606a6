package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;

/**
 * One of our values on its way to one parameter or column, with the forms in which a driver may be
 * able to take it.
 *
 * @param <K> the type of the key: an index or a name
 */
public abstract class Payload<K> {
  interface LobSetter<K, L> {
    void set(K key, L value) throws SQLException;
  }

  interface StreamSetter<K, S> {
    void set(K key, S value, long length) throws SQLException;
  }

  interface ShortStreamSetter<K, S> {
    void set(K key, S value, int length) throws SQLException;
  }

  final K key;
  final Object value;

  Payload(K key, Object value) {
    this.key = key;
    this.value = value;
  }

  public static Payload<Integer> parameter(PreparedStatement statement, int index, Object value) {
    return value instanceof NativeBlob
        ? BlobPayload.forParameter(statement, index, (NativeBlob) value)
        : ClobPayload.forParameter(statement, index, (NativeClob) value);
  }

  public static Payload<String> parameter(CallableStatement call, String name, Object value) {
    return value instanceof NativeBlob
        ? BlobPayload.forName(call, name, (NativeBlob) value)
        : ClobPayload.forName(call, name, (NativeClob) value);
  }

  public static Payload<Integer> column(ResultSet row, int index, Object value) {
    return value instanceof NativeBlob
        ? BlobPayload.forColumn(row, index, (NativeBlob) value)
        : ClobPayload.forColumn(row, index, (NativeClob) value);
  }

  /** Returns whether the type holds such a value in the row itself, as VARBINARY does a blob's. */
  public abstract boolean isPlainType(int sqlType);

  abstract boolean isLobType(int sqlType);

  abstract long length() throws SQLException;

  /** Whether the driver holds a copy that is out of date. */
  boolean hasChanged() throws SQLException {
    return false;
  }

  /** What messages call the value. */
  abstract String noun();

  /** What messages call the units of its length. */
  abstract String units();

  abstract void setAsLob(int sqlType) throws SQLException;

  abstract void setAsLobStream(int sqlType) throws SQLException;

  abstract void setAsPlainStream(int sqlType) throws SQLException;

  /** Prefers the form with an {@code int} length, which is the only one that all drivers have. */
  final <S> void setStream(S stream, ShortStreamSetter<K, S> shortForm, StreamSetter<K, S> longForm)
      throws SQLException {
    long length = length();
    if (length <= Integer.MAX_VALUE) {
      shortForm.set(key, stream, (int) length);
    } else {
      longForm.set(key, stream, length);
    }
  }
}
