package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.deserialize;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.OnEveryStorage;

class SerializationTest extends OnEveryStorage {
  /** From the end of a stream of five bytes: end mark, checksum, content, length, version. */
  private static final int VERSION_FROM_END = 1 + 4 + 5 + 8 + 1;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 64 * KIB, PIECE + 1})
  void carriesTheContent(int length) throws Exception {
    NativeBlob original = own(new NativeBlob(noise(1, length)));
    byte[] stream = serialize(original);
    original.free();
    NativeBlob copy = own((NativeBlob) deserialize(stream));
    assertArrayEquals(noise(1, length), content(copy));
    copy.write(1);
    assertEquals(length + 1, copy.length());
  }

  @Test
  void sitsAmongOtherObjectsAndKeepsItsIdentity() throws Exception {
    NativeBlob blob = blob("abc");
    Object[] read = (Object[]) deserialize(serialize(new Object[] {"before", blob, blob, "after"}));
    own((NativeBlob) read[1]);
    assertArrayEquals(new Object[] {"before", blob, blob, "after"}, read);
    assertSame(read[1], read[2]);
  }

  /** The file is never rewritten: users hold streams like it. A new format adds a file. */
  @Test
  void readsAndWritesTheCommittedFormatVersion1() throws Exception {
    byte[] content = new byte[3000];
    for (int i = 0; i < content.length; i++) {
      content[i] = (byte) (i * 7);
    }
    try (InputStream file = getClass().getResourceAsStream("/format-1.ser")) {
      byte[] stored = file.readAllBytes();
      assertArrayEquals(content, content(own((NativeBlob) deserialize(stored))));
      assertArrayEquals(stored, serialize(own(new NativeBlob(content))));
    }
  }

  @Test
  void aStreamCutAnywhereIsRefused() throws Exception {
    byte[] stream = serialize(own(new NativeBlob(noise(2, 1500))));
    for (int length = 0; length < stream.length; length++) {
      byte[] cut = Arrays.copyOf(stream, length);
      assertThrows(IOException.class, () -> deserialize(cut), "cut at " + length);
    }
  }

  @Test
  void anyChangedBitInOurPartIsRefused() throws Exception {
    byte[] stream = serialize(blob("hello"));
    for (int bit = 8 * (stream.length - VERSION_FROM_END); bit < 8 * stream.length; bit++) {
      byte[] damaged = stream.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      assertThrows(IOException.class, () -> deserialize(damaged), "bit " + bit);
    }
  }

  @Test
  void aLaterFormatIsNamed() throws Exception {
    byte[] stream = serialize(blob("hello"));
    stream[stream.length - VERSION_FROM_END] = 9;
    assertMentions(
        assertThrows(InvalidObjectException.class, () -> deserialize(stream)),
        "version 9",
        "newer release");
  }

  @Test
  void aBlobThatChangesMeanwhileIsNotWrittenTorn() throws Exception {
    NativeBlob blob = own(new NativeBlob(new byte[MIB]));
    OutputStream meddler =
        new FilterOutputStream(OutputStream.nullOutputStream()) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            blob.write(1);
          }
        };
    ObjectOutputStream out = new ObjectOutputStream(meddler);
    assertMentions(assertThrows(IOException.class, () -> out.writeObject(blob)), "changed");
  }
}
