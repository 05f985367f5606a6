package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Settings;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup.Roster;

/**
 * The library's one thread. It frees what the collector has found unreachable, makes the {@link
 * Reclaimer}'s collections, and gives freed space back to the system.
 *
 * <p>It runs only while a handle is alive. Then nothing refers to this class, and its loader can be
 * collected. A {@link java.lang.ref.Cleaner} would take one lock for all threads.
 */
public final class Sweeper implements Runnable {
  /** A power of two. */
  private static final int ROSTERS = 16;

  private static final long TICK_MILLIS = 500;

  /** For how many idle milliseconds a collection's references may go on arriving. */
  private static final int PATIENCE = 50;

  private static volatile @Nullable Sweeper instance;

  private final ReferenceQueue<Object> unreachable = new ReferenceQueue<>();
  private final Roster[] rosters = new Roster[ROSTERS];
  private final boolean tracesLeaks;

  final Reclaimer reclaimer;
  private volatile boolean isRunning;

  private Sweeper(Settings settings) {
    tracesLeaks = settings.traceLeaks;
    Arrays.setAll(rosters, unused -> new Roster());
    reclaimer = new Reclaimer(settings, this);
    // Linking needs heap, which may be full by the first real call.
    new ValueTable().collect(0);
    new ValueTable().free(0);
  }

  public static void install(Settings settings) {
    instance = new Sweeper(settings);
  }

  /** The native side must be running. */
  public static Sweeper get() {
    return Objects.requireNonNull(instance);
  }

  /** Takes charge of the handle, even if the heap is too full to remember it. */
  public Cleanup register(Object owner, Handles table, long handle) {
    Roster roster = rosters[(int) Thread.currentThread().getId() & (ROSTERS - 1)];
    try {
      Origin origin = tracesLeaks && table instanceof ValueTable ? Origin.here() : null;
      Cleanup cleanup = new Cleanup(owner, unreachable, roster, table, handle, origin);
      roster.add(cleanup);
      if (!isRunning) {
        start();
      }
      return cleanup;
    } catch (RuntimeException | Error e) {
      table.free(handle);
      throw e;
    }
  }

  @Override
  public void run() {
    long lastTick = System.nanoTime();
    while (true) {
      try {
        Reference<?> next = reclaimer.isWanted() ? null : unreachable.remove(TICK_MILLIS);
        if (next instanceof Cleanup) {
          ((Cleanup) next).collect();
        }
        boolean ticks = System.nanoTime() - lastTick >= TICK_MILLIS * 1_000_000;
        if (ticks || !(next instanceof Cleanup)) {
          reclaimer.collectIfDue();
        }
        if (ticks) {
          lastTick = System.nanoTime();
          if (!Storage.tidy() && retireIfIdle()) {
            return;
          }
        }
      } catch (InterruptedException | RuntimeException | Error passing) {
        // The values that are left, and the writes that wait, still need this thread.
      }
    }
  }

  /** Has the thread look for work. Returns false if the heap or the system does not allow that. */
  boolean wake() {
    try {
      return start() && new WeakReference<>(null, unreachable).enqueue();
    } catch (OutOfMemoryError heapIsFull) {
      return false;
    }
  }

  /**
   * Frees what a collection has found. Java does not say when that has all arrived, so this waits
   * longer if the space that has ever been collected is still short of {@code goal}.
   */
  void gather(long goal) {
    try {
      for (int waits = 0; waits < PATIENCE; ) {
        Reference<?> next = unreachable.poll();
        if (next == null) {
          waits++;
          next = unreachable.remove(1);
          if (next == null && Cleanup.collectedSpace() >= goal) {
            return;
          }
        }
        if (next instanceof Cleanup) {
          ((Cleanup) next).collect();
        }
      }
    } catch (InterruptedException e) {
      // The main loop frees the rest.
    }
  }

  private synchronized boolean start() {
    try {
      if (!isRunning) {
        Threads.start("NativeBlob sweeper", this);
        isRunning = true;
      }
    } catch (OutOfMemoryError noThread) {
      // The next value tries again.
    }
    return isRunning;
  }

  /** Lowers the flag first: a thread that registers meanwhile is either seen here, or sees it. */
  private synchronized boolean retireIfIdle() {
    isRunning = false;
    boolean idle = !reclaimer.isWanted();
    for (Roster roster : rosters) {
      idle &= roster.isEmpty();
    }
    isRunning = !idle;
    return idle;
  }
}
