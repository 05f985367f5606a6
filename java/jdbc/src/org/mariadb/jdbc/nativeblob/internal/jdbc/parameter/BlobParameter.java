package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** A NativeBlob, and the driver's setters for bytes. */
final class BlobParameter extends LobParameter<NativeBlob> {
  BlobParameter(Place place, NativeBlob blob, SetterCall call, DriverProfile driver) {
    super(place, blob, call, driver);
  }

  @Override
  NativeBlob copyOf(NativeBlob blob) throws SQLException {
    return NativeBlob.copyOf(blob);
  }

  @Override
  boolean upload(NativeBlob blob, Uploader uploader, Snapshots snapshots) throws SQLException {
    NativeBlob copy = snapshots.own(copyOf(blob));
    uploader.giveTokenStream(copy, false, uploader.streamSetterFor(call), snapshots);
    return true;
  }

  @Override
  void setAsLob(NativeBlob blob) throws SQLException {
    setters.setBlob(index, blob);
  }

  @Override
  void setAsLobStream(NativeBlob blob) throws SQLException {
    Features.setByFirstSupported(
        () -> setters.setBlob(index, blob.getBinaryStream(), blob.length()),
        () -> setAsPlainStream(blob));
  }

  @Override
  void setAsPlainStream(NativeBlob blob) throws SQLException {
    long length = blob.length();
    if (length <= Integer.MAX_VALUE) { // The only form that all drivers have.
      setters.setBinaryStream(index, blob.getBinaryStream(), (int) length);
    } else {
      setters.setBinaryStream(index, blob.getBinaryStream(), length);
    }
  }
}
