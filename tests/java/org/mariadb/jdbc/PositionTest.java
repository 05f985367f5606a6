package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.NULL;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.RANGE;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.sql.Blob;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PositionTest extends OnEveryStorage {
  @ParameterizedTest
  @CsvSource({
    "ab,1,1",
    "ab,2,3",
    "ab,4,-1",
    "c,5,5",
    "ababc,1,1",
    "ababcd,1,-1",
    "x,1,-1",
    "c,6,-1",
    "c,7,-1",
    "a,4294967297,-1",
    "a,9223372036854775807,-1",
    "'',1,1",
    "'',6,6",
    "'',7,-1"
  })
  void findsTheFirstMatchAtOrAfterTheStart(String pattern, long start, long expected)
      throws SQLException {
    NativeBlob blob = blob("ababc");
    assertEquals(expected, blob.position(bytes(pattern), start));
    assertEquals(expected, blob.position(blob(pattern), start));
    assertEquals(expected, blob.position(new MariaDbBlob(bytes(pattern)), start));
  }

  @Test
  void aFindAllLoopEnds() throws SQLException {
    NativeBlob blob = blob("aaa");
    List<Long> found = new ArrayList<>();
    for (long at = blob.position(bytes("a"), 1); at != -1; at = blob.position(bytes("a"), at + 1)) {
      found.add(at);
    }
    assertEquals(List.of(1L, 2L, 3L), found);
  }

  @Test
  void refusesNullAndAStartBelowOne() {
    NativeBlob blob = blob("abc");
    assertRefused(NULL, () -> blob.position((byte[]) null, 1));
    assertRefused(NULL, () -> blob.position((Blob) null, 1));
    assertRefused(RANGE, () -> blob.position(bytes("a"), 0), "start position is 0", "1 or more");
    assertRefused(RANGE, () -> blob.position(blob, Long.MIN_VALUE));
    assertRefused(RANGE, () -> blob.position(new MariaDbBlob(bytes("a")), -1));
  }

  @Test
  void findsItself() throws SQLException {
    NativeBlob blob = own(new NativeBlob(noise(1, PIECE + 1)));
    assertEquals(1, blob.position(blob, 1));
    assertEquals(-1, blob.position(blob, 2));
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 257, 64 * KIB + 1, PIECE + 100})
  void findsAMatchAcrossTheEdgeOfAPiece(int length) throws SQLException {
    byte[] bytes = noise(2, 2 * PIECE + 500);
    NativeBlob blob = own(new NativeBlob(bytes));
    byte[] pattern = Arrays.copyOfRange(bytes, PIECE - 8, PIECE - 8 + length);
    assertEquals(PIECE - 7, blob.position(pattern, 1));
    assertEquals(PIECE - 7, blob.position(own(new NativeBlob(pattern)), 1));
    pattern[length - 1]++;
    assertEquals(-1, blob.position(pattern, 1));
  }

  /** A quadratic search would need up to 10^13 steps here, and so hang the test. */
  @ParameterizedTest
  @ValueSource(ints = {64 * KIB, PIECE})
  void endsOnRepetitiveData(int length) throws Exception {
    byte[] pattern = new byte[length];
    pattern[length - 1] = 1;
    NativeBlob blob = own(new NativeBlob(new byte[8 * MIB]));
    assertEquals(-1, blob.position(pattern, 1));
    blob.write(1);
    assertEquals(8 * MIB - length + 2, blob.position(pattern, 1));
  }
}
