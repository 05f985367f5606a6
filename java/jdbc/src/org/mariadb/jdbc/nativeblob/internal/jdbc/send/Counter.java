package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.io.IOException;
import java.io.OutputStream;

/** Finds how long something is by writing it. */
final class Counter extends OutputStream {
  /** Bytes that can be written any number of times. */
  interface Writable {
    void writeTo(OutputStream out) throws IOException;
  }

  private long count;

  static long count(Writable bytes) throws IOException {
    Counter counter = new Counter();
    bytes.writeTo(counter);
    return counter.count;
  }

  @Override
  public void write(int b) {
    count++;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    count += length;
  }
}
