package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.FREED;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class FreeAndEqualityTest extends OnEveryStorage {
  @Test
  void aFreedBlobRefusesEveryBlobMethod() {
    NativeBlob blob = blob("abc");
    NativeBlob other = blob("a");
    blob.close();
    blob.free();
    for (Executable call :
        List.<Executable>of(
            blob::length,
            () -> blob.getBytes(1, 0),
            () -> blob.getBytes(1, MIB),
            blob::getBinaryStream,
            () -> blob.getBinaryStream(1, 0),
            () -> blob.position(new byte[0], 1),
            () -> blob.position(other, 1),
            () -> blob.position(new MariaDbBlob(), 1),
            () -> other.position(blob, 1),
            () -> blob.setBytes(1, new byte[0]),
            () -> blob.setBytes(1, new byte[1], 0, 1),
            () -> blob.setBinaryStream(1),
            blob::appendStream,
            () -> blob.truncate(0),
            () -> NativeBlob.copyOf(blob))) {
      assertRefused(FREED, call, "freed");
    }
  }

  @Test
  void openStreamsFailOnceTheBlobIsFreed() throws Exception {
    NativeBlob blob = blob("abc");
    InputStream in = blob.getBinaryStream();
    InputStream atItsEnd = blob.getBinaryStream(1, 0);
    OutputStream out = blob.setBinaryStream(1);
    OutputStream end = blob.appendStream();
    assertEquals('a', in.read());
    blob.free();
    for (Executable call :
        List.<Executable>of(
            in::read,
            atItsEnd::read,
            in::readAllBytes,
            in::available,
            in::reset,
            () -> assertEquals(0, in.skip(1)),
            () -> out.write(1),
            () -> out.write(new byte[0]),
            out::flush,
            () -> end.write(1),
            () -> end.write(new byte[1]),
            () -> blob.write(1),
            () -> serialize(blob))) {
      assertMentions(assertThrows(IOException.class, call), "freed");
    }
    in.close();
    out.close();
  }

  @Test
  void aFreedBlobStillAnswersAsAnObject() {
    NativeBlob blob = blob("secret");
    NativeBlob twin = blob("secret");
    assertEquals("NativeBlob[6 bytes]", blob.toString());
    blob.free();
    assertEquals("NativeBlob[freed]", blob.toString());
    assertEquals(System.identityHashCode(blob), blob.hashCode());
    assertTrue(List.of(twin, blob).contains(blob));
    assertNotEquals(blob, twin);
    assertNotEquals(twin, blob);
    twin.free();
    assertNotEquals(blob, twin);
  }

  @Test
  void equalContentIsEqualHoweverItWasWritten() throws Exception {
    byte[] bytes = new byte[PIECE + 10];
    bytes[PIECE + 9] = 1;
    NativeBlob dense = own(new NativeBlob(bytes));
    NativeBlob sparse = blob("leftover");
    sparse.truncate(0);
    sparse.setBytes(PIECE + 10, new byte[] {1});

    assertEquals(dense, sparse);
    assertEquals(sparse, dense);
    assertEquals(dense.hashCode(), sparse.hashCode());
    sparse.setBytes(PIECE, new byte[] {1});
    assertNotEquals(dense, sparse);
    assertNotEquals(dense.hashCode(), sparse.hashCode());
  }

  @Test
  void differsFromOtherLengthsAndClasses() {
    assertEquals(blob(""), blob(""));
    assertNotEquals(blob("a"), blob("a\0"));
    assertNotEquals(blob("a"), new MariaDbBlob(bytes("a")));
    assertNotEquals(blob("a"), null);
  }
}
