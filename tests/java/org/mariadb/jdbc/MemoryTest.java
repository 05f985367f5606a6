package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.collectUntil;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.processBytes;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.InOwnJvm;

/** Memory is bounded and comes back, whether or not anybody calls free(). */
class MemoryTest {
  private static final String BUDGET = "-Dnativeblob.maxMemory=32m";
  private static final String NO_SPILL = "-Dnativeblob.spillDir=none";

  /** Or what is left of the JVM's start would crowd the first blobs into the old generation. */
  private static final String ROOM_FOR_SURVIVORS = "-Xmn128m";

  @InOwnJvm
  void theSweeperFreesAForgottenBlobButNotWhileItsStreamIsInUse() throws Exception {
    InputStream in = Fixtures.blob("abc").getBinaryStream();
    assertEquals(9, Fixtures.blob("forgotten").length());
    collectUntil(() -> NativeBlob.stats().getCollectedBlobs() == 1);
    assertEquals(1, NativeBlob.stats().getLiveBlobs());
    assertEquals("abc", text(in.readAllBytes()));
  }

  @InOwnJvm({BUDGET, NO_SPILL})
  void forgottenBlobsMakeWayOnEveryThread() throws Exception {
    byte[] bytes = noise(1, MIB);
    inParallel(
        4,
        thread -> {
          for (int i = 0; i < 200; i++) {
            assertEquals(
                MIB - 15,
                new NativeBlob(bytes).position(Arrays.copyOfRange(bytes, MIB - 16, MIB), 1));
          }
        });
    assertTrue(NativeBlob.stats().getPeakMemoryBytes() <= 32 * MIB);
    assertTrue(NativeBlob.stats().getCollectedBlobs() >= 800 - 32);
  }

  @InOwnJvm({"-Xms256m", "-Xmn16m", BUDGET})
  void forgottenBlobsGoBeforeLiveOnesSpill() {
    byte[] bytes = new byte[MIB];
    System.gc(); // Or what is left of the JVM's start would crowd the first blobs into the old
    // generation.
    int spilled = 0;
    Thread.currentThread().interrupt();
    for (int i = 0; i < 300; i++) {
      assertNotNull(new NativeBlob(bytes));
      spilled += NativeBlob.stats().getDiskBytes() > 0 ? 1 : 0;
    }
    // A write waits only so long, and a busy machine may hold up a collection or two.
    assertTrue(spilled < 100, spilled + " writes found blobs on disk");
    assertTrue(Thread.interrupted());
  }

  @InOwnJvm({"-Xms256m", BUDGET})
  void liveDataAboveTheBudgetCausesFewCollections() {
    byte[] bytes = new byte[256 * KIB];
    List<NativeBlob> live = Stream.generate(() -> new NativeBlob(bytes)).limit(1600).toList();
    assertTrue(collections() < 10, collections() + " collections");
    assertTrue(NativeBlob.stats().getDiskBytes() >= 368 * MIB);
    live.forEach(NativeBlob::free);
    assertNothingHeld();
  }

  @InOwnJvm({"-Xms256m", BUDGET, NO_SPILL})
  void repeatedRefusalsCauseFewCollections() {
    byte[] bytes = new byte[MIB];
    List<NativeBlob> live = Stream.generate(() -> new NativeBlob(bytes)).limit(32).toList();
    for (int i = 0; i < 5000; i++) {
      // Each round leaves an empty blob behind, which must not count as a collection's success.
      assertThrows(SQLException.class, () -> new NativeBlob().setBytes(1, bytes));
    }
    assertTrue(collections() < 100, collections() + " collections");
    live.forEach(NativeBlob::free);
  }

  @InOwnJvm({BUDGET, NO_SPILL})
  void droppingBlobsAfterARefusalMakesRoomAtOnce() throws Exception {
    byte[] bytes = new byte[20 * MIB];
    List<NativeBlob> live = new ArrayList<>(List.of(new NativeBlob(bytes)));
    assertThrows(IllegalStateException.class, () -> new NativeBlob(bytes));
    assertEquals(bytes.length, live.remove(0).length());
    assertEquals(bytes.length, new NativeBlob(bytes).length());
  }

  @InOwnJvm({"-Xms256m", BUDGET, NO_SPILL, "-XX:+UseZGC", "-XX:+DisableExplicitGC"})
  void withoutAnyCollectionTheBudgetHoldsAndTheRefusalIsClear() {
    byte[] bytes = new byte[MIB];
    Executable forgetMany =
        () -> Stream.generate(() -> new NativeBlob(bytes)).limit(100).forEach(blob -> {});
    assertMentions(
        assertThrows(IllegalStateException.class, forgetMany),
        "Call free()",
        "nativeblob.maxMemory");
    assertEquals(32 * MIB, NativeBlob.stats().getPeakMemoryBytes());
  }

