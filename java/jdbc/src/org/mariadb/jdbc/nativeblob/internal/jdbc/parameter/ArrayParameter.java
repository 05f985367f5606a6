package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Setter;

/** A large {@code byte[]} under {@code direct}. */
final class ArrayParameter extends Parameter {
  private final Uploader uploader;
  private final byte[] bytes;
  private final Setter<byte[]> setter;

  ArrayParameter(Uploader uploader, byte[] bytes, Setter<byte[]> setter) {
    this.uploader = uploader;
    this.bytes = bytes;
    this.setter = setter;
  }

  @Override
  void show() throws SQLException {
    setter.set(bytes);
  }

  @Override
  void bind(Snapshots snapshots) throws SQLException {
    uploader.requireFit(bytes.length, bytes.length);
    NativeBlob copy =
        uploader.mayHideInCommand(snapshots)
            ? uploader.copyIfRoom(() -> NativeBlob.fromBytes(bytes, 0, bytes.length), snapshots)
            : null;
    if (copy != null) {
      setter.set(uploader.tokenInCommand(copy, false, snapshots).getBytes(US_ASCII));
    } else {
      setter.set(snapshots.isBatch ? bytes.clone() : bytes);
    }
  }
}
