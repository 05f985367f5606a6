package org.mariadb.jdbc;

import java.lang.ref.Cleaner;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** Frees one blob's handle: when told to, or else once the blob has become unreachable. */
@NullMarked
final class NativeBlobCleanup implements Runnable {
  static final Cleaner CLEANER = Cleaner.create();

  private static final AtomicLong collectedBlobs = new AtomicLong();
  private static final AtomicLong collectedMemory = new AtomicLong();
  private static final AtomicLong collectedDisk = new AtomicLong();
  private static volatile boolean collecting;

  private final long handle;
  private final @Nullable NativeBlobOrigin origin;
  private final Cleaner.Cleanable registration;
  private boolean freed;

  private NativeBlobCleanup(NativeBlob blob, long handle) {
    this.handle = handle;
    this.origin = NativeBlobRuntime.tracesLeaks() ? NativeBlobOrigin.here() : null;
    this.registration = CLEANER.register(blob, this);
  }

  /** Takes charge of the handle, even if the heap is too full to remember it. */
  static NativeBlobCleanup register(NativeBlob blob, long handle) {
    try {
      return new NativeBlobCleanup(blob, handle);
    } catch (RuntimeException | Error e) {
      NativeBlob.nativeFree(handle);
      throw e;
    }
  }

  /** How many blobs the collector has had to free. */
  static long collectedBlobs() {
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
  static boolean isCollecting() {
    return collecting;
  }

  void free() {
    // Not left to clean(), which returns at once while another thread is still freeing.
    NativeBlob.nativeFree(handle);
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
      if (NativeBlob.nativeFree(handle)) {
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
      collectedMemory.addAndGet(NativeBlob.nativeMemoryHeld(handle));
      collectedDisk.addAndGet(NativeBlob.nativeDiskHeld(handle));
    } catch (SQLException unusable) {
      // A blob that a panic has spoiled cannot be asked, but must still be freed.
    }
  }
}
