package org.mariadb.jdbc.nativeblob.internal.memory;

import java.lang.ref.Cleaner;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Frees one blob's handle: when told to, or else once the blob has become unreachable. */
public final class Cleanup implements Runnable {
  public static final Cleaner CLEANER = Cleaner.create();

  private static final AtomicLong collectedBlobs = new AtomicLong();
  private static final AtomicLong collectedMemory = new AtomicLong();
  private static final AtomicLong collectedDisk = new AtomicLong();
  private static volatile boolean collecting;

  private final Handles table;
  private final long handle;
  private final @Nullable Origin origin;
  private final Cleaner.Cleanable registration;
  private boolean freed;

  private Cleanup(Object owner, Handles table, long handle, boolean traced) {
    this.table = table;
    this.handle = handle;
    this.origin = traced ? Origin.here() : null;
    this.registration = CLEANER.register(owner, this);
  }

  /** Takes charge of the handle, even if the heap is too full to remember it. */
  public static Cleanup register(Object owner, Handles table, long handle, boolean traced) {
    try {
      return new Cleanup(owner, table, handle, traced);
    } catch (RuntimeException | Error e) {
      table.free(handle);
      throw e;
    }
  }

  /** How many blobs the collector has had to free. */
  public static long collectedBlobs() {
    return collectedBlobs.get();
  }

  /** How much memory those blobs held. */
  static long collectedMemory() {
    return collectedMemory.get();
  }

  /** How much memory and disk those blobs held. */
  static long collectedSpace() {
    return collectedMemory.get() + collectedDisk.get();
  }

  /** Whether an unreachable blob is being freed right now. */
  public static boolean isCollecting() {
    return collecting;
  }

  public void free() {
    // Not left to clean(), which returns at once while another thread is still freeing.
    table.free(handle);
    freed = true;
    registration.clean();
  }

  @Override
  public void run() {
    if (freed) {
      return;
    }
    collecting = true;
    try {
      countSpace();
      if (table.free(handle)) {
        collectedBlobs.incrementAndGet();
        if (origin != null) {
          origin.reportLeak();
        }
      }
    } finally {
      collecting = false;
    }
  }

  private void countSpace() {
    try {
      collectedMemory.addAndGet(table.memoryHeld(handle));
      collectedDisk.addAndGet(table.diskHeld(handle));
    } catch (SQLException unusable) {
      // A blob that a panic has spoiled cannot be asked, but must still be freed.
    }
  }
}
