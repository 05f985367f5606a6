package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.SQLException;
import java.sql.Types;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/**
 * A NativeClob, and the driver's setters for text. A driver that lacks the national ones has only
 * one kind of text, and gets a character stream.
 */
final class ClobParameter extends LobParameter<NativeClob> {
  /** A longer text is left to the driver, which may be able to send it without the heap. */
  private static final int LONGEST_STRING = 1 << 20;

  ClobParameter(Place place, NativeClob clob, SetterCall call, DriverProfile driver) {
    super(place, clob, call, driver);
  }

  @Override
  NativeClob copyOf(NativeClob clob) throws SQLException {
    return NativeClob.copyOf(clob);
  }

  @Override
  boolean upload(NativeClob clob, Uploader uploader, Snapshots snapshots) throws SQLException {
    try (NativeClob text = NativeClob.copyOf(clob)) {
      NativeBlob bytes = uploader.encodeIfRoom(text.getCharacterStream(), snapshots);
      if (bytes != null) {
        uploader.giveText(bytes, snapshots);
      }
      return bytes != null;
    }
  }

  /** Some drivers' other setters would keep the server from converting the text. */
  @Override
  boolean setForSending(NativeClob clob) throws SQLException {
    if (!driver.has(Trait.SENDS_TEXT_AS_BYTES)
        || call.converts(true)
        || clob.length() > LONGEST_STRING) {
      return false;
    }
    int most = call.sqlType == Types.OTHER ? -1 : call.length.orElse(-1);
    String text = clob.getSubString(1, most < 0 ? LONGEST_STRING : most);
    choose(() -> setters.setNString(index, text), () -> setters.setString(index, text)).run();
    return true;
  }

  @Override
  void setAsLob(NativeClob clob) throws SQLException {
    Features.setByFirstSupported(
        choose(() -> setters.setNClob(index, clob), () -> setters.setClob(index, clob)),
        () -> setAsCharacterStream(clob));
  }

  @Override
  void setAsLobStream(NativeClob clob) throws SQLException {
    Features.setByFirstSupported(
        choose(
            () -> setters.setNClob(index, clob.getCharacterStream(), clob.length()),
            () -> setters.setClob(index, clob.getCharacterStream(), clob.length())),
        () -> setAsPlainStream(clob));
  }

  @Override
  void setAsPlainStream(NativeClob clob) throws SQLException {
    if (call.isNational()) {
      Features.setByFirstSupported(
          () -> setters.setNCharacterStream(index, clob.getCharacterStream(), clob.length()),
          () -> setAsCharacterStream(clob));
    } else {
      setAsCharacterStream(clob);
    }
  }

  private void setAsCharacterStream(NativeClob clob) throws SQLException {
    long length = clob.length();
    if (length <= Integer.MAX_VALUE) { // The only form that all drivers have.
      setters.setCharacterStream(index, clob.getCharacterStream(), (int) length);
    } else {
      setters.setCharacterStream(index, clob.getCharacterStream(), length);
    }
  }

  private DriverCall.Action choose(DriverCall.Action national, DriverCall.Action ordinary) {
    return call.isNational() ? national : ordinary;
  }
}
