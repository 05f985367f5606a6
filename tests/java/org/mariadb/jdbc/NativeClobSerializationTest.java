package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.Texts.assertSameText;
import static org.mariadb.jdbc.Texts.textOf;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.deserialize;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import java.io.ByteArrayInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NativeClobSerializationTest extends ClobsOnEveryStorage {
  /** What follows the content in a stream: the checksum and the end mark. */
  private static final int TRAILER = 4 + 1;

  private static final String ONLY_OURS = "org.mariadb.jdbc.NativeClob;!*";

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1023, 32 * KIB, 64 * KIB, PIECE + 1})
  void carriesTheText(int length) throws Exception {
    for (String alphabet : List.of(Texts.LATIN1, Texts.AWKWARD)) {
      String text = Texts.random(new SplittableRandom(length), alphabet, length);
      NativeClob copy = own((NativeClob) deserialize(serialize(clob(text))));
      copy.setString(length + 1L, "€");
      assertSameText(text + "€", textOf(copy));
    }
  }

  @Test
  void latin1TakesAByteEach() throws Exception {
    assertEquals(100, serialize(clob("é".repeat(100))).length - serialize(clob("")).length);
  }

  /** The file is never rewritten: users hold streams like it. A new format adds a file. */
  @Test
  void readsAndWritesTheCommittedFormatVersion1() throws Exception {
    Object[] clobs = {clob(""), clob("café\0".repeat(300)), clob("a€😀\uD800\0".repeat(300))};
    try (InputStream file = getClass().getResourceAsStream("/clob-format-1.ser")) {
      byte[] stored = file.readAllBytes();
      Object[] read = (Object[]) deserialize(stored);
      Arrays.stream(read).forEach(it -> own((NativeClob) it));
      assertArrayEquals(clobs, read);
      assertArrayEquals(stored, serialize(clobs));
    }
  }

  @Test
  void aCutOrDamagedStreamIsRefused() throws Exception {
    byte[] stream = serialize(clob("h€llo"));
    for (int length = 0; length < stream.length; length++) {
      byte[] cut = Arrays.copyOf(stream, length);
      assertThrows(IOException.class, () -> deserialize(cut), "cut at " + length);
    }
    int ourBits = 8 * (1 + 8 + 1 + 10 + TRAILER);
    for (int bit = 8 * stream.length - ourBits; bit < 8 * stream.length; bit++) {
      byte[] damaged = stream.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      assertThrows(IOException.class, () -> deserialize(damaged), "bit " + bit);
    }
  }

  @ParameterizedTest
  @ValueSource(bytes = {0, 2, 3})
  void aWidthThatDoesNotFitIsRefusedThoughTheChecksumDoes(byte width) throws Exception {
    byte[] stream = serialize(clob("abc"));
    int content = stream.length - TRAILER - 4;
    stream[content] = width;
    CRC32 checksum = new CRC32();
    checksum.update(stream, content, 4);
    ByteBuffer.wrap(stream).putInt(content + 4, (int) checksum.getValue());
    assertMentions(assertThrows(IOException.class, () -> deserialize(stream)), "damaged");
  }

  @Test
  void aClobThatChangesMeanwhileIsNotWrittenTorn() throws Exception {
    NativeClob clob = clob("a".repeat(MIB));
    Writer meddler = clob.setCharacterStream(MIB / 2);
    OutputStream sink =
        new FilterOutputStream(OutputStream.nullOutputStream()) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            meddler.write('€');
          }
        };
    ObjectOutputStream out = new ObjectOutputStream(sink);
    assertMentions(assertThrows(IOException.class, () -> out.writeObject(clob)), "changed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"maxbytes=4096", "maxarray=4096", "maxarray=4096;" + ONLY_OURS})
  void aFiltersLimitRefusesBeforeTheTextIsRead(String filter) throws Exception {
    InputStream large = new ByteArrayInputStream(serialize(clob("a".repeat(MIB))));
    assertMentions(
        assertThrows(InvalidClassException.class, () -> read(large, filter)), "REJECTED");
    assertTrue(large.available() > MIB - 4096);
    assertEquals(clob("a€"), read(new ByteArrayInputStream(serialize(clob("a€"))), filter));
  }

  @Test
  void aFilterHasToAllowOnlyOurClass() throws Exception {
    NativeClob clob = clob("€".repeat(MIB));
    assertEquals(clob, read(new ByteArrayInputStream(serialize(clob)), ONLY_OURS));
  }

  private NativeClob read(InputStream stream, String filter) throws Exception {
    ObjectInputStream in = new ObjectInputStream(stream);
    in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(filter));
    return own((NativeClob) in.readObject());
  }
}
