package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.ByteArrayInputStream;
import java.io.CharArrayReader;
import java.io.IOException;

/**
 * A short stream that the driver gets in a parameter's place. It begins again after its end, since
 * a driver that fails over sends its command a second time.
 */
interface Repeatable {
  boolean wasRead();

  final class Bytes extends ByteArrayInputStream implements Repeatable {
    private boolean wasRead;

    Bytes(byte[] bytes) {
      super(bytes);
    }

    @Override
    public synchronized int read(byte[] target, int offset, int wanted) {
      int found = super.read(target, offset, wanted);
      pos = found < 0 ? 0 : pos;
      wasRead = true;
      return found;
    }

    @Override
    public synchronized boolean wasRead() {
      return wasRead;
    }
  }

  final class Text extends CharArrayReader implements Repeatable {
    private boolean wasRead;

    Text(String text) {
      super(text.toCharArray());
    }

    @Override
    public int read(char[] target, int offset, int wanted) throws IOException {
      int found = super.read(target, offset, wanted);
      pos = found < 0 ? 0 : pos;
      wasRead = true;
      return found;
    }

    @Override
    public boolean wasRead() {
      return wasRead;
    }
  }
}
