package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.InputStream;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** A NativeBlob, and the driver's setters for bytes. */
final class BlobPayload<K> extends Payload<K> {
  private final NativeBlob blob;
  private final LobSetter<K, Blob> lob;
  private final StreamSetter<K, InputStream> lobStream;
  private final StreamSetter<K, InputStream> stream;
  private final ShortStreamSetter<K, InputStream> shortStream;

  private BlobPayload(
      K key,
      NativeBlob blob,
      LobSetter<K, Blob> lob,
      StreamSetter<K, InputStream> lobStream,
      StreamSetter<K, InputStream> stream,
      ShortStreamSetter<K, InputStream> shortStream) {
    super(key, blob);
    this.blob = blob;
    this.lob = lob;
    this.lobStream = lobStream;
    this.stream = stream;
    this.shortStream = shortStream;
  }

  static Payload<Integer> forParameter(PreparedStatement s, int index, NativeBlob blob) {
    return new BlobPayload<>(
        index, blob, s::setBlob, s::setBlob, s::setBinaryStream, s::setBinaryStream);
  }

  static Payload<String> forName(CallableStatement s, String name, NativeBlob blob) {
    return new BlobPayload<>(
        name, blob, s::setBlob, s::setBlob, s::setBinaryStream, s::setBinaryStream);
  }

  static Payload<Integer> forColumn(ResultSet r, int index, NativeBlob blob) {
    return new BlobPayload<>(
        index, blob, r::updateBlob, r::updateBlob, r::updateBinaryStream, r::updateBinaryStream);
  }

  @Override
  public boolean isPlainType(int sqlType) {
    return Copies.isBinaryType(sqlType);
  }

  @Override
  boolean isLobType(int sqlType) {
    return sqlType == Types.BLOB;
  }

  @Override
  long length() throws SQLException {
    return blob.length();
  }

  @Override
  String noun() {
    return "blob";
  }

  @Override
  String units() {
    return "bytes";
  }

  @Override
  void setAsLob(int sqlType) throws SQLException {
    lob.set(key, blob);
  }

  @Override
  void setAsLobStream(int sqlType) throws SQLException {
    Features.setByFirstSupported(
        () -> lobStream.set(key, blob.getBinaryStream(), length()),
        () -> setAsPlainStream(sqlType));
  }

  @Override
  void setAsPlainStream(int sqlType) throws SQLException {
    setStream(blob.getBinaryStream(), shortStream, stream);
  }
}
