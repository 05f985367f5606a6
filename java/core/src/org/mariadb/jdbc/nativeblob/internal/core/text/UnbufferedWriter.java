package org.mariadb.jdbc.nativeblob.internal.core.text;

import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** Writes straight through to a clob, from a position on. */
public final class UnbufferedWriter extends Writer {
  /** Not a monitor, which would hold a virtual thread's carrier while a write waits for room. */
  private final Lock turn = new ReentrantLock();

  private final CharStore clob;
  private final char[] single = new char[1];
  private long position;
  private volatile boolean closed;

  public UnbufferedWriter(CharStore clob, long position) {
    this.clob = clob;
    this.position = position;
  }

  @Override
  public void write(int c) throws IOException {
    turn.lock();
    try {
      single[0] = (char) c;
      write(single, 0, 1);
    } finally {
      turn.unlock();
    }
  }

  @Override
  public void write(char[] chars, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, chars.length);
    advance(at -> clob.setChars(at, chars, offset, length));
  }

  /** The inherited method would copy the string on the heap first. */
  @Override
  public void write(String text, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, text.length());
    advance(at -> clob.setString(at, text, offset, length));
  }

  /** Has nothing to write, but tells a caller who relies on it that the clob has been freed. */
  @Override
  public void flush() throws IOException {
    turn.lock();
    try {
      if (!closed) {
        advance(
            at -> {
              clob.checkWrite(1, 0);
              return 0;
            });
      }
    } finally {
      turn.unlock();
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  private void advance(Write write) throws IOException {
    turn.lock();
    try {
      if (closed) {
        throw new IOException("The writer is closed");
      }
      try {
        position += write.at(position);
      } catch (SQLException e) {
        throw Errors.forStream(e);
      }
    } finally {
      turn.unlock();
    }
  }

  private interface Write {
    /** Returns how many characters it wrote. */
    int at(long position) throws SQLException;
  }
}
