package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Frees one value's handle: when told to, or else once its owner has become unreachable. */
public final class Cleanup extends PhantomReference<Object> {
  // Written under the class's lock. There is no static initializer that a full heap could spoil.
  private static volatile long collectedBlobs;
  private static volatile long collectedMemory;
  private static volatile long collectedSpace;
  private static volatile boolean collecting;

  private final Handles table;
  private final long handle;
  private final @Nullable Origin origin;
  private final Roster roster;

  // Guarded by the roster.
  private @Nullable Cleanup newer;
  private @Nullable Cleanup older;

  Cleanup(
      Object owner,
      ReferenceQueue<Object> queue,
      Roster roster,
      Handles table,
      long handle,
      @Nullable Origin origin) {
    super(owner, queue);
    this.roster = roster;
    this.table = table;
    this.handle = handle;
    this.origin = origin;
  }

  /** How many values the collector has had to free. */
  public static long collectedBlobs() {
    return collectedBlobs;
  }

  /** How much memory those values held. */
  static long collectedMemory() {
    return collectedMemory;
  }

  /** How much memory and disk those values held. */
  static long collectedSpace() {
    return collectedSpace;
  }

  /** Whether an unreachable value is being freed right now. */
  public static boolean isCollecting() {
    return collecting;
  }

  /** Frees the handle. Any number of threads may call this, any number of times. */
  public void free() {
    table.free(handle);
    roster.remove(this);
  }

  /** Frees the handle of an owner that has become unreachable, into {@code cache} if given. */
  void collect(@Nullable Cache cache) {
    if (freeAndCount(this, cache) && origin != null) {
      origin.reportLeak();
    }
  }

  private static synchronized boolean freeAndCount(Cleanup cleanup, @Nullable Cache cache) {
    collecting = true;
    try {
      if (!cleanup.roster.remove(cleanup)) {
        return false;
      }
      countSpace(cleanup.table, cleanup.handle, cache);
      boolean wasAlive = cleanup.table.free(cleanup.handle);
      collectedBlobs = collectedBlobs() + (wasAlive ? 1 : 0);
      return wasAlive;
    } finally {
      collecting = false;
    }
  }

  private static void countSpace(Handles table, long handle, @Nullable Cache cache) {
    try {
      long memory = table.memoryHeld(handle);
      collectedSpace = collectedSpace() + memory + table.diskHeld(handle);
      collectedMemory = collectedMemory() + memory;
      if (cache != null) {
        cache.extend(memory);
      }
    } catch (SQLException | OutOfMemoryError unusable) {
      // A value that a panic has spoiled cannot be asked, but must still be freed.
    }
  }

  /** Keeps cleanups reachable until they have run, as a reference must be to get enqueued. */
  static final class Roster {
    private @Nullable Cleanup newest;

    synchronized void add(Cleanup cleanup) {
      cleanup.older = newest;
      if (newest != null) {
        newest.newer = cleanup;
      }
      newest = cleanup;
    }

    synchronized boolean isEmpty() {
      return newest == null;
    }

    /** Returns whether the cleanup was still listed. */
    @SuppressWarnings("ReferenceEquality")
    synchronized boolean remove(Cleanup cleanup) {
      Cleanup newer = cleanup.newer;
      Cleanup older = cleanup.older;
      if (newer != null) {
        newer.older = older;
      } else if (newest == cleanup) {
        newest = older;
      } else {
        return false;
      }
      if (older != null) {
        older.newer = newer;
      }
      cleanup.newer = null;
      cleanup.older = null;
      return true;
    }
  }
}
