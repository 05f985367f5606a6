package org.mariadb.jdbc.nativeblob.internal.core.memory;

/**
 * Decides when a cheap collection is better than spilling. While collections find forgotten blobs,
 * every shortage works towards one. When they stop finding any, the data is live, and they become
 * rare.
 *
 * <p>Not thread-safe.
 */
final class Pacing {
  /** Allocating this many bytes of garbage takes about as long as spilling one. */
  static final int FILLER_PER_BYTE = 8;

  /** Keeps one write's wait short. A larger young generation is filled by several. */
  static final long FILLER_PER_WRITE = 256 << 20;

  private static final long MIN_GAIN = 1 << 20;
  private static final long MIN_GROWTH = 64 << 20;

  private final long budget;
  private final long maxHeap;

  private boolean paying = true;
  private long held;
  private long collected;

  /** What the last collection left, or less if blobs have been freed since. */
  private long left;

  private long collectedByThen;
  private long fillerCredit;

  Pacing(long budget, long maxHeap) {
    this.budget = budget;
    this.maxHeap = maxHeap;
  }

  /** The memory that a collection must free for the next to be preferred to spilling. */
  static long fairGain(long budget) {
    return Math.max(budget / 8, MIN_GAIN);
  }

  /** In how many steps blobs have outgrown the budget and an earlier size: each a clear growth. */
  static long stepsOfGrowth(long earlier, long now, long budget) {
    long step = Math.max(Math.max(budget, MIN_GROWTH), earlier / 2);
    return (now - Math.max(earlier, budget)) / step;
  }

  /** Takes note of what blobs hold now, and of all that collections have ever freed. */
  void observe(long heldNow, long collectedNow) {
    long written = Math.max(heldNow - held + collectedNow - collected, 0);
    fillerCredit = Math.min(fillerCredit + FILLER_PER_BYTE * written, maxHeap);
    held = heldNow;
    collected = collectedNow;
    left = Math.min(left, held);
  }

  /** What the JVM's own collections free counts as growth, since it has been spilled. */
  boolean isDue() {
    return paying || stepsOfGrowth(left, held + collected - collectedByThen, budget) > 0;
  }

  /** Whether so much is on disk that writes should wait for the next collection. */
  boolean isOverdue() {
    return stepsOfGrowth(left, held, budget) > 0;
  }

  /** How much garbage this write may allocate to bring on a young collection. */
  long fillerAllowance() {
    return isOverdue() ? fillerCredit : Math.min(fillerCredit, FILLER_PER_WRITE);
  }

  void filled(long bytes) {
    fillerCredit -= bytes;
  }

  /** Follows an observation. Returns whether the collection was worth it. */
  boolean collected(long freedMemory) {
    paying = freedMemory >= fairGain(budget);
    left = held;
    collectedByThen = collected;
    return paying;
  }
}
