package org.mariadb.jdbc.nativeblob.internal.core.handover;

import java.io.ByteArrayInputStream;

/** Random access to a driver's array, which it shows only through a stream. Thread-safe. */
public final class HeapBytes {
  private final ByteArrayInputStream in;
  public final int length;

  /** The stream must be at its start, and its array must never change. */
  public HeapBytes(ByteArrayInputStream in) {
    this.in = in;
    length = in.available();
  }

  /**
   * Copies up to {@code count} bytes from {@code position}, which is 1 or more, and returns how
   * many.
   */
  public int read(long position, byte[] target, int offset, int count) {
    synchronized (in) {
      in.reset();
      boolean isThere = in.skip(position - 1) == position - 1;
      return isThere ? in.readNBytes(target, offset, count) : 0;
    }
  }

  /**
   * Returns a copy of up to {@code count} bytes from {@code position}, which is at most one past
   * the end.
   */
  public byte[] copy(long position, int count) {
    byte[] bytes = new byte[(int) Math.min(count, length + 1L - position)];
    read(position, bytes, 0, bytes.length);
    return bytes;
  }
}
