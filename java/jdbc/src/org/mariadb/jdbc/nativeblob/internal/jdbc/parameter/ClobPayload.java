package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.Reader;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/**
 * A NativeClob, and the driver's setters for text. A driver that lacks the national ones has only
 * one kind of text, and gets a character stream.
 */
final class ClobPayload<K> extends Payload<K> {
  /** The setters for ordinary text, or those for national text. */
  private static final class Setters<K, L extends Clob> {
    final LobSetter<K, L> lob;
    final StreamSetter<K, Reader> lobStream;
    final StreamSetter<K, Reader> stream;

    Setters(
        LobSetter<K, L> lob, StreamSetter<K, Reader> lobStream, StreamSetter<K, Reader> stream) {
      this.lob = lob;
      this.lobStream = lobStream;
      this.stream = stream;
    }
  }

  /** A longer text is left to the driver, which may be able to send it without the heap. */
  private static final int LONGEST_STRING = 1 << 20;

  private final NativeClob clob;
  private final LobSetter<K, String> string;
  private @Nullable String givenString;
  private final Setters<K, Clob> ordinary;
  private final Setters<K, NClob> national;
  private final ShortStreamSetter<K, Reader> shortStream;

  private ClobPayload(
      K key,
      NativeClob clob,
      LobSetter<K, String> string,
      Setters<K, Clob> ordinary,
      Setters<K, NClob> national,
      ShortStreamSetter<K, Reader> shortStream) {
    super(key, clob);
    this.clob = clob;
    this.string = string;
    this.ordinary = ordinary;
    this.national = national;
    this.shortStream = shortStream;
  }

  static Payload<Integer> forParameter(PreparedStatement s, int index, NativeClob clob) {
    return new ClobPayload<Integer>(
        index,
        clob,
        s::setString,
        new Setters<>(s::setClob, s::setClob, s::setCharacterStream),
        new Setters<>(s::setNClob, s::setNClob, s::setNCharacterStream),
        s::setCharacterStream);
  }

  static Payload<String> forName(CallableStatement s, String name, NativeClob clob) {
    return new ClobPayload<String>(
        name,
        clob,
        s::setString,
        new Setters<>(s::setClob, s::setClob, s::setCharacterStream),
        new Setters<>(s::setNClob, s::setNClob, s::setNCharacterStream),
        s::setCharacterStream);
  }

  static Payload<Integer> forColumn(ResultSet r, int index, NativeClob clob) {
    return new ClobPayload<Integer>(
        index,
        clob,
        r::updateString,
        new Setters<>(r::updateClob, r::updateClob, r::updateCharacterStream),
        new Setters<>(r::updateNClob, r::updateNClob, r::updateNCharacterStream),
        r::updateCharacterStream);
  }

  @Override
  public boolean isPlainType(int sqlType) {
    return sqlType == Types.CHAR
        || sqlType == Types.VARCHAR
        || sqlType == Types.LONGVARCHAR
        || (isNational(sqlType) && sqlType != Types.NCLOB);
  }

  @Override
  boolean isLobType(int sqlType) {
    return sqlType == Types.CLOB || sqlType == Types.NCLOB;
  }

  @Override
  long length() throws SQLException {
    return clob.length();
  }

  @Override
  String noun() {
    return "clob";
  }

  @Override
  String units() {
    return "characters";
  }

  @Override
  void setAsLob(int sqlType) throws SQLException {
    if (isNational(sqlType)) {
      Features.setByFirstSupported(() -> national.lob.set(key, clob), this::setAsCharacterStream);
    } else {
      ordinary.lob.set(key, clob);
    }
  }

  @Override
  void setAsLobStream(int sqlType) throws SQLException {
    StreamSetter<K, Reader> setter = isNational(sqlType) ? national.lobStream : ordinary.lobStream;
    Features.setByFirstSupported(
        () -> setter.set(key, clob.getCharacterStream(), length()),
        () -> setAsPlainStream(sqlType));
  }

  @Override
  void setAsPlainStream(int sqlType) throws SQLException {
    if (isNational(sqlType)) {
      Features.setByFirstSupported(
          () -> national.stream.set(key, clob.getCharacterStream(), length()),
          this::setAsCharacterStream);
    } else {
      setAsCharacterStream();
    }
  }

  /** For a driver whose other setters would keep the server from converting the text. */
  void setAsStringOr(int most, DriverCall.Action otherwise) throws SQLException {
    givenString = length() <= LONGEST_STRING ? clob.getSubString(1, LONGEST_STRING) : null;
    if (givenString != null) {
      string.set(key, givenString.substring(0, Math.min(most, givenString.length())));
    } else {
      otherwise.run();
    }
  }

  @Override
  boolean hasChanged() throws SQLException {
    return givenString != null && !givenString.equals(clob.getSubString(1, LONGEST_STRING));
  }

  private void setAsCharacterStream() throws SQLException {
    setStream(clob.getCharacterStream(), shortStream, ordinary.stream);
  }

  private static boolean isNational(int sqlType) {
    return sqlType == Types.NCLOB
        || sqlType == Types.NCHAR
        || sqlType == Types.NVARCHAR
        || sqlType == Types.LONGNVARCHAR;
  }
}
