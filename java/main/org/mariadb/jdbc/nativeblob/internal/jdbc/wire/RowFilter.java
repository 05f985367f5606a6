package org.mariadb.jdbc.nativeblob.internal.jdbc.wire;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** What the driver reads: the server's bytes, less the values that the scanner takes out. */
final class RowFilter extends InputStream {
  /** The most that the JDK reads at once. With less, Linux is slow to widen the TCP window. */
  private static final int BUFFER = 128 * 1024;

  private final InputStream raw;
  private final Tap tap;
  private final Closeable socket;

  /** Only ever tried: Connector/J drains the socket from the thread that aborts a connection. */
  private final Lock lock = new ReentrantLock();

  private final byte[] buffer = new byte[BUFFER];
  private int start;
  private int end;

  // The scanner's last step, of which at most one is under way.
  private int passing;
  private int diverting;
  private boolean hasOutput;

  private volatile @Nullable DivertedValue value;

  /**
   * Set while a read is under way, and so for ever if it ends in a way that may have lost bytes.
   */
  private boolean isBroken;

  RowFilter(InputStream raw, Tap tap, Closeable socket) {
    this.raw = raw;
    this.tap = tap;
    this.socket = socket;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    if (length == 0) {
      return 0;
    }
    if (!lock.tryLock()) {
      throw new IOException("Another thread is reading from this connection");
    }
    try {
      return readAlone(target, offset, length);
    } finally {
      lock.unlock();
    }
  }

  /** Within an answer, bytes on the socket may be part of a row whose end is far off. */
  @Override
  public int available() throws IOException {
    try {
      if (passing > 0) {
        return Math.min(passing, end - start);
      }
      return !hasOutput && tap.scanner.isIdle() ? end - start + raw.available() : 0;
    } catch (SQLException e) {
      throw Tap.failure(e);
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  void abandonValue() {
    DivertedValue unfinished = value;
    if (unfinished != null) {
      unfinished.abandon();
    }
  }

  private int readAlone(byte[] target, int offset, int length) throws IOException {
    if (isBroken) {
      throw new IOException("An earlier read failed, and left this connection out of step");
    }
    isBroken = true;
    try {
      int count = next(target, offset, length);
      isBroken = false;
      return count;
    } catch (SQLException e) {
      throw Tap.failure(e);
    } catch (IOException socketFailed) {
      isBroken = false; // Nothing was lost, and after a timeout the driver may read on.
      throw socketFailed;
    }
  }

  private int next(byte[] target, int offset, int length) throws IOException, SQLException {
    while (true) {
      if (hasOutput) {
        int count = tap.scanner.takeOutput(target, offset, length);
        hasOutput = count == length;
        if (count > 0) {
          return count;
        }
      }
      boolean isStarved = (passing > 0 || diverting > 0) ? start == end : !step();
      if (isStarved && !fill()) {
        abandonValue();
        return -1;
      }
      if (passing > 0) {
        int count = Math.min(Math.min(passing, length), end - start);
        System.arraycopy(buffer, start, target, offset, count);
        start += count;
        passing -= count;
        return count;
      }
      if (diverting > 0) {
        divert();
      }
    }
  }

  /** Asks the scanner what comes next, and returns whether it could tell. */
  private boolean step() throws SQLException {
    int answer = tap.scanner.scan(buffer, start, end - start);
    int count = Scanner.countOf(answer);
    switch (Scanner.stepOf(answer)) {
      case STARVED:
        return false;
      case PASS:
        passing = count;
        break;
      case HELD:
        start += count;
        break;
      case BEGIN:
        start += count;
        DivertedValue begun = tap.scanner.begun();
        value = begun;
        tap.deliver(begun);
        begun.append(begun.standIn, 0, DivertedValue.HEAD);
        break;
      case VALUE:
        diverting = count;
        break;
      case OUTPUT:
        hasOutput = true;
        break;
    }
    return true;
  }

  private void divert() {
    int count = Math.min(diverting, end - start);
    DivertedValue filling = Objects.requireNonNull(value);
    filling.append(buffer, start, count);
    start += count;
    diverting -= count;
    if (filling.hasEnded()) {
      value = null; // Or an idle connection would keep a forgotten value from being collected.
    }
  }

  /** Reads more from the socket, and returns false at its end. */
  private boolean fill() throws IOException {
    System.arraycopy(buffer, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    int count = raw.read(buffer, end, buffer.length - end);
    end += Math.max(count, 0);
    return count >= 0;
  }
}
