package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup.Roster;

/**
 * Frees the values that the collector has found unreachable.
 *
 * <p>Registering each with a {@link Cleaner} would take one lock for all threads, and a native call
 * to cancel. So the Cleaner only lends its thread, from the first collection after a value is made
 * until none is left. Then nothing refers to this class, and its loader can be collected.
 *
 * <p>The memory that a collection frees stays in the cache for a few seconds. A program that never
 * frees would otherwise have the system take back, clear and map anew every page that it uses.
 */
public final class Sweeper implements Runnable {
  /** A power of two. */
  private static final int ROSTERS = 16;

  private static final long IDLE_CHECK_MILLIS = 500;

  private final Cleaner cleaner = Cleaner.create();
  private final ReferenceQueue<Object> unreachable = new ReferenceQueue<>();
  private final Roster[] rosters = new Roster[ROSTERS];
  private final boolean tracesLeaks;
  private final Cache cache;

  /** Whether {@link #run} is running, or will after the next collection. */
  private volatile boolean scheduled;

  /** Only then is there a thread to take back an extension of the cache. */
  private volatile boolean running;

  public Sweeper(boolean tracesLeaks, Cache cache) {
    this.cache = cache;
    this.tracesLeaks = tracesLeaks;
    for (int i = 0; i < ROSTERS; i++) {
      rosters[i] = new Roster();
    }
  }

  /** Takes charge of the handle, even if the heap is too full to remember it. */
  public Cleanup register(Object owner, Handles table, long handle) {
    Roster roster = rosters[(int) Thread.currentThread().getId() & (ROSTERS - 1)];
    try {
      Origin origin = tracesLeaks ? Origin.here() : null;
      Cleanup cleanup = new Cleanup(owner, unreachable, roster, table, handle, origin);
      roster.add(cleanup);
      if (!scheduled) {
        schedule();
      }
      return cleanup;
    } catch (RuntimeException | Error e) {
      table.free(handle);
      throw e;
    }
  }

  /** Frees on this thread what is waiting, so that a shortage does not depend on another. */
  void sweep() {
    for (Reference<?> next = unreachable.poll(); next != null; next = unreachable.poll()) {
      collect(next);
    }
  }

  /** The Cleaner's action. */
  @Override
  public void run() {
    running = true;
    boolean idle = false;
    while (!idle) {
      try {
        Reference<?> next = unreachable.remove(IDLE_CHECK_MILLIS);
        if (next != null) {
          collect(next);
        }
        idle = !cache.expire() && next == null && retireIfIdle();
      } catch (InterruptedException | OutOfMemoryError passing) {
        // The values that are left still need this thread.
      }
    }
  }

  private void collect(Reference<?> cleanup) {
    try {
      ((Cleanup) cleanup).collect(running ? cache : null);
    } catch (RuntimeException | LinkageError fromTheLogger) {
      // The value is freed. That its leak could not be reported must not fail another's write.
    }
  }

  private synchronized void schedule() {
    if (!scheduled) {
      cleaner.register(new Object(), this);
      scheduled = true;
    }
  }

  /** Lowers the flag first: a thread that registers meanwhile is either seen here, or sees it. */
  private synchronized boolean retireIfIdle() {
    scheduled = false;
    boolean idle = true;
    for (Roster roster : rosters) {
      idle &= roster.isEmpty();
    }
    // Another thread may be freeing the last value, or have just extended the cache for it.
    idle = idle && !Cleanup.isCollecting() && !cache.expire();
    scheduled = !idle;
    running = !idle;
    return idle;
  }
}
