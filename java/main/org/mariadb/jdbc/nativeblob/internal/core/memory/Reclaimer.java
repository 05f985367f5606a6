package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Frees unreachable blobs when room runs out.
 *
 * <p>A forgotten blob takes a few bytes of heap however large it is, so the collector sees no
 * reason to run. This gives it one. Most such blobs are young, so a young collection comes first,
 * as often as {@link Pacing} allows. A full one is the last resort.
 *
 * <p>The heap may be full when this runs, so it links no lambda and joins no strings, and {@link
 * Preloaded} has initialised its classes.
 */
public final class Reclaimer {
  /** How long a write that could spill waits for another thread's collection. */
  private static final long PATIENCE_MILLIS = 100;

  private final long fairGain;
  private final LongSupplier heldBytes;
  private final Sweeper sweeper;
  private final Heap heap = new Heap();

  /** Guarded by this. The thread that has set it may use the fields below. */
  private @Nullable Thread collector;

  private final Pacing pacing;
  private final FullPacing fullPacing;
  private final RefusalPacing refusalPacing;

  /** The young collection that earlier writes have worked towards, if any. */
  private @Nullable Harvest awaited;

  private volatile boolean overdue;

  /** {@code heldBytes} tells what all blobs hold, in memory and on disk. */
  public Reclaimer(long budget, LongSupplier heldBytes, Sweeper sweeper) {
    this.fairGain = Pacing.fairGain(budget);
    this.heldBytes = heldBytes;
    this.sweeper = sweeper;
    this.pacing = new Pacing(budget, heap.max());
    this.fullPacing = new FullPacing(budget, heap.max(), System.nanoTime());
    this.refusalPacing = new RefusalPacing(budget);
    Preloaded.initialize();
    // A rehearsal, which links the native methods.
    pacing.observe(heldBytes.getAsLong(), 0);
    heap.isNearlyFull();
    new Harvest(heap).isRipe();
  }

  /**
   * The caller holds no blob's lock meanwhile.
   *
   * @param lastResort whether the alternative is an error rather than the disk
   * @return whether any blob has been freed since the call began
   */
  public boolean reclaim(boolean lastResort) {
    long blobsBefore = Cleanup.collectedBlobs();
    long memoryBefore = Cleanup.collectedMemory();
    if (takeTurn(lastResort)) {
      try {
        // A thread that has queued behind another's collection shares its gain.
        if (lastResort && Cleanup.collectedBlobs() == blobsBefore) {
          collectBeforeRefusing();
        } else if (!lastResort && Cleanup.collectedMemory() - memoryBefore < fairGain) {
          collectBeforeSpilling();
        }
      } catch (OutOfMemoryError heapIsFull) {
        // The write itself needs no heap, and the JVM has just collected all that it can.
        sweeper.sweep();
      } finally {
        endTurn();
      }
    }
    return Cleanup.collectedBlobs() != blobsBefore;
  }

  private void collectBeforeSpilling() {
    pacing.observe(heldBytes.getAsLong(), Cleanup.collectedSpace());
    overdue = pacing.isOverdue();
    if (!heap.isGenerational()) {
      if (pacing.isDue()) {
        judge(requestCollection(fairGain));
      }
    } else if (collectYoung()
        && fullPacing.isDue(heldBytes.getAsLong(), heap.used(), System.nanoTime())) {
      collectFully(fairGain);
    }
  }

  /** Takes a step towards a young collection. Returns whether one has done what it can. */
  private boolean collectYoung() {
    // The program's own allocation may have finished what earlier writes began.
    boolean done = false;
    if (awaited != null && awaited.isRipe()) {
      concludeYoung(awaited);
      done = true;
    }
    if (pacing.isDue()) {
      Harvest harvest = awaited != null ? awaited : new Harvest(heap);
      awaited = harvest;
      pacing.filled(heap.fillUntilCollected(pacing.fillerAllowance()));
      if (harvest.isRipe() || heap.isNearlyFull()) {
        concludeYoung(harvest);
        done = true;
      }
    }
    return done;
  }

  private void concludeYoung(Harvest harvest) {
    awaited = null;
    harvest.gather(sweeper, fairGain);
    fullPacing.youngCollected(judge(harvest));
  }

  private void collectBeforeRefusing() {
    long start = System.nanoTime();
    if (refusalPacing.isDue(start)) {
      long before = Cleanup.collectedSpace();
      if (!heap.isGenerational()) {
        requestCollection(1);
      } else {
        // Filling more than this would take longer than a full collection.
        long freed = fill(Pacing.FILLER_PER_BYTE * heap.used());
        if (freed < fairGain && !collectFully(1)) {
          fill(heap.max());
        }
      }
      refusalPacing.collected(Cleanup.collectedSpace() - before, start, System.nanoTime());
    }
  }

  /** Tries for a young collection, and returns the space that it has freed. */
  private long fill(long allowance) {
    Harvest harvest = new Harvest(heap);
    heap.fillUntilCollected(allowance);
    harvest.gather(sweeper, 1);
    return harvest.space();
  }

  /** Returns whether the JVM has complied, which under -XX:+DisableExplicitGC it does not. */
  private boolean collectFully(long enoughSpace) {
    Harvest harvest = new Harvest(heap);
    long start = System.nanoTime();
    System.gc();
    long end = System.nanoTime();
    harvest.gather(sweeper, enoughSpace);
    awaited = null;
    fullPacing.collected(judge(harvest), heldBytes.getAsLong(), start, end);
    return harvest.isRipe();
  }

  private Harvest requestCollection(long enoughSpace) {
    Harvest harvest = new Harvest(heap);
    System.gc();
    harvest.gather(sweeper, enoughSpace);
    return harvest;
  }

  /** Returns whether the collection was worth it. */
  private boolean judge(Harvest harvest) {
    pacing.observe(heldBytes.getAsLong(), Cleanup.collectedSpace());
    overdue = false;
    return pacing.collected(harvest.memory());
  }

  /** Returns false if the write should rather go on without a collection. */
  private synchronized boolean takeTurn(boolean lastResort) {
    boolean interrupted = false;
    long start = System.nanoTime();
    while (collector != null && collector != Thread.currentThread()) {
      long patienceLeft = PATIENCE_MILLIS - (System.nanoTime() - start) / 1_000_000;
      if (patienceLeft <= 0 && !lastResort && !overdue) {
        break;
      }
      try {
        wait(patienceLeft > 0 ? patienceLeft : PATIENCE_MILLIS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (collector != null) {
      return false;
    }
    collector = Thread.currentThread();
    return true;
  }

  private synchronized void endTurn() {
    collector = null;
    notifyAll();
  }
}
