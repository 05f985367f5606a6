package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.Reader;
import java.sql.SQLException;
import java.sql.Types;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/**
 * A NativeClob, and the driver's setters for text. A driver that lacks the national ones has only
 * one kind of text, and gets a character stream.
 */
final class ClobParameter<K> extends LobParameter<K, NativeClob> {
  /** The setters for ordinary text, or those for national text. */
  static final class Setters<K> {
    final LobSetter<K, NativeClob> lob;
    final StreamSetter<K, Reader> lobStream;
    final StreamSetter<K, Reader> stream;
    final LobSetter<K, String> string;

    Setters(
        LobSetter<K, NativeClob> lob,
        StreamSetter<K, Reader> lobStream,
        StreamSetter<K, Reader> stream,
        LobSetter<K, String> string) {
      this.lob = lob;
      this.lobStream = lobStream;
      this.stream = stream;
      this.string = string;
    }
  }

  /** A longer text is left to the driver, which may be able to send it without the heap. */
  private static final int LONGEST_STRING = 1 << 20;

  private final Setters<K> ordinary;
  private final ShortStreamSetter<K, Reader> shortStream;

  /** The ones for the call's type. */
  private final Setters<K> chosen;

  ClobParameter(
      K key,
      NativeClob clob,
      SetterCall call,
      DriverProfile driver,
      Setters<K> ordinary,
      Setters<K> national,
      ShortStreamSetter<K, Reader> shortStream) {
    super(key, clob, call, driver);
    this.ordinary = ordinary;
    this.shortStream = shortStream;
    chosen = call.isNational() ? national : ordinary;
  }

  @Override
  String noun() {
    return "clob";
  }

  @Override
  long lengthOf(NativeClob clob) throws SQLException {
    return clob.length();
  }

  @Override
  long revisionOf(NativeClob clob) throws SQLException {
    return PrivateAccess.get().revisionOf(clob);
  }

  @Override
  NativeClob copyOf(NativeClob clob) throws SQLException {
    return NativeClob.copyOf(clob);
  }

  @Override
  void free(NativeClob clob) {
    clob.free();
  }

  @Override
  boolean upload(NativeClob clob, Uploader uploader, Snapshots snapshots) throws SQLException {
    try (NativeClob text = NativeClob.copyOf(clob)) {
      NativeBlob bytes =
          uploader.copyIfRoom(
              () ->
                  NativeBlob.fromStream(uploader.encode(text.getCharacterStream(), Long.MAX_VALUE)),
              snapshots);
      if (bytes != null) {
        uploader.giveText(bytes, snapshots);
      }
      return bytes != null;
    }
  }

  /** Some drivers' other setters would keep the server from converting the text. */
  @Override
  boolean setForSending(NativeClob clob) throws SQLException {
    if (!driver.has(Trait.SENDS_TEXT_AS_BYTES) || converts() || clob.length() > LONGEST_STRING) {
      return false;
    }
    int most = call.sqlType == Types.OTHER ? -1 : call.length.orElse(-1);
    chosen.string.set(key, clob.getSubString(1, most < 0 ? LONGEST_STRING : most));
    return true;
  }

  @Override
  boolean hasPlainType() {
    return SetterCall.isPlainText(call.sqlType);
  }

  @Override
  boolean hasLobType() {
    return SetterCall.isTextLob(call.sqlType);
  }

  @Override
  void setAsLob(NativeClob clob) throws SQLException {
    Features.setByFirstSupported(() -> chosen.lob.set(key, clob), () -> setAsCharacterStream(clob));
  }

  @Override
  void setAsLobStream(NativeClob clob) throws SQLException {
    Features.setByFirstSupported(
        () -> chosen.lobStream.set(key, clob.getCharacterStream(), clob.length()),
        () -> setAsPlainStream(clob));
  }

  @Override
  void setAsPlainStream(NativeClob clob) throws SQLException {
    if (call.isNational()) {
      Features.setByFirstSupported(
          () -> chosen.stream.set(key, clob.getCharacterStream(), clob.length()),
          () -> setAsCharacterStream(clob));
    } else {
      setAsCharacterStream(clob);
    }
  }

  private void setAsCharacterStream(NativeClob clob) throws SQLException {
    setStream(clob.getCharacterStream(), clob.length(), shortStream, ordinary.stream);
  }
}
