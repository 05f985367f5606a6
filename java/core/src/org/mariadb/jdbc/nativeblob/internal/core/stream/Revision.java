package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A native counter that moves before a blob is changed or freed. Java reads it in place, so it can
 * tell without a crossing whether bytes that it has read since are still the blob's.
 */
public final class Revision {
  private static final VarHandle LONG =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private final ByteBuffer counter;

  public Revision(ByteBuffer counter) {
    this.counter = counter;
  }

  long current() {
    return (long) LONG.getVolatile(counter, 0);
  }
}
