package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Packs a few bytes into two numbers, the first byte in the lowest bits. Native code then need not
 * call back for the array, which is a third of a small call's time.
 */
public final class Packed {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Packed() {}

  /** Called early, since the first write may find no heap or file descriptor to load this with. */
  public static void initialize() {}

  /** False for zero and less too, which leaves every bad argument to the native side's rules. */
  public static boolean fits(int count) {
    return count > 0 && count <= 2 * Long.BYTES;
  }

  public static long low(byte[] bytes, int offset, int count) {
    if (count >= Long.BYTES) {
      return (long) WORD.get(bytes, offset);
    }
    long word = 0;
    for (int i = count - 1; i >= 0; i--) {
      word = word << Byte.SIZE | (bytes[offset + i] & 0xff);
    }
    return word;
  }

  public static long high(byte[] bytes, int offset, int count) {
    return count <= Long.BYTES ? 0 : low(bytes, offset + Long.BYTES, count - Long.BYTES);
  }
}
