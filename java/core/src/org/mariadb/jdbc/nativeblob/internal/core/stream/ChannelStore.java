package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.nio.ByteBuffer;
import java.sql.SQLException;

/** What a channel needs beyond the streams. No method moves a buffer's position. */
public interface ChannelStore extends ByteStore {
  /** Copies up to {@code count} bytes to a buffer without an array, and returns how many. */
  int readBuffer(long pos, ByteBuffer target, int offset, int count) throws SQLException;

  /** Overwrites and grows with {@code count} bytes of such a buffer. */
  void writeBuffer(long pos, ByteBuffer source, int offset, int count) throws SQLException;

  void truncate(long length) throws SQLException;
}
