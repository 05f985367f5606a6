package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Reads a program's stream as drivers do: into whole arrays. Streams that work with them may ignore
 * an offset, filter only that call, end at a read of no bytes, or have a {@code readNBytes} that
 * stops short or fails on a pipe.
 */
public final class PlainReads extends InputStream {
  private static final int PIECE = 8 * 1024;

  private final InputStream in;
  private ByteBuffer piece = ByteBuffer.allocate(0);
  private long left;

  /** Takes no more than {@code most} bytes from the stream. */
  public PlainReads(InputStream in, long most) {
    this.in = in;
    left = most;
  }

  @Override
  public int read() throws IOException {
    return fill() ? Byte.toUnsignedInt(piece.get()) : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    } else if (length == target.length && length <= left && !piece.hasRemaining()) {
      return readInto(target);
    } else if (!fill()) {
      return -1;
    }
    int count = Math.min(length, piece.remaining());
    piece.get(target, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (!piece.hasRemaining() && left > 0) {
      int size = (int) Math.min(left, PIECE);
      piece = piece.capacity() == size ? piece : ByteBuffer.allocate(size).limit(0);
      int count = readInto(piece.array());
      piece.clear().limit(Math.max(count, 0));
    }
    return piece.hasRemaining();
  }

  private int readInto(byte[] array) throws IOException {
    int count = in.read(array);
    if (count == 0) { // That is the end of some streams, and a pause of others.
      int next = in.read();
      array[0] = (byte) next;
      count = next < 0 ? -1 : 1;
    }
    left = count < 0 ? 0 : left - count;
    return count;
  }
}
