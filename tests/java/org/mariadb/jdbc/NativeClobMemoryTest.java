package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.Texts.assertSameText;
import static org.mariadb.jdbc.Texts.drain;
import static org.mariadb.jdbc.Texts.textOf;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.collectUntil;
import static org.mariadb.jdbc.testing.Fixtures.deserialize;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import org.junit.jupiter.api.Tag;
import org.mariadb.jdbc.testing.InOwnJvm;

/** What clobs hold, how they give it back, and what they do when there is none to be had. */
class NativeClobMemoryTest {
  private static final String SMALL_BUDGET = "-Dnativeblob.maxMemory=1m";
  private static final String NO_SPILLING = "-Dnativeblob.spillDir=none";

  @InOwnJvm({"-Xmx32m", "-Dnativeblob.maxMemory=512m"})
  void aLongTextTakesAByteEachAndAnyCharacterAnywhere() throws Exception {
    String piece = "a".repeat(64 * KIB);
    try (NativeClob clob = new NativeClob()) {
      while (clob.length() < 200 * MIB) {
        clob.setString(clob.length() + 1, piece);
      }
      for (long pos = 200 * MIB; pos > 0; pos -= 10 * MIB + 1) {
        clob.setString(pos, "€");
        assertEquals("a€", clob.getSubString(pos - 1, 2));
        assertEquals(pos, clob.position("€", pos - MIB));
      }
      assertEquals(1, NativeBlob.stats().getLiveBlobs());
      assertEquals(200.5 * MIB, (double) NativeBlob.stats().getMemoryBytes(), MIB / 2.0);
      try (NativeClob copy = NativeClob.copyOf(clob)) {
        assertEquals(clob, copy);
        assertTrue(NativeBlob.stats().getMemoryBytes() < 202 * MIB, "a copy shares the storage");
      }
    }
    assertNothingHeld();
  }

  @Tag("soak")
  @InOwnJvm({"-Xmx32m", "-Dnativeblob.maxMemory=64m"})
  void aTextLongerThanAnyString() throws Exception {
    String piece = "a".repeat(MIB);
    long length = (1L << 32) + MIB;
    try (NativeClob clob = new NativeClob();
        Writer out = clob.setCharacterStream(1)) {
      while (clob.length() < length) {
        out.write(piece);
      }
      clob.setString(length, "€😀");
      assertEquals(length + 1, clob.position("😀", 1));
      Reader tail = clob.getCharacterStream();
      assertEquals(length - 2, tail.skip(length - 2));
      assertEquals("a€😀", drain(tail));
      assertRefused("54000", () -> clob.getSubString(1, Integer.MAX_VALUE), "getCharacterStream");
    }
    assertNothingHeld();
  }

  @InOwnJvm({SMALL_BUDGET, NO_SPILLING})
  void theBudgetWithSpillingOff() throws Exception {
    assertWideTextIsRefused(700 * KIB, "53200", "nativeblob.maxMemory");
  }

  @InOwnJvm(value = SMALL_BUDGET, spillMount = "size=4m")
  void aFullDisk() throws Exception {
    assertWideTextIsRefused(3 * MIB, "53100", "nativeblob.spillDir");
  }

  @InOwnJvm({SMALL_BUDGET, NO_SPILLING})
  void aCopyWithRoomForHalfOfItsOwnStaysAsItWas() throws Exception {
    String text = "€".repeat(320 * KIB);
    try (NativeClob original = new NativeClob(text);
        NativeClob copy = NativeClob.copyOf(original)) {
      assertRefused("53200", () -> copy.setString(9, "a"));
      assertSameText(text, textOf(copy));
      assertEquals(original, copy);
    }
    assertNothingHeld();
  }

  @InOwnJvm("-Dnativeblob.maxSize=1k")
  void theSizeLimitCountsCharacters() throws Exception {
    try (NativeClob clob = new NativeClob("€".repeat(KIB));
        NativeClob copy = (NativeClob) deserialize(serialize(clob))) {
      assertRefused("54000", () -> clob.setString(KIB, "ab"), "1025 characters", "maxSize");
      assertEquals(copy, clob);
    }
    assertThrows(IllegalStateException.class, () -> new NativeClob(new byte[MIB]));
    assertNothingHeld();
  }

  @InOwnJvm({"-Dnativeblob.maxMemory=8m", NO_SPILLING})
  void forgottenClobsMakeRoomAndAReaderKeepsItsOwn() throws Exception {
    Reader kept = new NativeClob("k€pt").getCharacterStream();
    String text = "€".repeat(MIB);
    for (int i = 0; i < 20; i++) {
      assertEquals(MIB, new NativeClob(text).length());
    }
    new NativeBlob(new byte[7 * MIB]).free();
    collectUntil(() -> NativeBlob.stats().getCollectedBlobs() == 20);
    assertEquals("k€pt", drain(kept));
  }

  /** There is room for the low bytes of {@code length} characters, and not for the high ones. */
  private static void assertWideTextIsRefused(int length, String state, String setting)
      throws Exception {
    String narrow = "a".repeat(length);
    String wide = "€".repeat(length);
    assertMentions(assertThrows(IllegalStateException.class, () -> new NativeClob(wide)), setting);
    assertRefused(state, () -> NativeClob.fromReader(new StringReader(wide)), setting);
    assertNothingHeld();
    for (int had : new int[] {10, length}) {
      try (NativeClob clob = new NativeClob(narrow.substring(0, had))) {
        assertRefused(state, () -> clob.setString(2, wide), setting);
        assertThrows(IOException.class, () -> clob.setCharacterStream(1).write(wide));
        assertSameText(narrow.substring(0, had), textOf(clob));
        clob.truncate(5);
        clob.setString(2, "€");
        assertEquals("a€aaa", textOf(clob));
      }
    }
    assertNothingHeld();
  }
}
