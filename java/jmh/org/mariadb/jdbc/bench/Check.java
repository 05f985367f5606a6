package org.mariadb.jdbc.bench;

import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;

/** A benchmark that gets a wrong answer fails, so that no time is reported for it. */
final class Check {
  private Check() {}

  static long equal(long actual, long expected) {
    if (actual != expected) {
      throw new AssertionError("Got " + actual + " in place of " + expected);
    }
    return actual;
  }

  static void holds(Blob blob, byte[] expected) throws SQLException {
    equal(blob.length(), expected.length);
    equal(Arrays.mismatch(blob.getBytes(1, expected.length), expected), -1);
  }

  /** Checks the length and the last byte, which is cheap enough for the timed code. */
  static byte[] endsLike(byte[] actual, byte[] expected) {
    equal(actual.length, expected.length);
    equal(actual[actual.length - 1], expected[expected.length - 1]);
    return actual;
  }
}
