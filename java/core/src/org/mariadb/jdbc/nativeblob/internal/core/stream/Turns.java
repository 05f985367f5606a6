package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** Has the threads that share a stream, a writer or a channel take turns, until it is closed. */
public final class Turns {

  /** Not a monitor, which would hold a virtual thread's carrier while a write waits for room. */
  private final Lock lock = new ReentrantLock();

  private final Supplier<IOException> refusal;
  private volatile boolean isClosed;

  public Turns(Supplier<IOException> refusalOnceClosed) {
    refusal = refusalOnceClosed;
  }

  public long take(Errors.Call work) throws IOException {
    lock.lock();
    try {
      if (isClosed) {
        throw refusal.get();
      }
      return Errors.inStream(work);
    } finally {
      lock.unlock();
    }
  }

  /** There is nothing to write, but a caller who relies on it learns that the value is freed. */
  public void flush(Value value) throws IOException {
    try {
      if (!isClosed) {
        value.checkWrite(1, 0);
      }
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  public boolean isOpen() {
    return !isClosed;
  }

  public void close() {
    isClosed = true;
  }
}
