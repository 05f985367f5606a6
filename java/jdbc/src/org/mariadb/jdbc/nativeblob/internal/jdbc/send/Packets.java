package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The protocol's framing and numbers. A message is one or more packets, of which all but the last
 * are full.
 */
public final class Packets {
  static final int HEADER = 4;
  static final int MAX_PAYLOAD = (1 << 24) - 1;

  static final byte OK = 0;
  static final byte NULL = (byte) 0xfb;
  static final byte END = (byte) 0xfe;
  static final byte ERROR = (byte) 0xff;

  private Packets() {}

  /** A message without its headers, and the sequence number of its first packet. */
  public static final class Message {
    final byte[] payload;
    final int sequence;

    Message(byte[] payload, int sequence) {
      this.payload = payload;
      this.sequence = sequence;
    }
  }

  /** Takes each whole message. */
  public interface Sink {
    void take(Message message) throws IOException;
  }

  /** Puts messages together from bytes that are cut anywhere. */
  public static final class Joiner {
    private final ByteArrayOutputStream payload = new ByteArrayOutputStream();
    private final byte[] header = new byte[HEADER];
    private int headerBytes;
    private int unread;
    private int sequence;

    public void add(byte[] bytes, int offset, int count, Sink sink) throws IOException {
      for (int at = offset, end = offset + count; at < end; ) {
        if (headerBytes < HEADER) {
          header[headerBytes++] = bytes[at++];
          unread = length();
          sequence = payload.size() == 0 ? header[3] : sequence;
        } else {
          int part = Math.min(unread, end - at);
          payload.write(bytes, at, part);
          at += part;
          unread -= part;
        }
        if (headerBytes == HEADER && unread == 0) {
          headerBytes = 0;
          if (length() < MAX_PAYLOAD) {
            Message whole = new Message(payload.toByteArray(), sequence);
            payload.reset();
            sink.take(whole);
          }
        }
      }
    }

    public boolean isEmpty() {
      return headerBytes == 0 && payload.size() == 0;
    }

    private int length() {
      return fields(header).getInt() & MAX_PAYLOAD;
    }
  }

  /** Frames one message whose length is known, as it is written. {@link #close} ends it. */
  static final class Framer extends OutputStream {
    private static final int BUFFER = 128 * 1024;

    private final Output out;
    private final ByteBuffer buffer;
    private long left;
    private int leftInPacket;
    private boolean isLastPacket;
    private int sequence;

    /** Where the packets go. */
    interface Output {
      void send(byte[] bytes, int offset, int count) throws IOException;
    }

    Framer(Output out, long length, int sequence) {
      this.out = out;
      this.sequence = sequence;
      left = length;
      buffer = fields(new byte[(int) Math.min(BUFFER, length + HEADER)]);
      beginPacket();
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
      // The message must not seem whole to the server if it is not.
      if (count > left) {
        throw new IOException("A parameter changed while it was being sent");
      }
      for (int at = offset, end = offset + count; at < end; ) {
        if (!buffer.hasRemaining()) {
          drain();
        }
        int part = Math.min(Math.min(leftInPacket, buffer.remaining()), end - at);
        buffer.put(bytes, at, part);
        at += part;
        left -= part;
        leftInPacket -= part;
        if (leftInPacket == 0 && !isLastPacket) {
          drain();
          beginPacket();
        }
      }
    }

    @Override
    public void close() throws IOException {
      if (left > 0) {
        throw new IOException("A parameter changed while it was being sent");
      }
      drain();
    }

    private void beginPacket() {
      leftInPacket = (int) Math.min(left, MAX_PAYLOAD);
      isLastPacket = leftInPacket < MAX_PAYLOAD;
      buffer.putInt(sequence++ << 24 | leftInPacket);
    }

    private void drain() throws IOException {
      out.send(buffer.array(), 0, buffer.position());
      buffer.clear();
    }
  }

  static void send(Framer.Output out, byte[] payload, int sequence) throws IOException {
    Framer framer = new Framer(out, payload.length, sequence);
    framer.write(payload);
    framer.close();
  }

  static List<byte[]> split(byte[] answer) throws IOException {
    List<byte[]> payloads = new ArrayList<>();
    new Joiner().add(answer, 0, answer.length, message -> payloads.add(message.payload));
    return payloads;
  }

  /** Frames the answer to {@code command}. */
  static byte[] join(List<byte[]> payloads, Message command) throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    int sequence = command.sequence + packetsOf(command.payload);
    for (byte[] payload : payloads) {
      send(answer::write, payload, sequence);
      sequence += packetsOf(payload);
    }
    return answer.toByteArray();
  }

  static ByteBuffer fields(byte[] payload) {
    return ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Reads a length-encoded number. */
  static long number(ByteBuffer in) {
    int first = Byte.toUnsignedInt(in.get());
    switch (first) {
      case 0xfc:
        return in.getChar();
      case 0xfd:
        return in.getChar() | Byte.toUnsignedInt(in.get()) << 16;
      case 0xfe:
        return in.getLong();
      default:
        return first;
    }
  }

  static byte[] encode(long number) {
    if (number >= 0 && number < 0xfb) {
      return new byte[] {(byte) number};
    }
    int width = number >>> 16 == 0 ? 2 : number >>> 24 == 0 ? 3 : 8;
    byte marker = (byte) (width == 2 ? 0xfc : width == 3 ? 0xfd : 0xfe);
    return Arrays.copyOf(fields(new byte[9]).put(marker).putLong(number).array(), 1 + width);
  }

  /** Reads a length-encoded string. */
  static byte[] string(ByteBuffer in) {
    byte[] bytes = new byte[(int) number(in)];
    in.get(bytes);
    return bytes;
  }

  /**
   * How many bytes a value of this type has in the binary protocol, or -1 if a length precedes it.
   */
  static int widthOf(int type) {
    switch (type) {
      case 1: // TINYINT
        return 1;
      case 2: // SMALLINT
      case 13: // YEAR
        return 2;
      case 3: // INT
      case 4: // FLOAT
      case 9: // MEDIUMINT
        return 4;
      case 5: // DOUBLE
      case 8: // BIGINT
        return 8;
      default:
        return -1;
    }
  }

  private static int packetsOf(byte[] payload) {
    return 1 + payload.length / MAX_PAYLOAD;
  }
}
