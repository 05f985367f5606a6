package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SeekableByteChannel;
import java.sql.SQLException;

/** Random access to a blob as it is at the time of each call. Offsets start at 0. */
public final class BlobChannel implements SeekableByteChannel {
  private final Turns turns = new Turns(ClosedChannelException::new);
  private final ByteStore blob;
  private long offset;

  public BlobChannel(ByteStore blob) {
    this.blob = blob;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    return (int) turns.take(() -> readInto(target));
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    return (int) turns.take(() -> writeFrom(source));
  }

  @Override
  public long position() throws IOException {
    return turns.take(() -> offset);
  }

  @Override
  public SeekableByteChannel position(long newPosition) throws IOException {
    turns.take(() -> offset = requireNonNegative("position", newPosition));
    return this;
  }

  @Override
  public long size() throws IOException {
    return turns.take(blob::length);
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    turns.take(
        () -> {
          blob.truncate(requireNonNegative("size", size));
          offset = Math.min(offset, size);
          return offset;
        });
    return this;
  }

  @Override
  public boolean isOpen() {
    return turns.isOpen();
  }

  @Override
  public void close() {
    turns.close();
  }

  private int readInto(ByteBuffer target) throws SQLException {
    if (target.isReadOnly()) {
      throw new IllegalArgumentException("The buffer is read-only");
    }
    int start = target.position();
    int wanted = target.remaining();
    int count =
        target.hasArray()
            ? blob.read(blobPosition(), target.array(), target.arrayOffset() + start, wanted)
            : blob.readBuffer(blobPosition(), target, start, wanted);
    target.position(start + count);
    offset += count;
    return count == 0 && wanted > 0 ? -1 : count;
  }

  private int writeFrom(ByteBuffer source) throws SQLException {
    int start = source.position();
    int count = source.remaining();
    if (count == 0) {
      blob.checkWrite(1, 0); // Writing nothing opens no gap up to the position.
    } else if (source.hasArray()) {
      blob.setBytes(blobPosition(), source.array(), source.arrayOffset() + start, count);
    } else {
      source.get(start); // A closed arena, or another thread's, throws before the blob changes.
      blob.writeBuffer(blobPosition(), source, start, count);
    }
    source.position(start + count);
    offset += count;
    return count;
  }

  /** The last offset has no position, but the one before it is as far past any blob's end. */
  private long blobPosition() {
    return Math.min(offset, Long.MAX_VALUE - 1) + 1;
  }

  /** Called by native code, with a view of its own bytes that is valid only during this call. */
  static boolean copy(ByteBuffer buffer, int at, ByteBuffer view, boolean intoBuffer) {
    ByteBuffer part = buffer.duplicate().limit(at + view.capacity()).position(at);
    if (intoBuffer) {
      part.put(view);
    } else {
      view.put(part);
    }
    return true;
  }

  private static long requireNonNegative(String name, long value) {
    if (value < 0) {
      throw new IllegalArgumentException(
          "The " + name + " is " + value + ", but must be 0 or more");
    }
    return value;
  }
}
