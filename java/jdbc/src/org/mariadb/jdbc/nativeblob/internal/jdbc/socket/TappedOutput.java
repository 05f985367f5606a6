package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Courier;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Line;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Packets;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Uploads;

/** What the driver writes to: it shows each command to the scanner, and sends its uploads. */
final class TappedOutput extends OutputStream implements Line {
  private static final int QUIT = 0x01;

  private final OutputStream raw;
  private final TappedStreams streams;
  private final TappedInput input;

  /** The start of a command that may have an upload's token, until all of it is here. */
  private Packets.@Nullable Joiner held;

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
    boolean quits = count == 5 && bytes[offset + 4] == QUIT;
    if (!streams.tap.pipelines && !quits) {
      input.dropAnswers();
    }
    Execution recipient = Execution.current();
    if (recipient != null) {
      recipient.sendsOn(streams);
    }
    if (recipient != null && recipient.uploads != null) {
      hold(bytes, offset, count, recipient.uploads);
    } else if (held != null) {
      throw new IOException("An earlier command was left unfinished");
    } else {
      send(bytes, offset, count, recipient);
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

  @Override
  public void send(byte[] bytes, int offset, int count) throws IOException {
    send(bytes, offset, count, Execution.current());
  }

  @Override
  public boolean takeTurn() throws IOException {
    input.finishAnswers(input::queue);
    try {
      return streams.tap.scanner.isFollowing();
    } catch (SQLException e) {
      throw Tap.failure(e);
    }
  }

  @Override
  public byte[] answer() throws IOException {
    raw.flush();
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    input.finishAnswers(answer::writeBytes);
    if (!takeTurn() || answer.size() == 0) {
      throw new IOException("The server's answer to an upload was not understood");
    }
    return answer.toByteArray();
  }

  @Override
  public void reply(byte[] answer) {
    input.queue(answer);
  }

  private void send(byte[] bytes, int offset, int count, @Nullable Execution recipient)
      throws IOException {
    raw.write(bytes, offset, count);
    input.commandSent();
    streams.tap.sent(bytes, offset, count, recipient);
  }

  private void hold(byte[] bytes, int offset, int count, Uploads uploads) throws IOException {
    Packets.Joiner joiner = held != null ? held : new Packets.Joiner();
    held = joiner;
    try {
      joiner.add(bytes, offset, count, command -> new Courier(this, uploads, command).deliver());
    } catch (IOException | RuntimeException | Error e) {
      // Half a command may have gone out, and only the end of the connection takes that back.
      streams.close();
      throw e;
    }
    held = joiner.isEmpty() ? null : joiner;
  }
}
