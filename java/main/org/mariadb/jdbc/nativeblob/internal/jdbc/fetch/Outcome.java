package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;

/** Holds a value, or NULL, through the steps that follow its reading, and frees it if one fails. */
final class Outcome implements AutoCloseable {
  private @Nullable NativeBlob value;

  void set(@Nullable NativeBlob value) {
    this.value = value;
  }

  @Nullable NativeBlob keep() {
    NativeBlob kept = value;
    value = null;
    return kept;
  }

  @Override
  public void close() {
    if (value != null) {
      value.free();
    }
  }
}
