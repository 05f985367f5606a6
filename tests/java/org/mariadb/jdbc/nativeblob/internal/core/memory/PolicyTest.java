package org.mariadb.jdbc.nativeblob.internal.core.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.GIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Policy.Collection;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Policy.Need;

/** Runs the policy against a model of a heap, over days of generated load. */
class PolicyTest {
  private static final long SECOND = Policy.SECOND;
  private static final long HOUR = 3600 * SECOND;
  private static final long BUDGET = 128L * MIB;
  private static final long HEAP = 2 * GIB;
  private static final long EDEN = 1200L * MIB;
  private static final long QUICK_COST = SECOND / 10;
  private static final long FULL_COST = SECOND / 5;

  /** A service whose blobs are live, or dead and young, or dead and old. */
  private static final class Service {
    // Starts just before the clock wraps.
    long now = Long.MAX_VALUE - HOUR;
    final Policy policy = new Policy(BUDGET, HEAP, true, now);
    final List<Long> fullAt = new ArrayList<>();
    long live;
    long young;
    long old;
    long collected;
    long written;
    long garbage;
    long timeInVain;

    long held() {
      return live + young + old;
    }

    void write(long bytes, boolean forgets) {
      if (held() + bytes > BUDGET * 3 / 4) {
        ask(Need.SPILL);
      }
      written += bytes;
      young += forgets ? bytes : 0;
      live += forgets ? 0 : bytes;
      now += bytes;
    }

    void dropAll() {
      old += live;
      live = 0;
    }

    void idle(long nanos) {
      for (long end = now + nanos; end - now > 0; now += SECOND / 2) {
        ask(Need.NONE);
      }
    }

    Collection ask(Need need) {
      policy.observe(now, held(), collected);
      Collection kind = policy.next(need, now, EDEN);
      if (kind != Collection.NONE) {
        long start = now;
        boolean isFull = kind != Collection.QUICK;
        long freed = young + (isFull ? old : 0);
        long filler = kind == Collection.FULL ? 0 : EDEN;
        young = 0;
        old = isFull ? 0 : old;
        collected += freed;
        garbage += need == Need.SPILL ? filler : 0;
        now += isFull ? FULL_COST : QUICK_COST;
        timeInVain += freed < BUDGET / 8 ? now - start : 0;
        if (isFull) {
          fullAt.add(now);
        }
        policy.observe(now, held(), collected);
        policy.ended(kind, start, now, filler, freed);
      }
      return kind;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void daysOfBurstsAndIdleSpellsKeepEveryBound(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Service service = new Service();
    long start = service.now;
    while (service.now - start < 72 * HOUR) {
      boolean forgets = random.nextBoolean();
      for (int i = random.nextInt(200, forgets ? 8000 : 600); i > 0; i--) {
        service.write(MIB, forgets);
        assertTrue(service.young + service.old <= 2 * HEAP);
      }
      service.idle(random.nextLong(20 * SECOND));
      if (random.nextBoolean()) {
        service.dropAll();
      } else {
        service.live = 0;
      }
      service.idle(50 * SECOND);
      assertTrue(service.held() < BUDGET / 8, () -> service.held() / MIB + " MiB are left");
      service.idle(random.nextLong(HOUR / 4));
    }
    assertTrue(service.garbage <= service.written);
    assertTrue(
        service.timeInVain + service.fullAt.size() * FULL_COST < (service.now - start) / 100);
  }

  @Test
  void liveBlobsCauseEverRarerCollectionsAndANewBurstIsStillSeen() {
    Service service = new Service();
    IntStream.range(0, 300).forEach(i -> service.write(MIB, false));
    service.idle(48 * HOUR);
    List<Long> at = service.fullAt;
    for (int i = 2; i < at.size(); i++) {
      long gap = at.get(i) - at.get(i - 1);
      assertTrue(gap >= Math.min(at.get(i - 1) - at.get(i - 2) - SECOND, HOUR));
    }
    assertTrue(at.size() < 48 + 12, at.size() + " full collections");

    IntStream.range(0, 400).forEach(i -> service.write(MIB, true));
    service.idle(50 * SECOND);
    assertEquals(service.live, service.held());
  }

  @Test
  void blobsThatAreFreedInTimeCauseNoCollectionAtAll() {
    Service service = new Service();
    for (int batch = 0; batch < 1000; batch++) {
      IntStream.range(0, 200).forEach(i -> service.write(MIB, false));
      service.live = 0;
      service.idle(SECOND);
    }
    assertEquals(0, service.timeInVain);
  }

  @Test
  void blobsThatAllBecomeOldAreBoundedByTheHeapsSize() {
    Service service = new Service();
    for (int i = 0; i < 100_000; i++) {
      service.write(MIB, false);
      service.dropAll();
      assertTrue(service.held() <= 2 * HEAP + BUDGET);
    }
  }

  @Test
  void refusalsInVainTakeATenthOfTheTimeAndTheFirstAreNotPaced() {
    Service service = new Service();
    service.idle(HOUR);
    for (int i = 0; i < 4; i++) {
      assertEquals(Collection.BOTH, service.ask(Need.REFUSAL));
    }
    for (long end = service.now + HOUR; end - service.now > 0; service.now += SECOND / 1000) {
      service.ask(Need.REFUSAL);
    }
    assertEquals(0.1, (double) service.timeInVain / HOUR, 0.002);
  }
}
