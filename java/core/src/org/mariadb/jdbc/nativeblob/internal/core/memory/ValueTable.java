package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The native table of blobs or of clobs. Each slot starts with two numbers that Java reads in
 * place, without a call. {@code handles.rs} has the same layout, and says when they change.
 */
public final class ValueTable implements Handles {
  private static final int SEGMENT_BITS = 12;
  private static final int REVISION_BITS = 36;
  private static final VarHandle LONG =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /** Replaced whole, and never changed. */
  private volatile @Nullable ByteBuffer[] segments = {};

  @Override
  public native boolean free(long handle);

  @Override
  public native long collect(long handle);

  /** Returns a number that moves before the value is changed or freed. */
  public long revisionOf(long handle) throws SQLException {
    ByteBuffer slots = segmentOf(handle);
    return (long) LONG.getVolatile(slots, offsetOf(handle, slots));
  }

  /** Returns a negative number if only a native call can tell the length, or the error. */
  public long lengthOf(long handle) throws SQLException {
    ByteBuffer slots = segmentOf(handle);
    int offset = offsetOf(handle, slots);
    long length = (long) LONG.getVolatile(slots, offset + Long.BYTES);
    // Read second: if the slot has not gone to another value yet, the length was this one's.
    long generation = (long) LONG.getVolatile(slots, offset) >>> REVISION_BITS;
    return generation == handle >>> Integer.SIZE ? length : -1;
  }

  private ByteBuffer segmentOf(long handle) throws SQLException {
    int index = (int) handle >>> SEGMENT_BITS;
    @Nullable ByteBuffer[] known = segments;
    ByteBuffer slots = index < known.length ? known[index] : null;
    return slots != null ? slots : addSegment(handle, index);
  }

  private synchronized ByteBuffer addSegment(long handle, int index) throws SQLException {
    ByteBuffer slots = viewSegment(handle);
    @Nullable ByteBuffer[] more = Arrays.copyOf(segments, Math.max(segments.length, index + 1));
    more[index] = slots;
    segments = more;
    return slots;
  }

  /** Returns the slots around a handle's, which are never freed or moved. */
  private static native ByteBuffer viewSegment(long handle) throws SQLException;

  private static int offsetOf(long handle, ByteBuffer slots) {
    return ((int) handle & ((1 << SEGMENT_BITS) - 1)) * (slots.capacity() >>> SEGMENT_BITS);
  }
}
