package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.IncomingValue;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.ValueBlock;

/** What the driver reads: the server's bytes, less the values that the protocol takes out. */
final class TappedInput extends InputStream {
  /** More than the protocol needs to see at once. An idle connection holds only this. */
  private static final int SMALL_BUFFER = 12 * 1024;

  private final InputStream raw;
  private final Tap tap;
  private final TappedStreams socket;

  /** Only ever tried: Connector/J drains the socket from the thread that aborts a connection. */
  private final Lock lock = new ReentrantLock();

  private final byte[] small = new byte[SMALL_BUFFER];
  private byte[] buffer = small;
  private int start;
  private int end;

  // The protocol's last step, of which at most one is under way.
  private int passing;
  private int diverting;
  private boolean hasOutput;

  /** Whether the server owed nothing after that step, and nothing has been sent since. */
  private boolean isIdle;

  /** Where the value that is going by is put. */
  private volatile @Nullable ValueBlock block;

  /** Set during a read, and so for ever if that ends in a way that may have lost bytes. */
  private boolean isBroken;

  TappedInput(InputStream raw, TappedStreams socket) {
    this.raw = raw;
    this.tap = socket.tap;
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

  void commandSent() {
    isIdle = false;
  }

  /** Whether bytes of an answer have yet to be read, and it is not the client's turn. */
  boolean isAnswering() throws SQLException {
    return passing > 0 || ((!isIdle || hasOutput) && tap.protocol.isAnswering());
  }

  /** Skips what a driver has left unread, which it would otherwise take for its next answer. */
  void skipAnswers() throws IOException, SQLException {
    byte[] unread = new byte[1024];
    while (isAnswering()) {
      if (read(unread, 0, unread.length) < 0) {
        throw new EOFException("The server has closed the connection");
      }
    }
  }

  /** Within an answer, bytes on the socket may be part of a row whose end is far off. */
  @Override
  public int available() throws IOException {
    if (passing > 0) {
      return Math.min(passing, end - start);
    }
    return isIdle && !hasOutput ? end - start + raw.available() : 0;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  void abandonValue() {
    ValueBlock unfinished = block;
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
        int count = tap.protocol.takeForDriver(target, offset, length);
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
        if (isIdle && passing == 0 && start == end) {
          shrink();
        }
        return count;
      }
      if (diverting > 0) {
        divert();
      }
    }
  }

  /** Asks the protocol what comes next, and returns whether it could tell. */
  private boolean step() throws IOException, SQLException {
    int answer = tap.protocol.scan(buffer, start, end - start);
    int count = Protocol.countOf(answer);
    isIdle = Protocol.endsIdle(answer);
    switch (Protocol.stepOf(answer)) {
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
        IncomingValue begun = tap.protocol.begun();
        ValueBlock taker = tap.deliver(begun);
        block = taker;
        if (taker != null) {
          taker.append(begun.head, 0, begun.head.length);
        }
        break;
      case VALUE:
        diverting = count;
        break;
      case OUTPUT:
        hasOutput = true;
        break;
      case SEND:
        socket.sendHeld();
        break;
    }
    return true;
  }

  private void divert() {
    int count = Math.min(diverting, end - start);
    ValueBlock filling = block;
    if (filling != null) {
      filling.append(buffer, start, count);
      if (filling.hasEnded()) {
        block = null; // Or an idle connection would keep a forgotten value from being collected.
      }
    }
    start += count;
    diverting -= count;
  }

  private void shrink() {
    if (buffer.length == SpareBuffers.SIZE) {
      SpareBuffers.give(buffer);
      buffer = small;
    }
    start = 0;
    end = 0;
  }

  /** Reads more from the socket, and returns false at its end. */
  private boolean fill() throws IOException {
    byte[] old = buffer;
    if (end == SMALL_BUFFER && old.length == SMALL_BUFFER) {
      buffer = SpareBuffers.take();
    }
    System.arraycopy(old, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    int count = raw.read(buffer, end, buffer.length - end);
    end += Math.max(count, 0);
    return count >= 0;
  }
}
