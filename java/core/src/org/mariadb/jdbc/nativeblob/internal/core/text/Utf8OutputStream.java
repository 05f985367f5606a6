package org.mariadb.jdbc.nativeblob.internal.core.text;

import static java.nio.charset.CodingErrorAction.REPLACE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Writes bytes to a clob as {@code new String(bytes, UTF_8)} reads them. Only an unfinished
 * character is held back, until the next write or the close.
 */
public final class Utf8OutputStream extends OutputStream {
  /** So many bytes are decoded at a time, and then written atomically. */
  private static final int STRIDE = 64 * 1024;

  private final Writer text;

  /** Not a monitor, which would hold a virtual thread's carrier while a write waits for room. */
  private final Lock turn = new ReentrantLock();

  private final CharsetDecoder decoder = UTF_8.newDecoder().onMalformedInput(REPLACE);
  private byte[] unfinished = {};

  public Utf8OutputStream(CharStore clob, long position) {
    this.text = new UnbufferedWriter(clob, position);
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    turn.lock();
    try {
      Objects.checkFromIndexSize(offset, length, bytes.length);
      int done = 0;
      do {
        int count = Math.min(STRIDE, length - done);
        decode(ByteBuffer.wrap(bytes, offset + done, count));
        done += count;
      } while (done < length);
    } finally {
      turn.unlock();
    }
  }

  private void decode(ByteBuffer bytes) throws IOException {
    ByteBuffer input = bytes;
    if (unfinished.length > 0) {
      input =
          ByteBuffer.allocate(unfinished.length + bytes.remaining())
              .put(unfinished)
              .put(input)
              .flip();
    }

    CharBuffer chars = CharBuffer.allocate(input.remaining());
    decoder.decode(input, chars, false);
    text.write(chars.array(), 0, chars.position());
    unfinished = new byte[input.remaining()];
    input.get(unfinished);
  }

  @Override
  public void flush() throws IOException {
    text.flush();
  }

  @Override
  public void close() throws IOException {
    turn.lock();
    try {
      String rest = new String(unfinished, UTF_8);
      unfinished = new byte[0];
      try (text) {
        if (!rest.isEmpty()) {
          text.write(rest);
        }
      }
    } finally {
      turn.unlock();
    }
  }
}
