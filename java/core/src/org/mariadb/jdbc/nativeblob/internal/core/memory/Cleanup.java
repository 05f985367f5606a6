package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Frees one value's handle: when told to, or else once its owner has become unreachable. */
public final class Cleanup extends PhantomReference<Object> {
  // Only the sweeper's thread writes these. There is no static initializer that a full heap could
  // spoil.
  private static volatile long collectedBlobs;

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

  /**
   * Frees the handle of an owner that has become unreachable. Its memory stays in the cache for a
   * while, or a program that never frees would have the system clear and map each page anew.
   */
  void collect() {
    collecting = true;
    try {
      if (roster.remove(this)) {
        long space = table instanceof ValueTable ? measure((ValueTable) table) : 0;
        boolean wasAlive = table.free(handle) && table instanceof ValueTable;
        collectedSpace = collectedSpace() + space;
        collectedBlobs = collectedBlobs() + (wasAlive ? 1 : 0);
        if (wasAlive && origin != null) {
          origin.reportLeak();
        }
      }
    } finally {
      collecting = false;
    }
  }

  private long measure(ValueTable values) {
    try {
      long memory = values.memoryHeld(handle);
      Storage.extendCache(memory);
      return memory + values.diskHeld(handle);
    } catch (SQLException | OutOfMemoryError unusable) {
      return 0; // A value that a panic has spoiled cannot be asked, but must still be freed.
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
