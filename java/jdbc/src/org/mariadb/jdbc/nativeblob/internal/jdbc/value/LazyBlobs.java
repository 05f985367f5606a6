package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import java.sql.Blob;
import java.sql.SQLException;

/** Makes and loads lazy blobs, whose public class lies above the wrappers. */
public interface LazyBlobs {
  /** Returns a lazy blob of {@code source}, which it frees only if it owns it. */
  Blob defer(Blob source, boolean ownsSource, Lifetime lifetime);

  /** Returns the loaded copy of a lazy blob, and any other value as it is. */
  Object loadIfLazy(Object value) throws SQLException;
}
