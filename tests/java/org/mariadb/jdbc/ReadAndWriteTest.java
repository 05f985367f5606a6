package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.testing.Fixtures.GIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.NULL;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.RANGE;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.InputStream;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadAndWriteTest extends OnEveryStorage {
  @ParameterizedTest
  @CsvSource({
    "1,5,abcde",
    "2,2,bc",
    "4,9,de",
    "1,2147483647,abcde",
    "3,20000,cde",
    "6,1,''",
    "6,20000,''",
    "3,0,''"
  })
  void getBytesReturnsAsManyAsThereAre(long pos, int length, String expected) throws SQLException {
    assertEquals(expected, text(blob("abcde").getBytes(pos, length)));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -1, 7, (1L << 32) + 1, Long.MAX_VALUE, Long.MIN_VALUE})
  void getBytesRefusesAPositionOutsideTheBlob(long pos) {
    NativeBlob blob = blob("abcde");
    for (int length : new int[] {0, 1, Integer.MAX_VALUE}) {
      assertRefused(RANGE, () -> blob.getBytes(pos, length), "Position " + pos, "1..6");
    }
  }

  @Test
  void getBytesRefusesANegativeLength() {
    assertRefused(RANGE, () -> blob("abcde").getBytes(1, -3), "-3", "0 or more");
  }

  @Test
  void setBytesOverwritesAndGrows() throws SQLException {
    NativeBlob blob = blob("abcde");
    assertEquals(2, blob.setBytes(2, bytes("XY")));
    assertEquals("aXYde", text(blob));
    assertEquals(3, blob.setBytes(5, bytes("..123.."), 2, 3));
    assertEquals("aXYd123", text(blob));
    assertEquals(2, blob.setBytes(8, bytes("..45"), 2, Integer.MAX_VALUE));
    assertEquals("aXYd12345", text(blob));
  }

  @Test
  void aGapReadsAsZerosEvenWhereOldBytesWere() throws SQLException {
    NativeBlob blob = blob("secret");
    blob.truncate(1);
    blob.setBytes(5, bytes("!"));
    assertEquals("s\0\0\0!", text(blob));
    assertEquals(0, blob.setBytes(8, new byte[0]));
    assertEquals("s\0\0\0!\0\0", text(blob));
  }

  @Test
  void aRefusedWriteChangesNothing() throws SQLException {
    NativeBlob blob = blob("abc");
    byte[] two = bytes("XY");
    assertRefused(NULL, () -> blob.setBytes(1, null));
    assertRefused(NULL, () -> blob.setBytes(1, null, 0, 0));
    assertRefused(RANGE, () -> blob.setBytes(0, two), "position is 0", "1 or more");
    assertRefused(RANGE, () -> blob.setBytes(Long.MIN_VALUE, two));
    assertRefused(RANGE, () -> blob.setBytes(9, two, -1, 1), "Offset -1", "0..2");
    assertRefused(RANGE, () -> blob.setBytes(9, two, 3, 0), "Offset 3", "0..2");
    assertRefused(RANGE, () -> blob.setBytes(9, two, 0, -1), "length is -1");
    assertRefused("54000", () -> blob.setBytes(16 * GIB, two), "17179869185", "17179869184");
    assertRefused("54000", () -> blob.setBytes(Long.MAX_VALUE, two), "nativeblob.maxSize");
    assertEquals("abc", text(blob));
  }

  @Test
  void writeAppendsOneByte() throws Exception {
    NativeBlob blob = blob("a");
    blob.write('b');
    blob.write(0x1ff);
    assertEquals("abÿ", text(blob));
  }

  @Test
  void truncateOnlyShortens() throws SQLException {
    NativeBlob blob = blob("abcde");
    blob.truncate(Long.MAX_VALUE);
    blob.truncate((1L << 32) + 1);
    assertRefused(RANGE, () -> blob.truncate(-1), "-1", "0 or more");
    assertEquals("abcde", text(blob));
    blob.truncate(2);
    assertEquals("ab", text(blob));
    blob.truncate(0);
    assertEquals("", text(blob));
  }

  @ParameterizedTest
  @ValueSource(longs = {PIECE, 2 * GIB, 4 * GIB, 16 * GIB - 3})
  void everyOperationWorksAcrossAFarMark(long mark) throws Exception {
    NativeBlob blob = blob("start");
    blob.setBinaryStream(mark - 2).write(bytes("acros"));
    blob.write('s');

    assertEquals(mark + 3, blob.length());
    assertEquals("\0across", text(blob.getBytes(mark - 3, 100)));
    assertEquals("cros", text(blob.getBinaryStream(mark - 1, 4).readAllBytes()));
    assertEquals(mark - 2, blob.position(bytes("across"), mark - MIB));
    assertEquals(mark - 2, blob.position(blob("across"), mark - MIB));
    InputStream in = own(NativeBlob.copyOf(blob)).getBinaryStream();
    assertEquals(Math.min(mark + 3, Integer.MAX_VALUE), in.available());
    assertEquals(mark, in.skip(mark));
    assertEquals('o', in.read());
    blob.truncate(mark + 1);
    assertEquals("acro", text(blob.getBytes(mark - 2, 100)));
  }

  @Test
  void aResultTooLargeForAnArraySaysWhatToDo() throws SQLException {
    NativeBlob blob = blob("");
    blob.setBytes(3 * GIB, bytes("x"));
    assertRefused(
        "54000", () -> blob.getBytes(1, Integer.MAX_VALUE), "2147483647", "getBinaryStream");
  }
}
