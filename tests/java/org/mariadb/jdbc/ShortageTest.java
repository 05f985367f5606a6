package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.processBytes;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.InOwnJvm;

/** Each way of running out, provoked for real: a clear error, the old content, a living JVM. */
class ShortageTest {
  private static final String SMALL_BUDGET = "-Dnativeblob.maxMemory=1m";
  private static final byte[] TOO_MUCH = new byte[8 * MIB];

  @InOwnJvm({SMALL_BUDGET, "-Dnativeblob.spillDir=none"})
  void theBudgetWithSpillingOff() throws Exception {
    assertEveryWriteIsRefused(
        100, "53200", "nativeblob.maxMemory", "1048576", "nativeblob.spillDir is none");
  }

  @InOwnJvm(value = SMALL_BUDGET, spillMount = "size=4m")
  void aDiskThatFillsAsABlobSpills() throws Exception {
    assertEveryWriteIsRefused(100, "53100", "nativeblob.spillDir", "No space left");
  }

  @InOwnJvm(value = SMALL_BUDGET, spillMount = "size=4m")
  void aDiskThatFillsUnderASpilledBlob() throws Exception {
    assertEveryWriteIsRefused(3 * MIB, "53100", "nativeblob.spillDir", "No space left");
  }

  @InOwnJvm(value = SMALL_BUDGET, spillMount = "size=4m")
  void aFullDiskIsRelievedByTruncatingAndByCollecting() throws Exception {
    try (NativeBlob kept = new NativeBlob(TOO_MUCH, 0, 4 * MIB)) {
      kept.truncate(10);
      for (int i = 0; i < 10; i++) {
        assertEquals(3 * MIB, new NativeBlob(TOO_MUCH, 0, 3 * MIB).length());
      }
    }
  }

  @InOwnJvm({SMALL_BUDGET, "-Dnativeblob.maxDisk=4m"})
  void theDiskLimit() throws Exception {
    assertEveryWriteIsRefused(3 * MIB, "53100", "nativeblob.maxDisk", "4194304");
  }

  @InOwnJvm("-Dnativeblob.maxMemory=0")
  void aWriteThatPassesTheLimitOfAFilesSizeSpoilsNoLaterOne() throws Exception {
    try (NativeBlob small = Fixtures.blob("kept")) {
      limitThisProcess("--fsize=" + 20 * MIB);
      assertRefused("53100", () -> small.setBytes(5, new byte[30 * MIB]), "File too large");
      for (int i = 0; i < 20; i++) {
        try (NativeBlob next = new NativeBlob(TOO_MUCH, 0, 2 * MIB)) {
          assertEquals(2 * MIB, next.length());
        }
      }
      assertEquals("kept", text(small));
    }
  }

  @InOwnJvm(value = SMALL_BUDGET, spillMount = "ro")
  void anUnwritableSpillFolder() throws Exception {
    assertEveryWriteIsRefused(
        100, "58030", "nativeblob.spillDir", "Read-only", spillDir().toString());
  }

  @InOwnJvm(SMALL_BUDGET)
  void aMissingSpillFolder() throws Exception {
    Files.delete(spillDir());
    assertEveryWriteIsRefused(
        100, "58030", "nativeblob.spillDir", "No such file", spillDir().toString());
  }

  @InOwnJvm(SMALL_BUDGET)
  void noFreeFileDescriptor() throws Exception {
    try (NativeBlob blob = Fixtures.blob("kept")) {
      limitThisProcess("--nofile=200");
      List<InputStream> hoard = new ArrayList<>();
      SQLException refusal = null;
      try {
        while (hoard.size() <= 200) {
          hoard.add(new FileInputStream("/dev/null"));
        }
      } catch (IOException exhausted) {
        try {
          blob.setBytes(1, TOO_MUCH);
        } catch (SQLException e) {
          refusal = e;
        }
      }
      for (InputStream file : hoard) {
        file.close();
      }
      assertNotNull(refusal);
      assertMentions(refusal, "nativeblob.spillDir", "Too many open files");
      assertEquals("kept", text(blob));
      assertEquals(TOO_MUCH.length, blob.setBytes(1, TOO_MUCH));
    }
  }

  /** The tests' classes lie in folders, so loading one takes a descriptor. */
  @InOwnJvm
  void aBlobThatFitsNeedsNoFileDescriptor() throws Exception {
    try (NativeBlob blob = NativeBlob.empty()) {
      limitThisProcess("--nofile=200");
      List<InputStream> hoard = new ArrayList<>();
      try {
        while (hoard.size() <= 200) {
          hoard.add(new FileInputStream("/dev/null"));
        }
      } catch (IOException exhausted) {
        blob.setBytes(1, new byte[] {'a'});
        new NativeBlob(new byte[1]).free();
      } finally {
        for (InputStream file : hoard) {
          file.close();
        }
      }
      assertEquals("a", text(blob));
    }
  }

  /** No compiler or collector threads, whose own allocations the JVM could not survive to fail. */
  @InOwnJvm({"-Xint", "-XX:+UseSerialGC", "-Xms256m", "-Xmx256m"})
  void aFailedAllocation() throws Exception {
    byte[] large = new byte[100 * MIB];
    try (NativeBlob blob = Fixtures.blob("kept")) {
      // A first run, so that the thread which awaits child processes is counted in VmSize.
      limitThisProcess("--core=0");
      limitThisProcess("--as=" + (processBytes("VmSize") + 40 * MIB));
      assertRefused(
          "53200", () -> blob.setBytes(2, large), "refused to allocate", "nativeblob.maxMemory");
      assertThrows(IllegalStateException.class, () -> new NativeBlob(large));
      assertEquals(0, NativeBlob.stats().getCachedBytes());
      assertEquals("kept", text(blob));
      assertEquals(TOO_MUCH.length, blob.setBytes(1, TOO_MUCH));
    }
    assertNothingHeld();
  }

  @InOwnJvm("-Dnativeblob.maxSize=1m")
  void theSizeLimit() throws Exception {
    assertEveryWriteIsRefused(MIB, "54000", "nativeblob.maxSize", "1048576");
  }

  private static void assertEveryWriteIsRefused(int size, String state, String... message)
      throws Exception {
    try (NativeBlob blob = new NativeBlob(noise(1, size))) {
      assertRefused(state, () -> blob.setBytes(2, TOO_MUCH), message);
      assertRefused(
          state, () -> NativeBlob.fromStream(new ByteArrayInputStream(TOO_MUCH)), message);
      assertMentions(
          assertThrows(IOException.class, () -> blob.setBinaryStream(2).write(TOO_MUCH)), message);
      assertMentions(
          assertThrows(IOException.class, () -> blob.appendStream().write(TOO_MUCH)), message);
      assertMentions(
          assertThrows(IllegalStateException.class, () -> new NativeBlob(TOO_MUCH)), message);
      assertArrayEquals(noise(1, size), content(blob));
      assertEquals(1, blob.setBytes(1, new byte[1]));
    }
    assertNothingHeld();
  }

  private static Path spillDir() {
    return Path.of(System.getProperty("nativeblob.spillDir"));
  }

  private static void limitThisProcess(String limit) throws Exception {
    String pid = "--pid=" + ProcessHandle.current().pid();
    assertEquals(0, new ProcessBuilder("prlimit", pid, limit).inheritIO().start().waitFor());
  }
}
