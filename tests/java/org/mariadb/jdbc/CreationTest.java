package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.GIB;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.NULL;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.RANGE;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.sql.Blob;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Arrays;
import java.util.List;
import javax.sql.rowset.serial.SerialBlob;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CreationTest extends OnEveryStorage {
  @Test
  void theSuiteRunsOnTheStorageThatItsBudgetImplies() {
    long budget = NativeBlob.stats().getMaxMemoryBytes();
    for (int size : new int[] {16, MIB}) {
      long before = NativeBlob.stats().getDiskBytes();
      own(new NativeBlob(new byte[size]));
      assertEquals(size > budget ? size : 0, NativeBlob.stats().getDiskBytes() - before);
    }
  }

  @Test
  void startsEmpty() throws SQLException {
    assertEquals(0, own(new NativeBlob()).length());
  }

  @Test
  void copiesTheArray() throws SQLException {
    byte[] array = bytes("abc");
    NativeBlob blob = own(new NativeBlob(array));
    array[0] = 'x';
    blob.setBytes(3, bytes("y"));
    assertEquals("aby", text(blob));
    assertEquals("xbc", text(array));
  }

  @ParameterizedTest
  @CsvSource({"1,2,bc", "2,100,cde", "1,2147483647,bcde", "5,1,''", "0,0,''"})
  void takesARangeCutToTheArraysEnd(int offset, int length, String expected) throws SQLException {
    assertEquals(expected, text(own(new NativeBlob(bytes("abcde"), offset, length))));
    assertEquals(expected, text(own(NativeBlob.safeMariaDbBlob(bytes("abcde"), offset, length))));
    assertEquals(expected, text(own(NativeBlob.fromBytes(bytes("abcde"), offset, length))));
  }

  @ParameterizedTest
  @CsvSource({
    "-1,1,Offset -1 is outside 0..5",
    "6,0,Offset 6 is outside 0..5",
    "0,-1,length is -1"
  })
  void refusesABadRange(int offset, int length, String message) {
    Executable call = () -> new NativeBlob(bytes("abcde"), offset, length);
    assertMentions(assertThrows(IllegalArgumentException.class, call), message);
    assertRefused(RANGE, () -> NativeBlob.fromBytes(bytes("abcde"), offset, length), message);
  }

  @Test
  void refusesNull() {
    assertThrows(IllegalArgumentException.class, () -> new NativeBlob(null));
    assertThrows(IllegalArgumentException.class, () -> new NativeBlob(null, 0, 0));
    assertThrows(IllegalArgumentException.class, () -> NativeBlob.safeMariaDbBlob(null, 0, 0));
    assertRefused(NULL, () -> NativeBlob.fromBytes(null, 0, 0));
    assertRefused(NULL, () -> NativeBlob.fromStream(null));
    assertRefused(NULL, () -> NativeBlob.fromStream(null, 0));
    assertRefused(NULL, () -> NativeBlob.copyOf(null));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2048, 2049, 64 * KIB, PIECE, 2 * PIECE + 1})
  void readsAStreamToItsEndInBoundedPiecesAndLeavesItOpen(int length) throws SQLException {
    Source source = new Source(noise(1, length));
    assertArrayEquals(noise(1, length), content(own(NativeBlob.fromStream(source))));
    assertTrue(source.largestRequest <= 64 * KIB);
    assertFalse(source.closed);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2048, 2049, 500_000})
  void consumesExactlyTheGivenLength(int length) throws Exception {
    byte[] bytes = noise(2, length + 7);
    Source source = new Source(bytes);
    NativeBlob blob = own(NativeBlob.fromStream(source, length));
    assertArrayEquals(Arrays.copyOf(bytes, length), content(blob));
    assertEquals(7, source.available());
    assertFalse(source.closed);
  }

  @Test
  void aShortStreamIsRefusedWithBothCountsAndItsLengthIsNeverAllocated() {
    InputStream source = new Source(new byte[123]);
    assertRefused("22026", () -> NativeBlob.fromStream(source, 15 * GIB), "123", "16106127360");
  }

  @Test
  void anImpossibleLengthIsRefusedBeforeAnythingIsRead() throws IOException {
    Source source = new Source(new byte[5]);
    assertRefused(RANGE, () -> NativeBlob.fromStream(source, -1), "-1");
    assertRefused(
        "54000", () -> NativeBlob.fromStream(source, Long.MAX_VALUE), "nativeblob.maxSize");
    assertEquals(5, source.available());
  }

  @Test
  void aStreamThatFailsHalfwayLeaksNothing() {
    IOException broken = new IOException("cable cut");
    assertSame(
        broken,
        assertRefused("58030", () -> NativeBlob.fromStream(failing(broken)), "cable cut")
            .getCause());
    assertThrows(
        ArithmeticException.class, () -> NativeBlob.fromStream(failing(new ArithmeticException())));
  }

  @Test
  void copiesAnotherNativeBlobIndependently() throws SQLException {
    NativeBlob original = own(new NativeBlob(noise(3, PIECE + 5)));
    NativeBlob copy = own(NativeBlob.copyOf(original));
    original.setBytes(1, bytes("changed"));
    original.free();
    assertArrayEquals(noise(3, PIECE + 5), content(copy));
  }

  @Test
  void copiesOtherClassesBlobs() throws SQLException {
    assertEquals("abc", text(own(NativeBlob.copyOf(new MariaDbBlob(bytes("abc"))))));
    assertEquals("", text(own(NativeBlob.copyOf(new SerialBlob(new byte[0])))));
  }

  @Test
  void copiesABlobOfUnknownLengthThatCanBeReadOnce() throws SQLException {
    for (Object length : List.of(-1L, 4L, new SQLFeatureNotSupportedException())) {
      Source source = new Source(bytes("once"));
      assertEquals("once", text(own(NativeBlob.copyOf(readOnce(source, length)))));
      assertTrue(source.closed);
    }
  }

  @Test
  void aBlobThatWasReadBeforeDoesNotPassForAnEmptyOne() throws SQLException {
    Blob source = readOnce(new Source(bytes("once")), 4L);
    own(NativeBlob.copyOf(source));
    assertRefused("22026", () -> NativeBlob.copyOf(source), "0 of its 4 bytes");
  }

  @Test
  void aBlobWhoseLengthFailsDoesNotPassForAnEmptyOne() {
    Blob source = readOnce(new Source(new byte[0]), new UncheckedIOException(new IOException()));
    assertThrows(UncheckedIOException.class, () -> NativeBlob.copyOf(source));
  }

  /** A blob that has only a stream, and a length or an exception in its place. */
  private static Blob readOnce(InputStream in, Object length) {
    return (Blob)
        Proxy.newProxyInstance(
            CreationTest.class.getClassLoader(),
            new Class<?>[] {Blob.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("getBinaryStream") && arguments == null) {
                return in;
              }
              assertEquals("length", method.getName());
              if (length instanceof Exception e) {
                throw e;
              }
              return length;
            });
  }

  private static InputStream failing(Exception failure) {
    return new FilterInputStream(new Source(new byte[MIB])) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        if (available() > 0) {
          return super.read(target, offset, length);
        }
        if (failure instanceof IOException e) {
          throw e;
        }
        throw (RuntimeException) failure;
      }
    };
  }

  /** Gives fewer bytes than it is asked for, as a socket does, and records how it is used. */
  private static final class Source extends FilterInputStream {
    int largestRequest;
    boolean closed;

    Source(byte[] bytes) {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      largestRequest = Math.max(largestRequest, length);
      return super.read(target, offset, Math.min(length, 1500));
    }

    @Override
    public void close() {
      closed = true;
    }
  }
}
