package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;

/** A value that was taken out of its row, for the time of one getter. */
final class DivertedValue {
  private final NativeBlob block;
  private final int start;
  private final int length;
  private final String token;

  /** If not, it is short enough to be read through the heap. */
  final boolean isLarge;

  /** The protocol's number for its column's type. */
  final int type;

  final int collation;

  DivertedValue(
      NativeBlob block, int start, int length, boolean isLarge, int format, String token) {
    this.block = block;
    this.start = start;
    this.length = length;
    this.isLarge = isLarge;
    this.token = token;
    type = format >>> 16;
    collation = format & 0xffff;
  }

  byte[] standIn() throws SQLException {
    return StandIn.of(block.getBytes(start + 1L, StandIn.HEAD), token);
  }

  /** Returns an independent blob. That of a large value shares its storage. */
  NativeBlob copy() throws SQLException {
    return isLarge ? NativeBlob.copyOf(block) : NativeBlob.fromBytes(bytes(), 0, length);
  }

  byte[] bytes() throws SQLException {
    return block.getBytes(start + 1L, length);
  }
}
