package org.mariadb.jdbc.nativeblob.internal.core.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Launches;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.InOwnJvm;

/**
 * What a service meets that runs for long: bursts, idle spells, virtual threads and a disk's limit.
 */
@Tag("slow")
class LongRunTest {
  private static final String BUDGET = "-Dnativeblob.maxMemory=128m";
  private static final byte[] BYTES = new byte[MIB];

  /** Both JVMs mostly wait, so they run side by side. */
  @Test
  void aBurstOfOldBlobsGoesBackWhetherTheServiceIsBusyOrIdle() throws Exception {
    inParallel(
        2,
        busy ->
            ChildJvm.of(Burst.class)
                .flags(BUDGET, "-Xmx512m")
                .arguments("" + busy)
                .run()
                .requireSuccess());
  }

  @Test
  void noCarrierIsHeldWhileAWriteWaitsOrALeakIsLogged() throws Exception {

    ChildJvm.of(Virtual.class)
        .javaHome(Launches.newestJdk())
        .flags(
            "-XX:+UseZGC", "-Xmx256m", "-Dnativeblob.maxMemory=16m", "-Dnativeblob.traceLeaks=true")
        .flags(
            "-Dnativeblob.spillDir=none",
            "-Djdk.virtualThreadScheduler.parallelism=1",
            "-Djdk.virtualThreadScheduler.maxPoolSize=1")
        .hangsAfter(Duration.ofMinutes(2))
        .run()
        .requireSuccess();
  }

  @InOwnJvm({"-Dnativeblob.maxMemory=1m", "-Dnativeblob.maxDisk=10m"})
  void forgottenBlobsMakeWayOnALimitedDisk() throws Exception {
    for (int i = 0; i < 30; i++) {
      assertEquals(4 * MIB, new NativeBlob(new byte[4 * MIB]).length());
      assertTrue(NativeBlob.stats().getDiskBytes() <= 10 * MIB);
    }
  }

  static final class Burst {
    private Burst() {}

    public static void main(String[] arguments) throws Exception {
      List<NativeBlob> burst =
          new ArrayList<>(Stream.generate(() -> new NativeBlob(BYTES)).limit(300).toList());
      System.gc(); // Makes them old.
      assertEquals(burst.size(), NativeBlob.stats().getLiveBlobs());
      burst.clear();
      boolean isBusy = arguments[0].equals("1");
      // PolicyTest has the minute. This would end as a hung child.
      while (NativeBlob.stats().getLiveBlobs() > 0) {
        if (isBusy) {
          new NativeBlob(BYTES).free();
        }
        Thread.sleep(20);
      }
      assertNothingHeld();
      try (NativeBlob next = new NativeBlob(BYTES)) {
        assertEquals(
            List.of((long) MIB, 0L), List.of(next.length(), NativeBlob.stats().getDiskBytes()));
      }
    }
  }

  /** There is one carrier, so the watcher sees a writer wait only if that has let go of it. */
  static final class Virtual {
    private static final Logger LOG = Logger.getLogger("org.mariadb.jdbc.NativeBlob");

    private Virtual() {}

    public static void main(String[] arguments) throws Exception {
      Lock logLock = new ReentrantLock();
      CountDownLatch logged = new CountDownLatch(1);
      LOG.setFilter(
          record -> {
            logLock.lock();
            try {
              logged.countDown();
            } finally {
              logLock.unlock();
            }
            return false;
          });
      // A machine without Java 21 still shows that the log cannot hang the writers.
      String pool =
          Runtime.version().feature() < 21
              ? "newCachedThreadPool"
              : "newVirtualThreadPerTaskExecutor";
      var threads = (ExecutorService) Executors.class.getMethod(pool).invoke(null);
      Set<Thread> writers = ConcurrentHashMap.newKeySet();
      Callable<Void> forget =
          () -> {
            writers.add(Thread.currentThread());
            for (int i = 0; i < 20; i++) {
              logLock.lock();
              try {
                new NativeBlob().appendStream().write(BYTES);
              } finally {
                logLock.unlock();
              }
            }
            return null;
          };
      List<Future<Void>> work = Stream.generate(() -> threads.submit(forget)).limit(8).toList();
      Callable<Boolean> watch =
          () -> {
            boolean ranMeanwhile = false;
            while (!work.stream().allMatch(Future::isDone)) {
              ranMeanwhile |=
                  writers.stream()
                      .anyMatch(
                          it -> Arrays.toString(it.getStackTrace()).contains("Reclaimer.reclaim"));
              Thread.sleep(1);
            }
            return ranMeanwhile;
          };
      assertTrue(threads.submit(watch).get());
      for (Future<Void> each : work) {
        each.get();
      }
      logged.await();
      threads.shutdown();
    }
  }
}
