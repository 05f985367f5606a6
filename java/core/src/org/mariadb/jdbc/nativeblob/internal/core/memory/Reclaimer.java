package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.util.concurrent.locks.LockSupport;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Settings;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Policy.Collection;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Policy.Need;

/**
 * Carries out the {@link Policy}: writes ask for a collection and wait, and the {@link Sweeper}'s
 * thread makes it.
 *
 * <p>The heap may be full when this runs, so it links no lambda and joins no strings, and {@link
 * Preloaded} has initialised its classes.
 */
final class Reclaimer {
  /** How long after a collection has begun writes go on waiting for it, if they could spill. */
  private static final long PATIENCE = Policy.SECOND / 4;

  private static final long POLL_NANOS = 200_000;

  private final Heap heap = new Heap();

  private final Sweeper sweeper;
  private final boolean collectsBeforeSpilling;

  // Guarded by this, which nobody holds while waiting.
  private final Policy policy;
  private Collection wanted = Collection.NONE;
  private long wantedAt;

  /** How many collections it has made. */
  volatile long rounds;

  Reclaimer(Settings settings, Sweeper sweeper) {
    this.sweeper = sweeper;
    collectsBeforeSpilling = settings.collect;
    policy = new Policy(settings.maxMemory, heap.max, heap.isGenerational(), System.nanoTime());
    Preloaded.initialize();
    // A rehearsal, which links the native methods.
    choose(Need.NONE);
  }

  /** Returns whether another try may find more room. An interrupt is left for the caller. */
  boolean reclaim(Need need) {
    long blobs = Cleanup.collectedBlobs();
    long round;
    long deadline;
    boolean mustWait;
    boolean isOurs;
    synchronized (this) {
      isOurs = wanted == Collection.NONE;
      if (choose(need) == Collection.NONE) {
        return false;
      }
      round = rounds;
      deadline = wantedAt + PATIENCE;
      mustWait = need == Need.REFUSAL || policy.isOutgrown();
    }
    if (!sweeper.wake()) {
      return false;
    }
    boolean interrupted = false;
    while (rounds == round && (mustWait || System.nanoTime() - deadline < 0)) {
      LockSupport.parkNanos(POLL_NANOS);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    // Another thread's collection may have begun before the caller let go of its blobs.
    return !isOurs || Cleanup.collectedBlobs() != blobs;
  }

  /** Makes the collection that a write has asked for, or that is due. For the sweeper's thread. */
  void collectIfDue() {
    Collection kind = choose(Need.NONE);
    if (kind == Collection.NONE) {
      return;
    }
    long before = Cleanup.collectedSpace();
    long start = System.nanoTime();
    long garbage = 0;
    try {
      if (kind != Collection.FULL) {
        garbage = heap.collectQuickly();
        sweeper.gather(before + (kind == Collection.BOTH ? 1 : policy.enough));
      }
      boolean fellShort =
          kind == Collection.BOTH && Cleanup.collectedSpace() - before < policy.enough;
      if (kind == Collection.FULL || (fellShort && heap.isGenerational())) {
        System.gc();
        sweeper.gather(before + policy.enough);
      }
    } finally {
      end(kind, start, garbage, Cleanup.collectedSpace() - before);
    }
  }

  synchronized boolean isWanted() {
    return wanted != Collection.NONE;
  }

  private synchronized Collection choose(Need need) {
    if (wanted == Collection.NONE && (collectsBeforeSpilling || need == Need.REFUSAL)) {
      wantedAt = System.nanoTime();
      policy.observe(wantedAt, Storage.held(), Cleanup.collectedSpace());
      wanted = policy.next(need, wantedAt, need == Need.SPILL ? heap.price() : 0);
    }
    return collectsBeforeSpilling || need != Need.SPILL ? wanted : Collection.NONE;
  }

  private synchronized void end(Collection kind, long start, long garbage, long freed) {
    wanted = Collection.NONE;
    long ended = rounds;
    rounds = ended + 1;
    long now = System.nanoTime();
    policy.observe(now, Storage.held(), Cleanup.collectedSpace());
    policy.ended(kind, start, now, garbage, freed);
  }
}
