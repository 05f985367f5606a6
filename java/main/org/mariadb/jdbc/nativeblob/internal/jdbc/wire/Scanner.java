package org.mariadb.jdbc.nativeblob.internal.jdbc.wire;

import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.sql.SQLException;

/** The native scanner of one connection; {@code src/wire} says what it does. Thread-safe. */
final class Scanner {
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
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Not the one that frees values, whose thread is taken for as long as any value lives. */
  private static final Cleaner CLEANER = Cleaner.create();

  private final long handle;
  private final Cleaner.Cleanable cleanup;
  private final byte[] description = new byte[DivertedValue.DESCRIPTION];

  /** The native library must be loaded. */
  Scanner(int threshold) throws SQLException {
    long created = create(threshold, DivertedValue.newSecret(RANDOM));
    handle = created;
    cleanup = CLEANER.register(this, () -> free(created));
  }

  @SuppressWarnings("EnumOrdinal")
  static Step stepOf(int answer) {
    return STEPS[answer % 8];
  }

  static int countOf(int answer) {
    return answer / 8;
  }

  /** Returns {@link #isFollowing}. */
  boolean sent(byte[] bytes, int offset, int count, long tag) throws SQLException {
    return sent(handle, bytes, bytes.length, offset, count, tag);
  }

  /** Returns an answer for {@link #stepOf} and {@link #countOf}. */
  int scan(byte[] bytes, int offset, int count) throws SQLException {
    return scan(handle, bytes, bytes.length, offset, count, description, description.length);
  }

  /** The value of the last {@link Step#BEGIN}. */
  DivertedValue begun() {
    return new DivertedValue(ByteBuffer.wrap(description));
  }

  int takeOutput(byte[] target, int offset, int count) throws SQLException {
    return takeOutput(handle, target, target.length, offset, count);
  }

  boolean isFollowing() throws SQLException {
    return isFollowing(handle);
  }

  boolean isIdle() throws SQLException {
    return isIdle(handle);
  }

  boolean expects(long tag) throws SQLException {
    return expects(handle, tag);
  }

  void free() {
    cleanup.clean();
  }

  // Instance methods, so that the Cleaner cannot fire during a call.

  private native boolean sent(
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

  private native boolean isIdle(long scanner) throws SQLException;

  private native boolean expects(long scanner, long tag) throws SQLException;

  private static native long create(int threshold, byte[] secret) throws SQLException;

  private static native void free(long scanner);
}
