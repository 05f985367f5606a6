package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.RANGE;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.OnEveryStorage;

class OutputStreamTest extends OnEveryStorage {
  @Test
  void overwritesAndGrowsVisiblyAndKeepsTheTail() throws Exception {
    NativeBlob blob = blob("abcde");
    OutputStream out = blob.setBinaryStream(2);
    out.write('1');
    assertEquals("a1cde", text(blob));
    out.write(bytes(".23."), 1, 2);
    assertEquals("a123e", text(blob));
    out.write(bytes("456"));
    assertEquals("a123456", text(blob));
  }

  @Test
  void opensAGapOnlyWhenItWrites() throws Exception {
    NativeBlob blob = blob("a");
    OutputStream out = blob.setBinaryStream(4);
    out.write(new byte[0]);
    assertEquals("a", text(blob));
    out.write('z');
    assertEquals("a\0\0z", text(blob));
  }

  @Test
  void refusesABadPosition() {
    assertRefused(RANGE, () -> blob("a").setBinaryStream(0), "position is 0");
    assertRefused("54000", () -> blob("a").setBinaryStream(Long.MAX_VALUE), "nativeblob.maxSize");
  }

  @Test
  void refusesABadRangeAndWritesNothing() throws Exception {
    NativeBlob blob = blob("abc");
    for (OutputStream out : List.of(blob.setBinaryStream(1), blob.appendStream())) {
      assertThrows(IndexOutOfBoundsException.class, () -> out.write(new byte[2], 1, 2));
      assertThrows(IndexOutOfBoundsException.class, () -> out.write(new byte[2], -1, 1));
      assertThrows(
          IndexOutOfBoundsException.class, () -> out.write(new byte[2], 1, Integer.MAX_VALUE));
      assertThrows(NullPointerException.class, () -> out.write(null, 0, 0));
    }
    assertEquals("abc", text(blob));
  }

  @Test
  void closingTwiceIsHarmlessAndDoesNotFreeTheBlob() throws Exception {
    NativeBlob blob = blob("abc");
    OutputStream out = blob.setBinaryStream(1);
    out.close();
    out.flush();
    out.close();
    assertThrows(IOException.class, () -> out.write('x'));
    assertThrows(IOException.class, () -> out.write(bytes("x")));
    assertEquals("abc", text(blob));
  }

  @Test
  void anAppendStreamFollowsTheEnd() throws Exception {
    NativeBlob blob = blob("ab");
    OutputStream out = blob.appendStream();
    out.write('c');
    blob.setBytes(4, bytes("d"));
    out.write(bytes("ef"));
    assertEquals("abcdef", text(blob));
    blob.truncate(1);
    out.write('z');
    assertEquals("az", text(blob));
  }

  @Test
  void growsAcrossPiecesInOddSteps() throws Exception {
    byte[] expected = noise(1, 2 * PIECE + 1000);
    NativeBlob blob = blob("");
    OutputStream out = blob.setBinaryStream(1);
    for (int at = 0; at < expected.length; at += 7001) {
      out.write(expected, at, Math.min(7001, expected.length - at));
    }
    assertArrayEquals(expected, content(blob));
  }
}
