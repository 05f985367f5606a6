package org.mariadb.jdbc.nativeblob.internal.binding;

import java.io.InputStream;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;

/**
 * A parameter or a column of the driver, with the ways in which it can be given a blob's value.
 *
 * @param <K> the type of the key: an index or a name
 */
public final class BlobSlot<K> {
  private interface BlobSetter<K> {
    void set(K key, Blob value) throws SQLException;
  }

  private interface StreamSetter<K> {
    void set(K key, InputStream value, long length) throws SQLException;
  }

  private interface ShortStreamSetter<K> {
    void set(K key, InputStream value, int length) throws SQLException;
  }

  final K key;
  private final BlobSetter<K> blob;
  private final StreamSetter<K> blobStream;
  private final StreamSetter<K> binaryStream;
  private final ShortStreamSetter<K> shortBinaryStream;

  private BlobSlot(
      K key,
      BlobSetter<K> blob,
      StreamSetter<K> blobStream,
      StreamSetter<K> binaryStream,
      ShortStreamSetter<K> shortBinaryStream) {
    this.key = key;
    this.blob = blob;
    this.blobStream = blobStream;
    this.binaryStream = binaryStream;
    this.shortBinaryStream = shortBinaryStream;
  }

  public static BlobSlot<Integer> parameter(PreparedStatement s, int index) {
    return new BlobSlot<>(index, s::setBlob, s::setBlob, s::setBinaryStream, s::setBinaryStream);
  }

  public static BlobSlot<String> namedParameter(CallableStatement s, String name) {
    return new BlobSlot<>(name, s::setBlob, s::setBlob, s::setBinaryStream, s::setBinaryStream);
  }

  public static BlobSlot<Integer> column(ResultSet r, int index) {
    return new BlobSlot<>(
        index, r::updateBlob, r::updateBlob, r::updateBinaryStream, r::updateBinaryStream);
  }

  void setBlob(Blob value) throws SQLException {
    blob.set(key, value);
  }

  void setBlobStream(Blob value) throws SQLException {
    try {
      blobStream.set(key, value.getBinaryStream(), value.length());
    } catch (SQLFeatureNotSupportedException noBlobType) {
      setBinaryStream(value);
    }
  }

  /** Prefers the form with an {@code int} length, which is the only one that all drivers have. */
  void setBinaryStream(Blob value) throws SQLException {
    long length = value.length();
    if (length <= Integer.MAX_VALUE) {
      shortBinaryStream.set(key, value.getBinaryStream(), (int) length);
    } else {
      binaryStream.set(key, value.getBinaryStream(), length);
    }
  }
}
