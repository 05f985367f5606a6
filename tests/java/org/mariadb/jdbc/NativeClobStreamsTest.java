package org.mariadb.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.Texts.assertSameText;
import static org.mariadb.jdbc.Texts.drain;
import static org.mariadb.jdbc.Texts.textOf;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NativeClobStreamsTest extends ClobsOnEveryStorage {
  @Test
  void aReaderSeesLaterChanges() throws Exception {
    NativeClob clob = clob("abcd");
    Reader whole = clob.getCharacterStream();
    Reader range = clob.getCharacterStream(2, 2);
    assertEquals('a', whole.read());
    assertEquals('b', range.read());
    clob.setString(2, "€\uFFFFxyz");
    assertEquals('€', whole.read());
    assertEquals(0xFFFF, range.read());
    assertEquals(-1, range.read());
    clob.truncate(1);
    assertEquals(-1, whole.read());
    assertEquals(0, whole.skip(1));
    clob.setString(2, "123");
    assertEquals("23", drain(whole));
  }

  @Test
  void aReaderGoesCharByChar() throws Exception {
    String text = Texts.random(new SplittableRandom(1), Texts.AWKWARD, 20_000);
    Reader reader = clob(text).getCharacterStream(2, text.length() - 2L);
    for (int i = 1; i < text.length() - 1; i++) {
      assertEquals(text.charAt(i), reader.read());
    }
    assertEquals(-1, reader.read());
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 1024, 8191, 65_536, 65_537})
  void aReaderFillsItsBufferAcrossNarrowAndWideStretches(int size) throws Exception {
    String narrow = Texts.random(new SplittableRandom(size), Texts.LATIN1, 3 * size);
    String text = narrow + "€" + narrow;
    Reader reader = clob("_" + text).getCharacterStream(2, text.length());
    char[] buffer = new char[1 + size];
    for (int at = 0; at < text.length(); at += size) {
      String read = new String(buffer, 1, reader.read(buffer, 1, size));
      assertSameText(text.substring(at, Math.min(text.length(), at + size)), read);
    }
    assertEquals(-1, reader.read(buffer));
  }

  @Test
  void aReadEndsWithinAPairOnlyIfItMust() throws Exception {
    NativeClob clob = clob("a😀😀");
    char[] buffer = new char[4];
    Reader reader = clob.getCharacterStream();
    assertEquals("a😀", new String(buffer, 0, reader.read(buffer)));
    assertEquals(1, reader.read(buffer, 0, 1));
    assertEquals("\uDE00", drain(reader));
    assertEquals(4, clob.getCharacterStream(1, 4).read(buffer), "the range ends there");
  }

  @Test
  void aReaderSkipsMarksAndResets() throws Exception {
    Reader reader = clob("0123456789").getCharacterStream(3, 6);
    assertTrue(reader.ready() && reader.markSupported());
    assertEquals('2', reader.read());
    reader.reset();
    assertEquals(2, reader.skip(2));
    reader.mark(0);
    assertEquals(4, reader.skip(Long.MAX_VALUE));
    assertEquals(0, reader.read(new char[1], 1, 0));
    reader.reset();
    assertEquals("4567", drain(reader));
    assertThrows(IllegalArgumentException.class, () -> reader.skip(-1));
    assertThrows(IndexOutOfBoundsException.class, () -> reader.read(new char[1], 1, 1));
  }

  @Test
  void aWriterShowsEachWriteAndLeavesTheTail() throws Exception {
    NativeClob clob = clob("abcdef");
    Writer out = clob.setCharacterStream(2);
    out.write(0xD83D);
    assertEquals("a\uD83Dcdef", textOf(clob));
    out.write("_\uDE00€_", 1, 2);
    assertEquals("a😀€ef", textOf(clob));
    assertThrows(IndexOutOfBoundsException.class, () -> out.write("x", 0, 2));
    assertThrows(IndexOutOfBoundsException.class, () -> out.write(new char[1], 0, 2));
    clob.truncate(1);
    assertMentions(assertThrows(IOException.class, () -> out.write("gap")), "Position 5");
    assertEquals("a", textOf(clob));
  }

  @Test
  void theAsciiStreamGivesWhatAStringEncodes() throws Exception {
    SplittableRandom random = new SplittableRandom(2);
    for (int i = 0; i < 300; i++) {
      String text = Texts.random(random, Texts.AWKWARD, i % 3 == 0 ? 20_000 : i % 7);
      try (NativeClob clob = new NativeClob(text)) {
        assertArrayEquals(text.getBytes(UTF_8), clob.getAsciiStream().readAllBytes());
      }
    }
    InputStream in = clob("é").getAsciiStream();
    assertEquals(List.of(0xC3, 0xA9, -1), List.of(in.read(), in.read(), in.read()));
  }

  @Test
  void theAsciiStreamTakesWhatAStringDecodesInAnyPieces() throws Exception {
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < 3000; i++) {
      byte[] bytes = Texts.nearlyUtf8(random, i % 14);
      try (NativeClob clob = new NativeClob()) {
        try (OutputStream out = clob.setAsciiStream(1)) {
          for (int at = 0; at < bytes.length; ) {
            out.write(bytes[at++]);
            int count = Math.min(random.nextInt(4), bytes.length - at);
            out.write(bytes, at, count);
            at += count;
          }
        }
        assertEquals(new String(bytes, UTF_8), textOf(clob), Arrays.toString(bytes));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void streamsFailOnceClosedOrFreed(boolean freed) throws Exception {
    NativeClob clob = clob("abc");
    Reader reader = clob.getCharacterStream();
    InputStream in = clob.getAsciiStream();
    Writer writer = clob.setCharacterStream(1);
    OutputStream out = clob.setAsciiStream(1);
    assertEquals(reader.read(), in.read());
    List<AutoCloseable> ended = freed ? List.of(clob) : List.of(reader, in, writer, out, out);
    for (AutoCloseable it : ended) {
      it.close();
    }
    List<Executable> calls =
        List.of(
            reader::read,
            reader::ready,
            reader::reset,
            in::read,
            () -> writer.write('x'),
            () -> out.write(0xC3));
    for (Executable call : calls) {
      assertMentions(assertThrows(IOException.class, call), freed ? "freed" : "closed");
    }
    if (freed) {
      assertThrows(IOException.class, writer::flush);
    } else {
      assertEquals("abc", textOf(clob));
    }
  }
}
