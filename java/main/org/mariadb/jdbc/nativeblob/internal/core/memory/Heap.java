package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The Java heap, and the only way that there is to get a young collection: filling it. */
final class Heap {
  /** Far below the size from which a collector puts an array among the old objects. */
  private static final int FILLER = 32 << 10;

  private static final long MIN_HEADROOM = 2 << 20;

  private final Runtime runtime = Runtime.getRuntime();
  private final long max = runtime.maxMemory();

  /** None unless the collector stops all threads, briefly for young objects and long for all. */
  private final List<GarbageCollectorMXBean> collectors = generationalCollectors();

  /** Keeps the compiler from leaving the allocation out. */
  @SuppressWarnings("unused")
  private volatile byte @Nullable [] filler;

  /** Whether a young collection is much cheaper than {@link System#gc}. */
  boolean isGenerational() {
    return !collectors.isEmpty();
  }

  /** How many collections a generational heap has had. */
  long collections() {
    long count = 0;
    for (int i = 0; i < collectors.size(); i++) {
      count += collectors.get(i).getCollectionCount();
    }
    return count;
  }

  long max() {
    return max;
  }

  /** The bytes in use, garbage included. */
  long used() {
    return runtime.totalMemory() - runtime.freeMemory();
  }

  /**
   * Whether filling could run the heap out. Catching the error would be too late, since a JVM may
   * be set to exit on it.
   */
  boolean isNearlyFull() {
    return max - used() < Math.max(max / 32, MIN_HEADROOM);
  }

  /** Allocates garbage until there is a collection, up to an allowance. Returns how much. */
  long fillUntilCollected(long allowance) {
    long before = collections();
    long filled = 0;
    for (; filled < allowance && collections() == before && !isNearlyFull(); filled += FILLER) {
      filler = new byte[FILLER];
      filler = null;
    }
    return filled;
  }

  /** ZGC and Shenandoah are not among them, since their {@link System#gc} stops no other thread. */
  private static List<GarbageCollectorMXBean> generationalCollectors() {
    Set<String> young = Set.of("Copy", "ParNew", "PS Scavenge", "G1 Young Generation");
    try {
      List<GarbageCollectorMXBean> all =
          new ArrayList<>(ManagementFactory.getGarbageCollectorMXBeans());
      // From Java 20, this one counts the pauses of marking, which find no young blob.
      all.removeIf(collector -> collector.getName().equals("G1 Concurrent GC"));
      for (GarbageCollectorMXBean collector : all) {
        if (young.contains(collector.getName())) {
          return all;
        }
      }
    } catch (LinkageError withoutTheManagementModule) {
      // Then System.gc() has to do.
    }
    return List.of();
  }
}
