package org.mariadb.jdbc.nativeblob.internal.memory;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Frees unreachable blobs when room runs out.
 *
 * <p>A forgotten blob takes a few bytes of heap however large it is, so the collector sees no
 * reason to run. This asks it to, as often as {@link Pacing} allows, and waits for the Cleaner.
 */
public final class Reclaimer {
  /** The Cleaner counts as done when it has freed nothing for this long. */
  private static final long QUIET_NANOS = MILLISECONDS.toNanos(1);

  /** Until it has freed enough it gets longer, in case it has only been waiting for a CPU. */
  private static final long PATIENT_NANOS = MILLISECONDS.toNanos(50);

  private static final long POLL_NANOS = 100_000;
  private static final long MAX_WAIT_NANOS = SECONDS.toNanos(5);

  private final Pacing pacing = new Pacing();
  private final long budget;
  private final LongSupplier heldBytes;

  /** {@code heldBytes} tells what all blobs hold, in memory and on disk. */
  public Reclaimer(long budget, LongSupplier heldBytes) {
    this.budget = budget;
    this.heldBytes = heldBytes;
  }

  /**
   * The caller holds no blob's lock meanwhile.
   *
   * @param lastResort whether the alternative is an error rather than the disk
   * @return whether any blob has been freed since the call began
   */
  public boolean reclaim(boolean lastResort) {
    long blobsBefore = Cleanup.collectedBlobs();
    synchronized (pacing) {
      // If not, this thread has been queueing behind another's collection, and shares its gain.
      if (Cleanup.collectedBlobs() == blobsBefore) {
        if (lastResort) {
          collectBeforeRefusing();
        } else {
          collectBeforeSpilling();
        }
      }
    }
    return Cleanup.collectedBlobs() != blobsBefore;
  }

  private void collectBeforeSpilling() {
    if (pacing.isDueBeforeSpilling(heldBytes.getAsLong(), budget)) {
      long freed = collect(Cleanup::collectedMemory, Pacing.fairGain(budget));
      pacing.collectedBeforeSpilling(freed, heldBytes.getAsLong(), budget);
    }
  }

  private void collectBeforeRefusing() {
    long start = System.nanoTime();
    if (pacing.isDueBeforeRefusing(start)) {
      long freed = collect(Cleanup::collectedSpace, 1);
      pacing.collectedBeforeRefusing(freed, budget, start, System.nanoTime());
    }
  }

  /** Returns by how many bytes the count of {@code collected} ones has risen. */
  private static long collect(LongSupplier collected, long enough) {
    long before = collected.getAsLong();
    AtomicBoolean canaryCleaned = new AtomicBoolean();
    Reference<Object> canary = dropCanary(canaryCleaned);
    System.gc();
    // The canary lives on if the JVM ignores the request, as under -XX:+DisableExplicitGC.
    if (canary.get() == null) {
      awaitCleaner(canaryCleaned, () -> collected.getAsLong() - before >= enough);
    }
    return collected.getAsLong() - before;
  }

  /** Makes an object that dies with the forgotten blobs and takes the same way to the Cleaner. */
  private static Reference<Object> dropCanary(AtomicBoolean cleaned) {
    Object canary = new Object();
    Cleanup.CLEANER.register(canary, () -> cleaned.set(true));
    return new WeakReference<>(canary);
  }

  /** The Cleaner keeps no order, so the canary shows that it has begun but not that it is done. */
  private static void awaitCleaner(AtomicBoolean begun, BooleanSupplier freedEnough) {
    boolean interrupted = false;
    long start = System.nanoTime();
    long lastActive = start;
    long blobs = Cleanup.collectedBlobs();
    long now = start;
    while (now - lastActive < (freedEnough.getAsBoolean() ? QUIET_NANOS : PATIENT_NANOS)
        && now - start < MAX_WAIT_NANOS) {
      interrupted |= Thread.interrupted();
      LockSupport.parkNanos(POLL_NANOS);
      now = System.nanoTime();
      long seen = blobs;
      blobs = Cleanup.collectedBlobs();
      if (!begun.get() || blobs != seen || Cleanup.isCollecting()) {
        lastActive = now;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
