package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.io.InputStream;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/**
 * Streams that MySQL's driver would have taken back to their start, by having them buffer all that
 * they gave. One that is set again must give that once more, and never pass for an empty value.
 */
final class SpentStreams {
  private final Map<InputStream, NativeBlob> contents = new WeakHashMap<>();

  /** The only content that is not freed. */
  private @Nullable NativeBlob latest;

  synchronized void add(InputStream stream, NativeBlob content) throws SQLException {
    dropContent();
    latest = NativeBlob.copyOf(content);
    contents.put(stream, latest);
  }

  /** Returns null if the stream is not one of these. */
  @SuppressWarnings("ReferenceEquality")
  synchronized @Nullable NativeBlob contentOf(InputStream stream) throws SQLException {
    NativeBlob content = contents.get(stream);
    if (content != null && content != latest) {
      throw new SQLNonTransientException(
          "This stream has been sent before, and cannot go back. Open it anew, or set a NativeBlob.fromStream of it",
          SqlStates.WRONG_SEQUENCE);
    }
    return content == null ? null : NativeBlob.copyOf(content);
  }

  synchronized void dropContent() {
    Upload.free(latest);
    latest = null;
  }
}
