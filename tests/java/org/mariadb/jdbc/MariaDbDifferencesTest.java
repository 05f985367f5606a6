package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.deserialize;
import static org.mariadb.jdbc.testing.Fixtures.serialize;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.OutputStream;
import java.lang.reflect.Method;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Keeps the documented differences true, by showing what the published MariaDbBlob does. */
class MariaDbDifferencesTest {
  private final MariaDbBlob theirs = new MariaDbBlob(bytes("abc"));

  @Test
  void itsGetBytesPadsWrapsAndThrowsUnchecked() throws SQLException {
    assertEquals("bc\0\0", text(theirs.getBytes(2, 4)));
    assertEquals("a", text(theirs.getBytes((1L << 32) + 1, 1)));
    assertThrows(RuntimeException.class, () -> theirs.getBytes(1, -1));
  }

  @Test
  void itsRangeCheckLetsANegativeLengthPass() throws SQLException {
    assertNotNull(theirs.getBinaryStream(1, -1));
  }

  @Test
  void itsSearchThrowsPastTheEndAndFindsNothingAtZero() throws SQLException {
    assertThrows(SQLException.class, () -> theirs.position(bytes("a"), 4));
    assertEquals(0, theirs.position(new byte[0], 1));
  }

  @Test
  void itsOutputStreamCutsABadRange() throws Exception {
    theirs.setBinaryStream(1).write(bytes("XY"), 1, 5);
    assertEquals("Ybc", text(theirs));
  }

  @Test
  void itsOutputStreamFailsPastTheEnd() throws SQLException {
    OutputStream out = theirs.setBinaryStream(9);
    assertThrows(IndexOutOfBoundsException.class, () -> out.write(bytes("XY")));
  }

  @Test
  void itIgnoresANegativeTruncateAndIsEmptyOnceFreed() throws SQLException {
    theirs.truncate(-1);
    assertEquals(3, theirs.length());
    theirs.free();
    assertEquals(0, theirs.length());
  }

  @Test
  void itsEqualBlobsCanHashDifferently() {
    MariaDbBlob same = new MariaDbBlob(bytes(".abc"), 1, 3);
    assertEquals(theirs, same);
    assertNotEquals(theirs.hashCode(), same.hashCode());
  }

  @Test
  void theTwoClassesAreNeverEqual() {
    try (NativeBlob ours = new NativeBlob(bytes("abc"))) {
      assertNotEquals(theirs, ours);
      assertNotEquals(ours, theirs);
    }
  }

  @Test
  void threeMethodsDifferInTheirCheckedExceptions() throws Exception {
    List<String> differences = new ArrayList<>();
    for (Method their : MariaDbBlob.class.getMethods()) {
      Method our = NativeBlob.class.getMethod(their.getName(), their.getParameterTypes());
      if (!Arrays.equals(our.getExceptionTypes(), their.getExceptionTypes())) {
        differences.add(our.getName() + (our.getExceptionTypes().length > 0 ? " gains" : " loses"));
      }
    }
    differences.sort(null);
    assertEquals(List.of("close loses", "length gains", "truncate gains"), differences);
  }

  @Test
  void itComesBackEmptyFromSerialization() throws Exception {
    assertEquals(0, ((Blob) deserialize(serialize(theirs))).length());
  }
}
