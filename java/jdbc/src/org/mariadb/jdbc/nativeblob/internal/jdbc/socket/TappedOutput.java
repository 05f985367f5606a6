package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.io.OutputStream;
import java.net.SocketException;
import java.sql.SQLException;
import java.util.Objects;

/** What the driver writes to. While it has uploads, the protocol says what goes to the server. */
final class TappedOutput extends OutputStream {
  private final OutputStream raw;
  private final TappedStreams streams;
  private final TappedInput input;

  TappedOutput(OutputStream raw, TappedStreams streams, TappedInput input) {
    this.raw = raw;
    this.streams = streams;
    this.input = input;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    Objects.checkFromIndexSize(offset, count, bytes.length);
    Tap tap = streams.tap;
    if (!streams.writing.tryLock()) {
      // Connector/J says goodbye from any thread. In mid-command, the server would store that.
      streams.close();
      throw new SocketException("Socket closed");
    }
    try {
      if (!tap.pipelines && input.isAnswering() && !Protocol.isQuit(bytes, offset, count)) {
        input.skipAnswers();
      }
      Execution execution = Execution.current();
      if (execution != null) {
        execution.sendsOn(streams);
      }
      input.commandSent();
      if (execution == null || execution.uploads == null) {
        raw.write(bytes, offset, count);
        tap.sent(bytes, offset, count, execution);
      } else {
        tap.protocol.hold(bytes, offset, count, tap.tagOf(execution));
        streams.sendHeld();
      }
    } catch (SQLException e) {
      streams.close(); // Half a command may have gone out, and only this takes that back.
      throw Tap.failure(e);
    } finally {
      streams.writing.unlock();
    }
  }

  @Override
  public void flush() throws IOException {
    raw.flush();
  }

  @Override
  public void close() throws IOException {
    streams.close();
  }
}
