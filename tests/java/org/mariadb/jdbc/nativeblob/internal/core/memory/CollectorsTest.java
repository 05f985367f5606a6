package org.mariadb.jdbc.nativeblob.internal.core.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.ChildJvm;

/** Services that never call free(), under each collector: few full collections, and the bounds. */
@Tag("slow")
class CollectorsTest {
  private static final long BUDGET = 32 * MIB;

  /** The smallest heap here. The disk holds a few times as much at most. */
  private static final long STEP = 64 * MIB;

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1"})
  void blobsThatDieYoungNeedNoFullCollection(String collector) throws Exception {
    Outcome outcome = run(collector, Scenario.SHORT_LIVED, "-Xms192m", "-Xmx192m", "-Xmn24m");
    assertEquals(0, outcome.fullCollections());
    assertTrue(outcome.mostOnDisk() <= 192 * MIB, outcome::toString);
    assertTrue(outcome.collectedBlobs() >= 4 * (240 - 32 - 24), outcome::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Z", "Shenandoah"})
  void aConcurrentCollectorIsAskedOutright(String collector) throws Exception {
    assertTrue(run(collector, Scenario.SHORT_LIVED, "-Xmx128m").mostOnDisk() <= 128 * MIB);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1"})
  void aLargeYoungGenerationTakesNoMoreGarbageThanTheBlobsWouldHave(String collector)
      throws Exception {
    Outcome outcome = run(collector, Scenario.MANY, "-Xms400m", "-Xmx400m", "-Xmn300m");
    assertEquals(0, outcome.fullCollections());
    // On a busy machine writes spill during a collection. The heap's size counts from what it left.
    assertTrue(outcome.mostOnDisk() <= 2 * 400 * MIB, outcome::toString);
    assertTrue(outcome.garbage() > 0 && outcome.garbage() <= 900 * MIB, outcome::toString);
  }

  @Test
  void thoseWhoWouldRatherSpillGetNoGarbage() throws Exception {
    Outcome outcome =
        run("G1", Scenario.SHORT_LIVED, "-Xms128m", "-Xmn64m", "-Dnativeblob.collect=false");
    assertTrue(outcome.garbage() < MIB && outcome.mostOnDisk() >= 200 * MIB, outcome::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"G1", "Z"})
  void batchesThatAreAllFreedCauseFewCollections(String collector) throws Exception {
    assertTrue(run(collector, Scenario.BATCHES, "-Xmx512m").ownCollections() <= 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1", "Z", "Shenandoah"})
  void requestsOnManyThreadsWhoseBlobsOutliveACollection(String collector) throws Exception {
    Outcome outcome = run(collector, Scenario.REQUESTS, "-Xms128m", "-Xmx128m");
    // The budget is spent twenty times.
    assertTrue(outcome.fullCollections() <= 3, outcome::toString);
    assertTrue(outcome.mostOnDisk() <= BUDGET + 5 * STEP, outcome::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1"})
  void blobsThatAllBecomeOldKeepToTheBoundOnDisk(String collector) throws Exception {
    Outcome outcome = run(collector, Scenario.PROMOTED, "-Xmx64m", "-XX:+AlwaysTenure");
    assertTrue(outcome.mostOnDisk() <= BUDGET + 6 * STEP, outcome::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1", "Z", "Shenandoah"})
  void aSmallHeapThatIsMostlyLiveNeverRunsOut(String collector) throws Exception {
    Outcome outcome = run(collector, Scenario.CROWDED, "-Xmx64m");
    assertTrue(outcome.mostOnDisk() <= BUDGET + 6 * STEP, outcome::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"G1", "Z"})
  void changedCopiesOfASpilledBlobKeepToTheBoundOnDisk(String collector) throws Exception {
    Outcome outcome = run(collector, Scenario.COPIES, "-Xmx128m");
    assertTrue(outcome.mostOnDisk() <= BUDGET + 2 * STEP, outcome::toString);
  }

  @ParameterizedTest
  @MethodSource("org.mariadb.jdbc.nativeblob.internal.core.loader.Launches#jdks")
  void thePausesOfMarkingDoNotCountAsCollections(Path jdk) throws Exception {
    ChildJvm.of(Marking.class)
        .javaHome(jdk)
        .flags("-XX:+UseG1GC", "-XX:+ExplicitGCInvokesConcurrent", "-Xms128m", "-Xmn64m")
        .run()
        .requireSuccess();
  }

  private static Outcome run(String collector, Scenario scenario, String... flags)
      throws Exception {
    String output =
        ChildJvm.of(Scenario.class)
            .flags("-XX:+Use" + collector + "GC", "-XX:+ExitOnOutOfMemoryError", "-Xlog:disable")
            .flags("-Dnativeblob.maxMemory=" + BUDGET)
            .flags(flags)
            .arguments(scenario.name())
            .run()
            .requireSuccess();
    List<Long> last = output.lines().filter(it -> it.matches("\\d+")).map(Long::valueOf).toList();
    return new Outcome(last.get(0), last.get(1), last.get(2), last.get(3), last.get(4));
  }

  private record Outcome(
      long fullCollections,
      long mostOnDisk,
      long collectedBlobs,
      long garbage,
      long ownCollections) {}

  static final class Marking {
    private Marking() {}

    public static void main(String[] arguments) {
      Heap heap = new Heap();
      long before = heap.collections();
      // One young collection starts the marking, which pauses twice more.
      System.gc();
      assertEquals(before + 1, heap.collections());
    }
  }

  enum Scenario {
    SHORT_LIVED,
    MANY,
    BATCHES,
    REQUESTS,
    PROMOTED,
    CROWDED,
    COPIES;

    private static final byte[] BYTES = new byte[256 * KIB];
    private static final AtomicLong mostOnDisk = new AtomicLong();

    public static void main(String[] arguments) throws Exception {
      switch (valueOf(arguments[0])) {
        case SHORT_LIVED -> serve(240, 1);
        case MANY -> serve(900, 1);
        case BATCHES -> {
          for (int batch = 0; batch < 8; batch++) {
            Stream.generate(() -> new NativeBlob(BYTES))
                .limit(800)
                .toList()
                .forEach(NativeBlob::free);
          }
        }
        case REQUESTS -> inParallel(16, thread -> serve(30, 4));
        case PROMOTED -> {
          for (int batch = 0; batch < 8; batch++) {
            // So long that each blob lives to see a collection.
            serve(80, 320);
          }
        }
        case CROWDED -> {
          List<byte[]> live = Stream.generate(() -> new byte[KIB]).limit(36 * KIB).toList();
          serve(480, 1);
          assertEquals(36 * MIB, live.stream().mapToInt(it -> it.length).sum());
        }
        case COPIES -> {
          NativeBlob spilled = new NativeBlob(new byte[30 * MIB]);
          for (int i = 0; i < 250; i++) {
            NativeBlob.copyOf(spilled).setBytes(1, BYTES);
            mostOnDisk.accumulateAndGet(NativeBlob.stats().getDiskBytes(), Math::max);
          }
        }
      }
      assertTrue(NativeBlob.stats().getPeakMemoryBytes() <= BUDGET);
      LongStream.of(
              fullCollections(),
              mostOnDisk.get(),
              NativeBlob.stats().getCollectedBlobs(),
              garbage(),
              Sweeper.get().reclaimer.rounds)
          .forEach(System.out::println);
    }

    private static long garbage() {
      var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
      return Thread.getAllStackTraces().keySet().stream()
          .filter(it -> it.getName().startsWith("NativeBlob"))
          .mapToLong(it -> threads.getThreadAllocatedBytes(it.getId()))
          .sum();
    }

    /** Makes blobs, and forgets each when so many more have been made. */
    private static void serve(int mebibytes, int lifetime) throws SQLException {
      NativeBlob[] inUse = new NativeBlob[lifetime];
      for (int i = 0; i < mebibytes * (MIB / BYTES.length); i++) {
        inUse[i % lifetime] = new NativeBlob(BYTES);
        mostOnDisk.accumulateAndGet(NativeBlob.stats().getDiskBytes(), Math::max);
      }
      for (NativeBlob blob : inUse) {
        assertEquals(BYTES.length, blob.length());
      }
    }

    private static long fullCollections() {
      Set<String> full = Set.of("MarkSweepCompact", "PS MarkSweep", "G1 Old Generation");
      return ManagementFactory.getGarbageCollectorMXBeans().stream()
          .filter(it -> full.contains(it.getName()))
          .mapToLong(GarbageCollectorMXBean::getCollectionCount)
          .sum();
    }
  }
}
