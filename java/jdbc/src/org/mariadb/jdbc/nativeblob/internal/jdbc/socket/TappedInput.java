package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the driver reads: the server's bytes, less the values that the scanner takes out. */
final class TappedInput extends InputStream {
  /** The most that the JDK reads at once. With less, Linux is slow to widen the TCP window. */
  private static final int LARGE_BUFFER = 128 * 1024;

  /** More than the scanner needs to see at once. An idle connection holds only this. */
  private static final int SMALL_BUFFER = 12 * 1024;

  private static final Queue<byte[]> SPARE_BUFFERS = new ArrayBlockingQueue<>(8);

  private final InputStream raw;
  private final Tap tap;
  private final Closeable socket;

  /** Only ever tried: Connector/J drains the socket from the thread that aborts a connection. */
  private final Lock lock = new ReentrantLock();

  private final byte[] small = new byte[SMALL_BUFFER];
  private byte[] buffer = small;
  private int start;
  private int end;

  // The scanner's last step, of which at most one is under way.
  private int passing;
  private int diverting;
  private boolean hasOutput;

  /** Whether the server owed nothing after that step, and nothing has been sent since. */
  private boolean isIdle;

  /** Where the value that is going by is put. */
  private volatile @Nullable ValueBlock shelf;

  /**
   * Answers that come before all else: those that were read ahead, or made in the server's place.
   */
  private final Deque<ByteArrayInputStream> queued = new ArrayDeque<>(1);

  /**
   * Set while a read is under way, and so for ever if it ends in a way that may have lost bytes.
   */
  private boolean isBroken;

  TappedInput(InputStream raw, Tap tap, Closeable socket) {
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
    ByteArrayInputStream first = queued.peek();
    if (first == null) {
      return readSocket(target, offset, length);
    }
    int count = first.read(target, offset, length);
    if (first.available() == 0) {
      queued.poll();
    }
    return count;
  }

  void queue(byte[] answers) {
    if (answers.length > 0) {
      queued.add(new ByteArrayInputStream(answers));
    }
  }

  void commandSent() {
    isIdle = false;
  }

  /** Whether bytes of an answer have yet to be read, and it is not the client's turn. */
  boolean isAnswering() throws IOException {
    try {
      return passing > 0 || (!isIdle && tap.scanner.isAnswering());
    } catch (SQLException e) {
      throw Tap.failure(e);
    }
  }

  /** Reads all that the server owes, past what is queued. */
  void finishAnswers(Consumer<byte[]> sink) throws IOException {
    byte[] bytes = new byte[1024];
    while (isAnswering()) {
      int count = readSocket(bytes, 0, bytes.length);
      if (count < 0) {
        throw new EOFException("The server has closed the connection");
      }
      sink.accept(Arrays.copyOf(bytes, count));
    }
  }

  /** Skips what a driver has left unread, which it would otherwise take for its next answer. */
  void dropAnswers() throws IOException {
    queued.clear();
    if (isAnswering()) {
      finishAnswers(unread -> {});
    }
  }

  private int readSocket(byte[] target, int offset, int length) throws IOException {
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
    ByteArrayInputStream first = queued.peek();
    if (first != null) {
      return first.available();
    }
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
    ValueBlock unfinished = shelf;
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

  /** Asks the scanner what comes next, and returns whether it could tell. */
  private boolean step() throws SQLException {
    int answer = tap.scanner.scan(buffer, start, end - start);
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
        IncomingValue begun = tap.scanner.begun();
        ValueBlock taker = tap.deliver(begun);
        shelf = taker;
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
    }
    return true;
  }

  private void divert() {
    int count = Math.min(diverting, end - start);
    ValueBlock filling = shelf;
    if (filling != null) {
      filling.append(buffer, start, count);
      if (filling.hasEnded()) {
        shelf = null; // Or an idle connection would keep a forgotten value from being collected.
      }
    }
    start += count;
    diverting -= count;
  }

  private void shrink() {
    if (buffer.length == LARGE_BUFFER) {
      SPARE_BUFFERS.offer(buffer);
      buffer = small;
    }
    start = 0;
    end = 0;
  }

  /** Reads more from the socket, and returns false at its end. */
  private boolean fill() throws IOException {
    byte[] old = buffer;
    if (end == SMALL_BUFFER && old.length == SMALL_BUFFER) {
      byte[] spare = SPARE_BUFFERS.poll();
      buffer = spare != null ? spare : new byte[LARGE_BUFFER];
    }
    System.arraycopy(old, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    int count = raw.read(buffer, end, buffer.length - end);
    end += Math.max(count, 0);
    return count >= 0;
  }
}
