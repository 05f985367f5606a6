package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SeekableByteChannel;
import java.sql.SQLException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** Random access to a blob as it is at the time of each call. Offsets start at 0. */
public final class BlobChannel implements SeekableByteChannel {
  /** Not a monitor, which would hold a virtual thread's carrier while a write waits for room. */
  private final Lock turn = new ReentrantLock();

  private final ChannelStore blob;
  private long offset;
  private volatile boolean closed;

  public BlobChannel(ChannelStore blob) {
    this.blob = blob;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    turn.lock();
    try {
      requireOpen();
      if (target.isReadOnly()) {
        throw new IllegalArgumentException("The buffer is read-only");
      }
      int start = target.position();
      int wanted = target.remaining();
      int count;
      try {
        count =
            target.hasArray()
                ? blob.read(blobPosition(), target.array(), target.arrayOffset() + start, wanted)
                : blob.readBuffer(blobPosition(), target, start, wanted);
      } catch (SQLException e) {
        throw Errors.forStream(e);
      }
      target.position(start + count);
      offset += count;
      return count == 0 && wanted > 0 ? -1 : count;
    } finally {
      turn.unlock();
    }
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    turn.lock();
    try {
      requireOpen();
      int start = source.position();
      int count = source.remaining();
      try {
        if (count == 0) {
          // Writing nothing opens no gap up to the position.
          blob.checkWrite(1, 0);
        } else if (source.hasArray()) {
          blob.setBytes(blobPosition(), source.array(), source.arrayOffset() + start, count);
        } else {
          blob.writeBuffer(blobPosition(), accessible(source), start, count);
        }
      } catch (SQLException e) {
        throw Errors.forStream(e);
      }
      source.position(start + count);
      offset += count;
      return count;
    } finally {
      turn.unlock();
    }
  }

  @Override
  public long position() throws IOException {
    turn.lock();
    try {
      requireOpen();
      return offset;
    } finally {
      turn.unlock();
    }
  }

  @Override
  public SeekableByteChannel position(long newPosition) throws IOException {
    turn.lock();
    try {
      requireOpen();
      offset = requireNonNegative("position", newPosition);
      return this;
    } finally {
      turn.unlock();
    }
  }

  @Override
  public long size() throws IOException {
    requireOpen();
    try {
      return blob.length();
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    turn.lock();
    try {
      requireOpen();
      try {
        blob.truncate(requireNonNegative("size", size));
      } catch (SQLException e) {
        throw Errors.forStream(e);
      }
      offset = Math.min(offset, size);
      return this;
    } finally {
      turn.unlock();
    }
  }

  @Override
  public boolean isOpen() {
    return !closed;
  }

  @Override
  public void close() {
    closed = true;
  }

  /** The last offset has no position, but the one before it is as far past any blob's end. */
  private long blobPosition() {
    return Math.min(offset, Long.MAX_VALUE - 1) + 1;
  }

  private void requireOpen() throws ClosedChannelException {
    if (closed) {
      throw new ClosedChannelException();
    }
  }

  /** A buffer over a closed arena, or another thread's, throws here, before the blob changes. */
  private static ByteBuffer accessible(ByteBuffer buffer) {
    buffer.get(buffer.position());
    return buffer;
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
