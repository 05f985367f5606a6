package org.mariadb.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.Texts.assertSameText;
import static org.mariadb.jdbc.Texts.textOf;
import static org.mariadb.jdbc.testing.Fixtures.FREED;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.NULL;
import static org.mariadb.jdbc.testing.Fixtures.RANGE;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import java.io.ByteArrayInputStream;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.sql.Clob;
import java.util.List;
import java.util.SplittableRandom;
import javax.sql.rowset.serial.SerialClob;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Making a clob, the edges of its calls, and its end. */
class NativeClobTest extends ClobsOnEveryStorage {
  @Test
  void keepsEveryChar() throws Exception {
    StringBuilder all = new StringBuilder();
    for (int c = Character.MAX_VALUE; c >= 0; c--) {
      all.append((char) c);
    }
    assertSameText(all, textOf(clob(all.toString())));
    assertSameText(all, textOf(own(NativeClob.fromReader(new StringReader(all.toString())))));
    assertEquals("", textOf(own(new NativeClob())));
  }

  @Test
  void aPositionMayFallInsideAPair() throws Exception {
    NativeClob clob = clob("a😀b");
    assertEquals("\uDE00b", clob.getSubString(3, 2));
    assertEquals(3, clob.position("\uDE00", 1));
    clob.setString(3, "\uDE01");
    assertEquals("a😁b", textOf(clob));
    clob.truncate(2);
    assertEquals("a\uD83D", textOf(clob));
  }

  @Test
  void aSearchMatchesOnlyWholeCharacters() throws Exception {
    NativeClob clob = clob("\u4142\u4344 š a");
    for (String half : List.of("\u4243", "\u4441", "B", "A", "BD", "\u0120")) {
      assertEquals(-1, clob.position(half, 1), half);
    }
    assertEquals(6, clob.position("a", 1));
    assertEquals(-1, clob("aaa").position("š", 1));
  }

  @Test
  void searchesFollowTheBlobsRules() throws Exception {
    NativeClob clob = clob("ab€ab€");
    assertEquals(7, clob.position("", 7));
    assertEquals(-1, clob.position("", 8));
    assertEquals(-1, clob.position("a", Long.MAX_VALUE));
    assertEquals(1, clob.position(clob, 1));
    assertEquals(5, clob.position(new SerialClob("b€".toCharArray()), 3));
    assertRefused(RANGE, () -> clob.position("a", 0), "start position is 0");
    assertRefused(NULL, () -> clob.position((String) null, 1));
    assertRefused(NULL, () -> clob.position((Clob) null, 1));
  }

  @Test
  void badRangesAreRefusedInCharacters() throws Exception {
    NativeClob clob = clob("a€c");
    assertEquals("", clob.getSubString(4, 1));
    assertEquals("€c", clob.getSubString(2, Integer.MAX_VALUE));
    for (long pos : new long[] {Long.MIN_VALUE, 0, 5, (1L << 32) + 1, Long.MAX_VALUE}) {
      String[] words = {"Position " + pos, "1..4", "clob of 3 characters"};
      assertRefused(RANGE, () -> clob.getSubString(pos, 1), words);
      assertRefused(RANGE, () -> clob.setString(pos, ""), words);
      assertRefused(RANGE, () -> clob.setCharacterStream(pos), words);
      assertRefused(RANGE, () -> clob.setAsciiStream(pos), words);
      assertRefused(RANGE, () -> clob.getCharacterStream(pos, 0));
    }
    assertRefused(RANGE, () -> clob.getSubString(1, -1), "length is -1");
    assertRefused(RANGE, () -> clob.getCharacterStream(2, 3), "3 characters from position 2");
    assertRefused(RANGE, () -> clob.setString(1, "xy", 3, 0), "string of 2 characters");
    assertRefused(RANGE, () -> clob.setString(1, "xy", 0, -1));
    assertRefused(RANGE, () -> clob.truncate(-1));
    assertRefused(NULL, () -> clob.setString(1, null));
    clob.truncate(4);
    assertEquals("a€c", textOf(clob));
  }

