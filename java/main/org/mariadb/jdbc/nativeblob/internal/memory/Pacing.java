package org.mariadb.jdbc.nativeblob.internal.memory;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * Decides when a garbage collection is worth its pause. While collections find forgotten blobs,
 * every shortage gets one. When they stop finding any, the data is live, and they become rare.
 *
 * <p>Not thread-safe.
 */
final class Pacing {
  private static final long TRIFLE = 4 << 10;
  private static final long MIN_GAIN = 1 << 20;
  private static final long MIN_GROWTH = 64 << 20;

  /** A caller who is refused often drops blobs and tries again, so the first few are not paced. */
  private static final int UNPACED_REFUSALS = 3;

  private static final int MAX_DOUBLINGS = 20;
  private static final long MIN_PAUSE_NANOS = MILLISECONDS.toNanos(500);

  private long spillFreelyBelow;

  private int fruitlessInARow;
  private long refusalsToSkip;
  private long skipUntilNanos;

  /** Spilling is cheap, so it goes on until blobs hold clearly more than when last found live. */
  boolean isDueBeforeSpilling(long heldBytes, long budget) {
    spillFreelyBelow = Math.min(spillFreelyBelow, grown(heldBytes, budget));
    return heldBytes >= spillFreelyBelow;
  }

  void collectedBeforeSpilling(long freedMemory, long heldBytes, long budget) {
    spillFreelyBelow = freedMemory >= fairGain(budget) ? 0 : grown(heldBytes, budget);
  }

  /** The memory that a collection must free for the next to be preferred to spilling. */
  static long fairGain(long budget) {
    return Math.max(budget / 8, MIN_GAIN);
  }

  /** Skips twice as many refusals after each fruitless collection, but never for long. */
  boolean isDueBeforeRefusing(long nowNanos) {
    return refusalsToSkip-- <= 0 || nowNanos - skipUntilNanos >= 0;
  }

  /** A trifle is no gain: each refused write may leave a nearly empty blob behind. */
  void collectedBeforeRefusing(long freedSpace, long budget, long startNanos, long endNanos) {
    boolean worthIt = freedSpace > Math.max(Math.min(budget / 16, MIN_GAIN / 2), TRIFLE);
    fruitlessInARow = worthIt ? 0 : Math.min(fruitlessInARow + 1, MAX_DOUBLINGS);
    refusalsToSkip = fruitlessInARow > UNPACED_REFUSALS ? 1L << fruitlessInARow : 0;
    skipUntilNanos = endNanos + Math.max(MIN_PAUSE_NANOS, 10 * (endNanos - startNanos));
  }

  private static long grown(long heldBytes, long budget) {
    long growth = Math.max(Math.max(budget, MIN_GROWTH), heldBytes / 2);
    return heldBytes + Math.min(growth, Long.MAX_VALUE - heldBytes);
  }
}
