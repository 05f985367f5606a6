package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;

/** What a stream or a reader has given: a few bytes on the heap, or many in native storage. */
final class Content {
  /** All of a small value, and the start of a large one. */
  final byte[] head;

  final @Nullable NativeBlob large;

  /** Whether the source may have had more than was wanted. */
  final boolean isCut;

  Content(byte[] head, @Nullable NativeBlob large, boolean isCut) {
    this.head = head;
    this.large = large;
    this.isCut = isCut;
  }

  long length() throws SQLException {
    return large == null ? head.length : large.length();
  }

  InputStream open() throws SQLException {
    return large == null ? new ByteArrayInputStream(head) : large.getBinaryStream();
  }

  void free() {
    if (large != null) {
      large.free();
    }
  }
}
