package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.sql.SQLException;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Handles;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Sweeper;

/** The native scanner of one connection; {@code src/wire} says what it does. Thread-safe. */
final class Protocol {
  /** What the next bytes from the server are. The native side numbers these in order. */
  enum Step {
    STARVED,
    PASS,
    HELD,
    BEGIN,
    VALUE,
    OUTPUT
  }

  private static final Step[] STEPS = Step.values();

  /**
   * A value is large from so many times the threshold, which by default is {@link Copies#MIDDLING}.
   */
  private static final int MIDDLING = 32;

  private final long handle;
  private final Cleanup cleanup;
  private final byte[] description = new byte[IncomingValue.DESCRIPTION];
  private final String secret = StandIn.newSecret();
  private final int middling;

  /** The native library must be loaded. */
  Protocol(int threshold, long allowance) throws SQLException {
    middling = MIDDLING * threshold;
    handle = create(threshold, middling, allowance, secret.getBytes(ISO_8859_1));
    cleanup = Sweeper.get().register(this, Table.INSTANCE, handle);
  }

  @SuppressWarnings("EnumOrdinal")
  static Step stepOf(int answer) {
    return STEPS[answer % 8];
  }

  static int countOf(int answer) {
    return answer / 16;
  }

  /** Whether the server owes nothing once the step is done. */
  static boolean endsIdle(int answer) {
    return (answer & 8) != 0;
  }

  /**
   * Returns how many tagged queries began in the bytes, or -1 if it is not {@link #isFollowing}.
   */
  int sent(byte[] bytes, int offset, int count, long tag) throws SQLException {
    return sent(handle, bytes, bytes.length, offset, count, tag);
  }

  /** Returns an answer for {@link #stepOf} and {@link #countOf}. */
  int scan(byte[] bytes, int offset, int count) throws SQLException {
    return scan(handle, bytes, bytes.length, offset, count, description, description.length);
  }

  /** The value of the last {@link Step#BEGIN}. */
  IncomingValue begun() {
    return new IncomingValue(ByteBuffer.wrap(description), secret, middling);
  }

  int takeOutput(byte[] target, int offset, int count) throws SQLException {
    return takeOutput(handle, target, target.length, offset, count);
  }

  boolean isFollowing() throws SQLException {
    return isFollowing(handle);
  }

  boolean isAnswering() throws SQLException {
    return isAnswering(handle);
  }

  boolean expects(long tag) throws SQLException {
    return expects(handle, tag);
  }

  void free() {
    cleanup.free();
  }

  private enum Table implements Handles {
    INSTANCE;

    @Override
    public boolean free(long scanner) {
      Protocol.free(scanner);
      return true;
    }

    @Override
    public boolean holdsValues() {
      return false;
    }
  }

  // Instance methods, so that the sweeper cannot free the scanner during a call.

  private native int sent(
      long scanner, byte[] array, int arrayLength, int offset, int count, long tag)
      throws SQLException;

  private native int scan(
      long scanner,
      byte[] array,
      int arrayLength,
      int offset,
      int count,
      byte[] description,
      int descriptionLength)
      throws SQLException;

  private native int takeOutput(long scanner, byte[] array, int arrayLength, int offset, int count)
      throws SQLException;

  private native boolean isFollowing(long scanner) throws SQLException;

  private native boolean isAnswering(long scanner) throws SQLException;

  private native boolean expects(long scanner, long tag) throws SQLException;

  private static native long create(int threshold, int middling, long allowance, byte[] secret)
      throws SQLException;

  private static native void free(long scanner);
}
