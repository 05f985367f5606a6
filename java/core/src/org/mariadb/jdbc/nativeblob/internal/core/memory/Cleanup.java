package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/** Frees one value's handle: when told to, or else once its owner has become unreachable. */
public final class Cleanup extends PhantomReference<Object> {
  // There is no static initializer that a full heap could spoil.
  private static volatile long collectedBlobs;
  private static volatile long collectedSpace;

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

  /** Frees the handle. Any number of threads may call this, any number of times. */
  public void free() {
    table.free(handle);
    roster.remove(this);
  }

  /** Frees the handle of an owner that has become unreachable. */
  void collect() {
    // Under this lock, a value counts either as alive or as collected.
    synchronized (Cleanup.class) {
      long space = roster.remove(this) ? table.collect(handle) : -1;
      if (space >= 0) {
        collectedSpace += space;
        collectedBlobs++;
        if (origin != null) {
          origin.reportLeak();
        }
      }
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
