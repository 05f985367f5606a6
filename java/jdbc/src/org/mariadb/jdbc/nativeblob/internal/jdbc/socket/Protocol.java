package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Sweeper;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.IncomingValue;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.StandIn;

/** The native state machine of one connection; {@code src/wire} says what it does. Thread-safe. */
final class Protocol {
  /** What the next bytes from the server are. The native side numbers these in order. */
  enum Step {
    STARVED,
    PASS,
    HELD,
    BEGIN,
    VALUE,
    OUTPUT,
    SEND
  }

  private static final Step[] STEPS = Step.values();

  /** A value is large from so many times the threshold, which by default is 256 KiB. */
  private static final int MIDDLING = 32;

  private final long handle;
  private final Cleanup cleanup;
  private final byte[] description = new byte[IncomingValue.DESCRIPTION];
  private final String secret = StandIn.newSecret();
  private final int middling;

  /** The native library must be loaded. */
  Protocol(int threshold, long allowance) throws SQLException {
    free(0); // Linking needs heap, which may be full by the first real call.
    middling = MIDDLING * threshold;
    handle = create(threshold, middling, allowance, secret.getBytes(ISO_8859_1));
    cleanup = Sweeper.get().register(this, Protocol::free, handle);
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

  /** Returns how many tagged queries began in the bytes, or -1 unless {@link #isFollowing}. */
  int sent(byte[] bytes, int offset, int count, long tag) throws SQLException {
    return sent(handle, bytes, offset, count, tag);
  }

  /** From here to {@link #withdraw}, the driver's bytes must go through {@link #hold}. */
  void offer(String tokenSecret, long limit, long prepareFrom, int parameters) throws SQLException {
    offer(handle, tokenSecret.getBytes(ISO_8859_1), limit, prepareFrom, parameters);
  }

  void offerAlso(NativeBlob bytes, boolean isText) throws SQLException {
    try {
      offerAlso(handle, PrivateAccess.get().handleOf(bytes), isText);
    } finally {
      Reference.reachabilityFence(bytes);
    }
  }

  void hold(byte[] bytes, int offset, int count, long tag) throws SQLException {
    hold(handle, bytes, offset, count, tag);
  }

  /** Returns 0 once it is time to read. */
  int takeForServer(byte[] target) throws SQLException {
    return takeForServer(handle, target, target.length);
  }

  /** Returns how many tokens were replaced, or -1 if a command is unfinished. */
  int withdraw() throws SQLException {
    return withdraw(handle);
  }

  /** Returns an answer for {@link #stepOf} and {@link #countOf}. */
  int scan(byte[] bytes, int offset, int count) throws SQLException {
    return scan(handle, bytes, offset, count, description);
  }

  /** The value of the last {@link Step#BEGIN}. */
  IncomingValue begun() {
    return new IncomingValue(ByteBuffer.wrap(description), secret, middling);
  }

  int takeForDriver(byte[] target, int offset, int count) throws SQLException {
    return takeForDriver(handle, target, offset, count);
  }

  boolean isFollowing() throws SQLException {
    return isFollowing(handle);
  }

  boolean isAnswering() throws SQLException {
    return isAnswering(handle);
  }

  long modeSwitches() throws SQLException {
    return modeSwitches(handle);
  }

  boolean expects(long tag) throws SQLException {
    return expects(handle, tag);
  }

  void free() {
    cleanup.free();
  }

  // Instance methods, so that the sweeper cannot free the handle during a call.

  private native int sent(long protocol, byte[] array, int offset, int count, long tag)
      throws SQLException;

  private native void offer(
      long protocol, byte[] tokenSecret, long limit, long prepareFrom, int parameters)
      throws SQLException;

  private native void offerAlso(long protocol, long blob, boolean isText) throws SQLException;

  private native void hold(long protocol, byte[] array, int offset, int count, long tag)
      throws SQLException;

  private native int takeForServer(long protocol, byte[] array, int arrayLength)
      throws SQLException;

  private native int withdraw(long protocol) throws SQLException;

  private native int scan(long protocol, byte[] array, int offset, int count, byte[] description)
      throws SQLException;

  private native int takeForDriver(long protocol, byte[] array, int offset, int count)
      throws SQLException;

  private native boolean isFollowing(long protocol) throws SQLException;

  private native boolean isAnswering(long protocol) throws SQLException;

  private native long modeSwitches(long protocol) throws SQLException;

  private native boolean expects(long protocol, long tag) throws SQLException;

  private static native long create(int threshold, int middling, long allowance, byte[] secret)
      throws SQLException;

  static native boolean isQuit(byte[] array, int offset, int count) throws SQLException;

  private static native boolean free(long protocol);
}
