package org.mariadb.jdbc.nativeblob.internal.core.memory;

/**
 * Decides when a full collection is worth stopping every thread. Only that finds the blobs that
 * have lived long enough to become old, and were forgotten then.
 *
 * <p>Not thread-safe.
 */
final class FullPacing {
  /** Full collections get one part in this many of the time, unless the disk's bound is reached. */
  static final int TIME_SHARE = 100;

  /** The bound, in {@linkplain Pacing#stepsOfGrowth steps of growth}. */
  private static final int MAX_GROWTH_STEPS = 4;

  private static final long FIRST_PATIENCE = 2;

  private final long budget;
  private final long maxHeap;

  /** At most this much was live at the last full collection, or has been held since. */
  private long live;

  private long fruitlessYoung;
  private long patience = FIRST_PATIENCE;
  private long lastEndNanos;
  private long lastNanos;

  FullPacing(long budget, long maxHeap, long nowNanos) {
    this.budget = budget;
    this.maxHeap = maxHeap;
    this.lastEndNanos = nowNanos;
  }

  void youngCollected(boolean worthIt) {
    fruitlessYoung = worthIt ? 0 : fruitlessYoung + 1;
  }

  /** {@code held} is what a young collection has left. */
  boolean isDue(long held, long heapUsed, long nowNanos) {
    live = Math.min(live, held);
    long steps = Pacing.stepsOfGrowth(live, held, budget);
    // Blobs on the heap would have needed their old generation collected by now, too.
    if (steps >= MAX_GROWTH_STEPS && held - live >= maxHeap) {
      return true;
    }
    // Until one has been timed, a nanosecond for each byte is a fair guess.
    long costNanos = lastNanos > 0 ? lastNanos : heapUsed;
    boolean affordable = (nowNanos - lastEndNanos) / TIME_SHARE >= costNanos;
    return affordable && (steps > 0 || fruitlessYoung >= patience);
  }

  void collected(boolean worthIt, long held, long startNanos, long endNanos) {
    live = held;
    fruitlessYoung = 0;
    patience = worthIt ? FIRST_PATIENCE : Math.min(2 * patience, Integer.MAX_VALUE);
    lastEndNanos = endNanos;
    lastNanos = endNanos - startNanos;
  }
}
