package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.InputStream;
import java.sql.Blob;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** A NativeBlob, and the driver's setters for bytes. */
final class BlobParameter<K> extends LobParameter<K, NativeBlob> {
  private final LobSetter<K, Blob> lob;
  private final StreamSetter<K, InputStream> lobStream;
  private final StreamSetter<K, InputStream> stream;
  private final ShortStreamSetter<K, InputStream> shortStream;

  BlobParameter(
      K key,
      NativeBlob blob,
      SetterCall call,
      DriverProfile driver,
      LobSetter<K, Blob> lob,
      StreamSetter<K, InputStream> lobStream,
      StreamSetter<K, InputStream> stream,
      ShortStreamSetter<K, InputStream> shortStream) {
    super(key, blob, call, driver);
    this.lob = lob;
    this.lobStream = lobStream;
    this.stream = stream;
    this.shortStream = shortStream;
  }

  @Override
  String noun() {
    return "blob";
  }

  @Override
  long lengthOf(NativeBlob blob) throws SQLException {
    return blob.length();
  }

  @Override
  long revisionOf(NativeBlob blob) throws SQLException {
    return PrivateAccess.get().revisionOf(blob);
  }

  @Override
  NativeBlob copyOf(NativeBlob blob) throws SQLException {
    return NativeBlob.copyOf(blob);
  }

  @Override
  void free(NativeBlob blob) {
    blob.free();
  }

  @Override
  boolean upload(NativeBlob blob, Uploader uploader, Snapshots snapshots) throws SQLException {
    uploader.giveBytes(snapshots.own(copyOf(blob)), uploader.streamSetterFor(call), snapshots);
    return true;
  }

  @Override
  boolean hasPlainType() {
    return SetterCall.isPlainBytes(call.sqlType);
  }

  @Override
  boolean hasLobType() {
    return call.isBlob();
  }

  @Override
  void setAsLob(NativeBlob blob) throws SQLException {
    lob.set(key, blob);
  }

  @Override
  void setAsLobStream(NativeBlob blob) throws SQLException {
    Features.setByFirstSupported(
        () -> lobStream.set(key, blob.getBinaryStream(), blob.length()),
        () -> setAsPlainStream(blob));
  }

  @Override
  void setAsPlainStream(NativeBlob blob) throws SQLException {
    setStream(blob.getBinaryStream(), blob.length(), shortStream, stream);
  }
}
