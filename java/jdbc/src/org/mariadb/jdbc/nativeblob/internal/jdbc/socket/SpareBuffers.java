package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/** Large buffers, which a connection has only while it needs one. */
final class SpareBuffers {
  /** The most that the JDK moves at once. With less, Linux is slow to widen the TCP window. */
  static final int SIZE = 128 * 1024;

  private static final Queue<byte[]> SPARE = new ArrayBlockingQueue<>(8);

  private SpareBuffers() {}

  static byte[] take() {
    byte[] spare = SPARE.poll();
    return spare != null ? spare : new byte[SIZE];
  }

  static void give(byte[] buffer) {
    SPARE.offer(buffer);
  }
}
