package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;

/** A value that was taken out of its row, for the time of one getter. */
public final class DivertedValue {
  private final NativeBlob shelf;
  private final int start;
  private final int length;
  private final String token;

  /** If not, it is short enough to be read through the heap. */
  public final boolean isLarge;

  /** The protocol's number for its column's type. */
  public final int type;

  public final int collation;

  DivertedValue(
      NativeBlob shelf, int start, int length, boolean isLarge, int format, String token) {
    this.shelf = shelf;
    this.start = start;
    this.length = length;
    this.isLarge = isLarge;
    this.token = token;
    type = format >>> 16;
    collation = format & 0xffff;
  }

  public byte[] standIn() throws SQLException {
    return StandIn.of(shelf.getBytes(start + 1L, StandIn.HEAD), token);
  }

  /** Returns an independent blob. That of a large value shares its storage. */
  public NativeBlob copy() throws SQLException {
    return isLarge ? NativeBlob.copyOf(shelf) : NativeBlob.fromBytes(bytes(), 0, length);
  }

  public byte[] bytes() throws SQLException {
    return shelf.getBytes(start + 1L, length);
  }
}