  @Test
  void constructorsTakeRangesAsTheBlobsDo() throws Exception {
    byte[] utf8 = "a€b".getBytes(UTF_8);
    assertEquals("a€b", textOf(own(new NativeClob(utf8))));
    assertEquals("€b", textOf(own(new NativeClob(utf8, 1, 99))));
    assertEquals("\uFFFD", textOf(own(new NativeClob(utf8, 1, 2))));
    assertThrows(IllegalArgumentException.class, () -> new NativeClob(utf8, 6, 0));
    assertThrows(IllegalArgumentException.class, () -> new NativeClob(utf8, 0, -1));
    assertThrows(IllegalArgumentException.class, () -> new NativeClob((byte[]) null));
    assertThrows(IllegalArgumentException.class, () -> new NativeClob((String) null));
  }

  @Test
  void malformedUtf8ReadsAsInAString() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 3000; i++) {
      // The long ones put each kind of damage on the edges of the decoder's buffers.
      byte[] bytes = Texts.nearlyUtf8(random, i % 30 == 0 ? 140 * KIB + i : i % 9);
      InputStream in = new ByteArrayInputStream(bytes);
      try (NativeClob constructed = new NativeClob(bytes);
          NativeClob read = NativeClob.fromReader(new InputStreamReader(in, UTF_8))) {
        assertSameText(new String(bytes, UTF_8), textOf(constructed));
        assertEquals(constructed, read);
      }
    }
  }

  @Test
  void copiesOtherClobs() throws Exception {
    assertEquals(clob("a€"), own(NativeClob.copyOf(new SerialClob("a€".toCharArray()))));
    byte[] malformed = {'a', (byte) 0xE2};
    assertEquals(clob("a\uFFFD"), own(NativeClob.copyOf(new MariaDbClob(malformed))));
    assertEquals(clob("a€"), own(NativeClob.copyOf(reporting(-1, "a€"))));
    assertEquals(clob("a€"), own(NativeClob.copyOf(reporting(4, "a€"))), "counted in bytes");
    assertRefused("22026", () -> NativeClob.copyOf(reporting(3, "a€")), "2 of its 3");
    assertRefused(NULL, () -> NativeClob.copyOf(null));
  }

  @Test
  void aFailingReaderLeaksNothing() {
    Reader failing =
        new FilterReader(new StringReader("€".repeat(MIB))) {
          @Override
          public int read(char[] target, int offset, int length) throws IOException {
            int count = super.read(target, offset, length);
            if (count < 0) {
              throw new IOException("cut off");
            }
            return count;
          }
        };
    assertRefused("58030", () -> NativeClob.fromReader(failing), "cut off");
    assertRefused(NULL, () -> NativeClob.fromReader(null));
  }

  @Test
  void equalityIsByTextHoweverItCameAbout() throws Exception {
    NativeClob onceWide = clob("a€c");
    assertNotEquals(clob("a¬c"), onceWide);
    assertNotEquals(clob("a¬c").hashCode(), onceWide.hashCode());
    onceWide.setString(2, "b");
    assertEquals(clob("abc"), onceWide);
    assertEquals(clob("abc").hashCode(), onceWide.hashCode());
    assertNotEquals(onceWide, blob("abc"));
    assertEquals("NativeClob[3 characters]", onceWide.toString());
  }

  @Test
  void aFreedClobRefusesEveryCall() throws Exception {
    NativeClob clob = clob("a€c");
    NativeClob copy = own(NativeClob.copyOf(clob));
    clob.close();
    clob.free();
    List<Executable> calls =
        List.of(
            clob::length,
            clob::getCharacterStream,
            clob::getAsciiStream,
            () -> clob.getSubString(1, 0),
            () -> clob.getCharacterStream(1, 0),
            () -> clob.position("", 1),
            () -> copy.position(clob, 1),
            () -> clob.setString(1, ""),
            () -> clob.setCharacterStream(1),
            () -> clob.setAsciiStream(1),
            () -> clob.truncate(0),
            () -> NativeClob.copyOf(clob));
    calls.forEach(call -> assertRefused(FREED, call, "clob has been freed"));
    assertNotEquals(copy, clob);
    assertEquals(System.identityHashCode(clob), clob.hashCode());
    assertEquals("NativeClob[freed]", clob.toString());
    assertEquals("a€c", textOf(copy));
  }

  @SuppressWarnings("serial")
  private static Clob reporting(long reported, String text) {
    return new MariaDbClob(text.getBytes(UTF_8)) {
      @Override
      public long length() {
        return reported;
      }
    };
  }
}