  @InOwnJvm({"-Xms256m", ROOM_FOR_SURVIVORS, BUDGET, NO_SPILL, "-XX:+DisableExplicitGC"})
  void youngCollectionsMakeRoomWhereExplicitOnesAreOff() throws SQLException {
    byte[] bytes = new byte[MIB];
    for (int i = 0; i < 100; i++) {
      assertEquals(MIB, new NativeBlob(bytes).length());
    }
  }

  @InOwnJvm({"-Xmx64m", "-Dnativeblob.maxMemory=1g"})
  void truncateAndFreeGiveMemoryBackToTheSystem() throws Exception {
    byte[] piece = noise(1, MIB);
    NativeBlob large = new NativeBlob();
    for (int i = 0; i < 400; i++) {
      large.appendStream().write(piece);
    }
    List<NativeBlob> small =
        Stream.generate(() -> new NativeBlob(piece, 0, 10 * KIB)).limit(30_000).toList();

    long full = processBytes("VmRSS");
    large.truncate(1);
    long truncated = processBytes("VmRSS");
    // Every hundredth stays, which would pin the whole heap if it only shrank from its top.
    IntStream.range(0, small.size()).filter(i -> i % 100 != 99).forEach(i -> small.get(i).free());

    assertTrue(full - truncated > 200 * MIB, "truncate");
    for (int ticks = 0; truncated - processBytes("VmRSS") <= 150 * MIB; ticks++) {
      assertTrue(ticks < 600, "free");
      Thread.sleep(100);
    }
  }

  @InOwnJvm({"-Xmx64m", "-Dnativeblob.maxMemory=512m"})
  void whatTheCollectorFreesIsKeptForReuseAndThenGoesBackToTheSystem() throws Exception {
    byte[] bytes = noise(1, 2 * MIB);
    for (int i = 0; i < 150; i++) {
      assertNotNull(new NativeBlob(bytes));
    }
    long full = processBytes("VmRSS");
    collectUntil(() -> NativeBlob.stats().getLiveBlobs() == 0);
    assertEquals(300 * MIB, NativeBlob.stats().getCachedBytes());

    // With no blob left, and no further collection to remind anybody.
    while (NativeBlob.stats().getCachedBytes() > 64 * MIB) {
      Thread.sleep(100);
    }
    assertTrue(full - processBytes("VmRSS") > 200 * MIB);
  }

  @InOwnJvm({"-Dnativeblob.maxMemory=0"})
  void allBlobsShareOnePrivateUnnamedFileThatGoesWithTheLast() throws Exception {
    List<NativeBlob> blobs = Stream.generate(() -> Fixtures.blob("spilled")).limit(3000).toList();
    List<Path> files = openSpillFiles();
    assertEquals(1, files.size());
    assertEquals(0, Files.getAttribute(files.get(0), "unix:nlink"));
    assertEquals(
        "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(files.get(0))));
    blobs.forEach(NativeBlob::free);
    assertEquals(List.of(), openSpillFiles());
  }

  @Test
  void killingTheJvmLeavesNoFile(@TempDir Path spillDir) throws Exception {
    Process child =
        ChildJvm.of(Spiller.class)
            .flags("-Dnativeblob.maxMemory=0", "-Dnativeblob.spillDir=" + spillDir)
            .builder()
            .start();
    try {
      assertEquals("on disk: 8", child.inputReader().readLine());
    } finally {
      child.destroyForcibly().waitFor();
    }
    assertArrayEquals(new String[0], spillDir.toFile().list());
  }

  private static List<Path> openSpillFiles() throws IOException {
    String folder = System.getProperty("nativeblob.spillDir");
    List<Path> found = new ArrayList<>();
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      if (descriptor.exists() && Files.readSymbolicLink(descriptor.toPath()).startsWith(folder)) {
        found.add(descriptor.toPath());
      }
    }
    return found;
  }

  private static long collections() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionCount)
        .sum();
  }

  static final class Spiller {
    public static void main(String[] arguments) throws Exception {
      NativeBlob blob = Fixtures.blob("spilled");
      System.out.println("on disk: " + NativeBlob.stats().getDiskBytes());
      blob.write(System.in.read());
    }
  }
}
