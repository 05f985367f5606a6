package org.mariadb.jdbc;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.NullMarked;

/**
 * A native counter that moves before a blob is changed or freed. Java reads it in place, so it can
 * tell without a crossing whether bytes that it has read since are still the blob's.
 */
@NullMarked
final class NativeBlobRevision {
  private static final VarHandle LONG =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private final ByteBuffer counter;

  NativeBlobRevision(ByteBuffer counter) {
    this.counter = counter;
  }

  long current() {
    return (long) LONG.getVolatile(counter, 0);
  }
}
