package org.mariadb.jdbc.nativeblob.internal.core.memory;

/**
 * Decides when to collect before a write is refused: always, until that has often been in vain.
 *
 * <p>Not thread-safe.
 */
final class RefusalPacing {
  private static final long MIN_TRIFLE = 4 << 10;
  private static final long MAX_TRIFLE = 512 << 10;

  /** A caller who is refused often drops blobs and tries again, so the first few are not paced. */
  private static final int UNPACED_REFUSALS = 3;

  private static final int MAX_DOUBLINGS = 20;
  private static final long MIN_PAUSE_NANOS = 500_000_000;

  /** So little is no gain: each refused write may leave a nearly empty blob behind. */
  private final long trifle;

  private int fruitlessInARow;
  private long refusalsToSkip;
  private long skipUntilNanos;

  RefusalPacing(long budget) {
    trifle = Math.max(Math.min(budget / 16, MAX_TRIFLE), MIN_TRIFLE);
  }

  /** Skips twice as many refusals after each fruitless collection, but never for long. */
  boolean isDue(long nowNanos) {
    return refusalsToSkip-- <= 0 || nowNanos - skipUntilNanos >= 0;
  }

  void collected(long freedSpace, long startNanos, long endNanos) {
    fruitlessInARow = freedSpace > trifle ? 0 : Math.min(fruitlessInARow + 1, MAX_DOUBLINGS);
    refusalsToSkip = fruitlessInARow > UNPACED_REFUSALS ? 1L << fruitlessInARow : 0;
    skipUntilNanos = endNanos + Math.max(MIN_PAUSE_NANOS, 10 * (endNanos - startNanos));
  }
}
