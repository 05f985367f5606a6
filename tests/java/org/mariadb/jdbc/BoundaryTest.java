package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.FREED;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.sql.SQLException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.nativeblob.internal.core.memory.ValueTable;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.InOwnJvm;

/** What goes wrong at the JNI boundary becomes an exception, and the JVM lives. */
class BoundaryTest {
  private static final String FAULTY = "-Dnativeblob.library=${test.faultyLibrary}";

  @Test
  void aStaleHandleDoesNotReachTheBlobThatTookItsSlot() throws Exception {
    NativeBlob stale = Fixtures.blob("old");
    stale.free();
    try (NativeBlob fresh = Fixtures.blob("new")) {
      assertRefused(FREED, () -> stale.setBytes(1, bytes("bad")));
      assertFalse(new ValueTable().free(Faults.handleOf(stale)));
      assertEquals("new", text(fresh));
    }
  }

  @InOwnJvm
  void aForgedHandleIsRefused() throws Exception {
    try (NativeBlob blob = Fixtures.blob("abc")) {
      long real = Faults.handleOf(blob);
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < 1000; i++) {
        long forged = i < Long.SIZE ? real ^ 1L << i : random.nextLong() >> i % Long.SIZE;
        Faults.setHandle(blob, forged);
        assertRefused(FREED, () -> blob.getBytes(1, 1));
        assertRefused(FREED, () -> blob.setBytes(1, new byte[1]));
        assertRefused(FREED, () -> blob.position(blob, 1));
        assertFalse(new ValueTable().free(forged));
      }
      Faults.setHandle(blob, real);
      assertEquals("abc", text(blob));
    }
    assertNothingHeld();
  }

  @InOwnJvm(FAULTY)
  void aPanicWhileReadingLeavesTheBlobUsable() throws Exception {
    try (NativeBlob blob = Fixtures.blob("abc")) {
      assertRefused("XX000", () -> Faults.panicWhileReading(Faults.handleOf(blob)), "panicked");
      assertEquals("abc", text(blob));
    }
  }

  @InOwnJvm(FAULTY)
  void aPanicWhileWritingSpoilsOnlyThatBlobWhichCanStillBeFreed() throws Exception {
    try (NativeBlob blob = Fixtures.blob("abc");
        NativeBlob bystander = Fixtures.blob("def")) {
      assertRefused("XX000", () -> Faults.panicWhileWriting(Faults.handleOf(blob)), "panicked");
      assertRefused("XX000", blob::length, "an earlier call failed");
      assertEquals("NativeBlob[unusable]", blob.toString());
      assertThrows(IllegalStateException.class, blob::hashCode);
      assertEquals("def", text(bystander));
    }
    assertNothingHeld();
  }

  @InOwnJvm(FAULTY)
  void aPendingExceptionIsLeftAlone() {
    assertNothingHeld();
    assertRefused("22000", Faults::panicWhileThrowing, "The first exception");
  }

  @Test
  void theShippedLibraryCannotBeToldToPanic() {
    assertNotNull(NativeBlob.stats());
    assertThrows(UnsatisfiedLinkError.class, Faults::panicWhileThrowing);
  }

  @InOwnJvm("-Xmx32m")
  void aResultTooLargeForTheHeapIsAnOutOfMemoryError() throws Exception {
    try (NativeBlob blob = Fixtures.blob("abc")) {
      blob.setBytes(100 * MIB, bytes("z"));
      assertThrows(OutOfMemoryError.class, () -> content(blob));
      assertEquals(1, blob.setBytes(1, bytes("A")));
    }
  }

  @InOwnJvm("-Xss256k")
  void aFullStackIsAStackOverflowError() throws Exception {
    try (NativeBlob blob = new NativeBlob(noise(1, PIECE + 1))) {
      assertThrows(StackOverflowError.class, () -> searchAndFailAtEveryDepth(blob));
      assertEquals(1, blob.position(blob, 1));
    }
  }

  private static long searchAndFailAtEveryDepth(NativeBlob blob) throws SQLException {
    long found = blob.position(blob.getBytes(PIECE - 5, 7), PIECE - 100);
    try {
      return blob.position(blob, 0);
    } catch (SQLException expected) {
      return found + searchAndFailAtEveryDepth(blob);
    }
  }
}
