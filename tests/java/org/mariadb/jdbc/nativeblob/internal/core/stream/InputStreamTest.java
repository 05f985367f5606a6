package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.RANGE;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.OnEveryStorage;

class InputStreamTest extends OnEveryStorage {
  @ParameterizedTest
  @CsvSource({"1,5,abcde", "2,3,bcd", "6,0,''", "3,0,''"})
  void readsARange(long pos, long length, String expected) throws Exception {
    InputStream in = blob("abcde").getBinaryStream(pos, length);
    assertEquals(expected.length(), in.available());
    assertEquals(expected, text(in.readAllBytes()));
    assertEquals(-1, in.read());
    assertEquals(-1, in.read(new byte[1]));
    assertEquals(0, in.read(new byte[0]));
  }

  @ParameterizedTest
  @CsvSource({
    "0,1",
    "1,-1",
    "1,6",
    "7,0",
    "2,9223372036854775807",
    "9223372036854775807,2",
    "4294967297,1"
  })
  void refusesARangeThatTheBlobDoesNotHave(long pos, long length) {
    assertRefused(RANGE, () -> blob("abcde").getBinaryStream(pos, length), "must be");
  }

  @Test
  void everyWayOfReadingGivesTheSameBytes() throws Exception {
    byte[] expected = noise(1, PIECE + 12_345);
    InputStream in = own(new NativeBlob(expected)).getBinaryStream();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 0; i < 50_000; i++) {
      out.write(in.read());
    }
    out.write(in.readNBytes(70_000));
    out.write(in.read());
    assertEquals(expected.length - 120_001, in.transferTo(out));
    assertArrayEquals(expected, out.toByteArray());
  }

  @Test
  void fillsOnlyTheGivenPartOfAnArray() throws Exception {
    InputStream in = blob("abc").getBinaryStream();
    byte[] target = bytes(".......");
    assertThrows(IndexOutOfBoundsException.class, () -> in.read(target, 5, 3));
    assertThrows(IndexOutOfBoundsException.class, () -> in.read(target, -1, 1));
    assertThrows(NullPointerException.class, () -> in.read(null, 0, 1));
    assertThrows(IllegalArgumentException.class, () -> in.readNBytes(-1));
    assertEquals(3, in.read(target, 1, 5));
    assertEquals(".abc...", text(target));
  }

  @Test
  void streamsAreIndependent() throws Exception {
    NativeBlob blob = blob("abc");
    InputStream first = blob.getBinaryStream();
    InputStream second = blob.getBinaryStream();
    assertEquals('a', first.read());
    first.close();
    first.close();
    assertThrows(IOException.class, first::read);
    assertThrows(IOException.class, first::reset);
    assertEquals("abc", text(second.readAllBytes()));
  }

  @Test
  void skipsNoFurtherThanTheEnd() throws Exception {
    InputStream in = blob("abcde").getBinaryStream(2, 3);
    assertEquals(0, in.skip(-1));
    assertEquals(1, in.skip(1));
    assertEquals('c', in.read());
    assertEquals(1, in.skip(Long.MAX_VALUE));
    assertEquals(-1, in.read());
  }

  @Test
  void resetReturnsToTheMarkOrElseToTheStreamsStart() throws Exception {
    InputStream in = blob("abcde").getBinaryStream(2, 4);
    assertTrue(in.markSupported());
    assertEquals("bc", text(in.readNBytes(2)));
    in.reset();
    assertEquals('b', in.read());
    in.mark(0);
    assertEquals("cde", text(in.readAllBytes()));
    in.reset();
    assertEquals('c', in.read());
  }

  @Test
  void seesEveryKindOfLaterWriteEvenWhenReadByteByByte() throws Exception {
    NativeBlob blob = blob("a...");
    InputStream in = blob.getBinaryStream();
    assertEquals('a', in.read());
    blob.setBytes(2, bytes("b"));
    assertEquals('b', in.read());
    blob.setBinaryStream(3).write('c');
    assertEquals('c', in.read());
    blob.truncate(3);
    assertEquals(-1, in.read());
    blob.write('d');
    assertEquals('d', in.read());
    blob.appendStream().write(bytes("e"));
    assertEquals('e', in.read());
  }

  @Test
  void endsWhenTheBlobIsCutBeforeItsPosition() throws Exception {
    NativeBlob blob = blob("abcde");
    InputStream in = blob.getBinaryStream(4, 2);
    blob.truncate(1);
    assertEquals(List.of(0, -1, -1), List.of(in.available(), in.read(), in.read(new byte[2])));
    assertEquals(0, in.skip(1));
    blob.setBytes(2, bytes("1234567"));
    assertEquals("34", text(in.readAllBytes()));
  }
}
