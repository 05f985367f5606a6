package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.locks.LockSupport;

/** What the next garbage collection frees, counted from when this object is made. */
final class Harvest {
  /** All has come in when nothing has for this long. */
  private static final long QUIET_NANOS = 1_000_000;

  /**
   * Too little gets longer, in case the JVM's reference thread has only been waiting for a CPU. All
   * waits share this, since each later collection of a busy program brings a few blobs more.
   */
  private static final long PATIENT_NANOS = 50_000_000;

  private static final long MAX_WAIT_NANOS = 5_000_000_000L;
  private static final long POLL_NANOS = 100_000;

  private final Heap heap;
  private final long collectionsBefore;
  private final long memoryBefore = Cleanup.collectedMemory();
  private final long spaceBefore = Cleanup.collectedSpace();

  /** Dies with the forgotten blobs, and is enqueued by the same thread. */
  private final Reference<Object> canary;

  private final ReferenceQueue<Object> canaryQueue = new ReferenceQueue<>();

  Harvest(Heap heap) {
    this.heap = heap;
    this.canary = new WeakReference<>(new Object(), canaryQueue);
    this.collectionsBefore = heap.collections();
  }

  /** Whether there has been a collection. The canary outlives one that has to promote it. */
  boolean isRipe() {
    return heap.collections() != collectionsBefore || canary.get() == null;
  }

  long memory() {
    return Cleanup.collectedMemory() - memoryBefore;
  }

  /** Memory and disk. */
  long space() {
    return Cleanup.collectedSpace() - spaceBefore;
  }

  /**
   * Frees what the collection has found, if there has been one. References are enqueued in no
   * order, so the canary shows that this has begun but not that it is done. Call it once.
   */
  void gather(Sweeper sweeper, long enoughSpace) {
    if (!isRipe()) {
      return;
    }
    boolean interrupted = false;
    boolean begun = canary.get() != null;
    long start = System.nanoTime();
    long lastActive = start;
    long now = start;
    long waited = 0;
    while ((space() < enoughSpace || now - lastActive < QUIET_NANOS)
        && waited < PATIENT_NANOS
        && now - start < MAX_WAIT_NANOS) {
      long blobs = Cleanup.collectedBlobs();
      LockSupport.parkNanos(POLL_NANOS);
      long parked = System.nanoTime() - now;
      interrupted |= Thread.interrupted();
      boolean awaited = !begun;
      begun = begun || canaryQueue.poll() != null;
      sweeper.sweep();
      now = System.nanoTime();
      boolean underWay = awaited || Cleanup.isCollecting();
      waited += underWay ? 0 : parked;
      if (underWay || Cleanup.collectedBlobs() != blobs) {
        lastActive = now;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
