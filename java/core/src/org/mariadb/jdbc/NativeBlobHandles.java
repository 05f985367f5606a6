package org.mariadb.jdbc;

import java.sql.SQLException;
import org.jspecify.annotations.NullMarked;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Handles;

/** The blobs' native table, for the sweeper, which has a handle but no blob. */
@NullMarked
enum NativeBlobHandles implements Handles {
  TABLE;

  @Override
  public boolean free(long handle) {
    return NativeBlob.nativeFree(handle);
  }

  @Override
  public long memoryHeld(long handle) throws SQLException {
    return NativeBlob.nativeMemoryHeld(handle);
  }

  @Override
  public long diskHeld(long handle) throws SQLException {
    return NativeBlob.nativeDiskHeld(handle);
  }
}
