package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import org.mariadb.jdbc.NativeBlob;

/** Frees a blob at the end of a {@code try} block, unless the block got as far as keeping it. */
public final class PendingBlob implements AutoCloseable {
  public final NativeBlob blob;
  private boolean kept;

  public PendingBlob(NativeBlob blob) {
    this.blob = blob;
  }

  public NativeBlob keep() {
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
