package org.mariadb.jdbc.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Blob;
import java.sql.SQLException;
import org.junit.jupiter.api.function.Executable;
import org.mariadb.jdbc.NativeBlob;

/** Assertions that several test classes need. */
public final class SqlAssertions {
  private SqlAssertions() {}

  public static SQLException assertState(String sqlState, Executable call) {
    SQLException thrown = assertThrows(SQLException.class, call);
    assertEquals(sqlState, thrown.getSQLState(), thrown::toString);
    return thrown;
  }

  public static void assertFreed(Blob blob) {
    assertState("0F001", blob::length);
  }

  /** Asserts a NativeBlob with this content, which it then frees; or null for null. */
  public static void assertNativeBlob(byte[] expected, Object actual) throws SQLException {
    if (expected == null) {
      assertNull(actual);
      return;
    }
    try (NativeBlob blob = assertInstanceOf(NativeBlob.class, actual)) {
      assertArrayEquals(expected, Bytes.of(blob));
    }
  }
}
