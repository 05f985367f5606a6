package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Java heap, and the only way that there is to get a young collection: filling it. */
final class Heap {
  /** Far below the size from which a collector puts an array among the old objects. */
  private static final int FILLER = 32 << 10;

  private static final long MIN_HEADROOM = 2 << 20;

  /** The charge for a collection that takes no garbage, or a tiny budget would ask for many. */
  private static final long FLAT_PRICE = 16 << 20;

  private final Runtime runtime = Runtime.getRuntime();
  final long max = runtime.maxMemory();

  // None unless the collector stops all threads, briefly for young objects and long for all.
  private final List<GarbageCollectorMXBean> collectors = new ArrayList<>();
  private @Nullable MemoryPoolMXBean eden;

  /** Keeps the compiler from leaving the allocation out. */
  @SuppressWarnings("unused")
  private volatile byte @Nullable [] filler;

  Heap() {
    try {
      for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
        eden = pool.getName().endsWith("Eden Space") ? pool : eden;
      }
      collectors.addAll(ManagementFactory.getGarbageCollectorMXBeans());
      // From Java 20, this one counts the pauses of marking, which find no young blob.
      collectors.removeIf(collector -> collector.getName().equals("G1 Concurrent GC"));
    } catch (LinkageError withoutTheManagementModule) {
      // Then System.gc() has to do.
    }
    roomInEden(); // Loads what that needs, even if the heap is nearly full already.
  }

  /** Whether a young collection is much cheaper than a full one. Not so in ZGC and Shenandoah. */
  boolean isGenerational() {
    return eden != null;
  }

  /** How many collections a generational heap has had. */
  long collections() {
    long count = 0;
    for (int i = 0; i < collectors.size(); i++) {
      count += collectors.get(i).getCollectionCount();
    }
    return count;
  }

  /** About what {@link #collectQuickly} would return now. */
  long price() {
    // In a nearly full heap nothing will be allocated, and asking would need the heap.
    return isNearlyFull() ? 0 : roomInEden();
  }

  private long roomInEden() {
    try {
      MemoryUsage usage = eden == null ? null : eden.getUsage();
      return usage == null ? Math.min(FLAT_PRICE, max) : usage.getCommitted() - usage.getUsed();
    } catch (OutOfMemoryError | IllegalArgumentException fullOrChanging) {
      return 0;
    }
  }

  /** Brings on a collection with at most a short pause, and returns how much garbage that took. */
  long collectQuickly() {
    if (!isGenerational()) {
      System.gc();
      return FLAT_PRICE;
    }
    long before = collections();
    long filled = 0;
    for (; filled < max && collections() == before && !isNearlyFull(); filled += FILLER) {
      filler = new byte[FILLER];
      filler = null;
    }
    return filled;
  }

  /**
   * Whether filling could run the heap out. Catching the error would be too late, since a JVM may
   * be set to exit on it.
   */
  private boolean isNearlyFull() {
    return max - runtime.totalMemory() + runtime.freeMemory() < Math.max(max / 32, MIN_HEADROOM);
  }
}
