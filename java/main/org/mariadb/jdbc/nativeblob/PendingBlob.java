package org.mariadb.jdbc.nativeblob;

import org.mariadb.jdbc.NativeBlob;

/** Frees a blob at the end of a {@code try} block, unless the block got as far as keeping it. */
final class PendingBlob implements AutoCloseable {
  final NativeBlob blob;
  private boolean kept;

  PendingBlob(NativeBlob blob) {
    this.blob = blob;
  }

  NativeBlob keep() {
    kept = true;
    return blob;
  }

  @Override
  public void close() {
    if (!kept) {
      blob.free();
    }
  }
}
