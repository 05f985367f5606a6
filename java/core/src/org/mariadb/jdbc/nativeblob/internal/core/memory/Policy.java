package org.mariadb.jdbc.nativeblob.internal.core.memory;

/**
 * Decides when to ask for a garbage collection, which is the only way to find forgotten blobs.
 *
 * <ol>
 *   <li>A write that finds the budget spent gets a quick collection, if the garbage that this takes
 *       is no more than the blobs would have been on the heap.
 *   <li>Room that stays taken for 20 seconds gets a quick collection, and a full one if an eighth
 *       of the budget is taken even then.
 *   <li>After a collection that frees less than that eighth, the next of its kind waits twice as
 *       long as the last did, up to an hour, unless blobs double meanwhile.
 *   <li>Those and full collections take at most a hundredth of the time, unless blobs have also
 *       grown by the size of the heap.
 *   <li>A write that would be refused gets both kinds at once, for up to a tenth of the time.
 * </ol>
 *
 * <p>It has no clock and no collector of its own, and is not thread-safe.
 */
final class Policy {
  /** Why it is asked. */
  enum Need {
    NONE,
    SPILL,
    REFUSAL
  }

  /** A quick collection is a young one, or one that stops no thread. */
  enum Collection {
    NONE,
    QUICK,
    FULL,
    BOTH
  }

  static final long SECOND = 1_000_000_000;
  private static final long STALE = 20 * SECOND;
  private static final long FIRST_WAIT = 5 * SECOND;
  private static final long LONGEST_WAIT = 3600 * SECOND;
  private static final long MIB = 1 << 20;

  /** What a collection must free to have been worth it. */
  final long enough;

  private final long budget;
  private final long heap;
  private final Schedule quick;
  private final Schedule full;
  private final boolean hasFull;

  private long held;
  private long collected;

  /** How much garbage may be allocated to bring on a young collection. */
  private long credit;

  /** Each collection in vain before a refusal moves this on by ten times its duration. */
  private long refusalsResume;

  Policy(long budget, long heap, boolean hasFull, long now) {
    this.budget = budget;
    this.heap = heap;
    this.hasFull = hasFull;
    enough = Math.max(budget / 8, MIB);
    quick = new Schedule(MIB, now);
    full = new Schedule(enough, now);
    refusalsResume = now - 10 * SECOND;
  }

  /** Takes note of what blobs hold, and of all that collections have ever freed. */
  void observe(long now, long heldNow, long collectedNow) {
    long taken = heldNow - held + collectedNow - collected;
    credit = Math.min(Math.max(credit + taken, 0), heap);
    held = heldNow;
    collected = collectedNow;
    quick.observe(now);
    full.observe(now);
  }

  /** {@code price} is how much garbage a quick collection would take now. */
  Collection next(Need need, long now, long price) {
    if (need == Need.REFUSAL) {
      return now - refusalsResume >= 0 ? Collection.BOTH : Collection.NONE;
    }
    boolean spills = need == Need.SPILL;
    if (quick.isStale(now) || (spills && credit >= price && (quick.allows(now) || isOutgrown()))) {
      return Collection.QUICK;
    }
    boolean isDue = full.isStale(now) || (spills && full.isOutgrownBy(quick.least));
    return hasFull && isDue ? Collection.FULL : Collection.NONE;
  }

  /** Whether writes should wait for a collection to end, since the disk would fill meanwhile. */
  boolean isOutgrown() {
    return quick.isOutgrownBy(held);
  }

  /** Follows an observation. The collection has cost {@code garbage}, and freed {@code freed}. */
  void ended(Collection kind, long start, long end, long garbage, long freed) {
    credit = Math.max(credit - garbage, 0);
    quick.left = Math.min(quick.left, held);
    if (kind == Collection.BOTH) {
      // Each refused write may leave a nearly empty blob behind, which is no gain.
      long cost = freed > Math.min(budget / 16, MIB / 2) + 4096 ? 0 : end - start;
      refusalsResume = start + Math.max(refusalsResume - start, -10 * SECOND) + 10 * cost;
    } else {
      Schedule schedule = kind == Collection.FULL ? full : quick;
      schedule.ended(end, kind == Collection.QUICK && freed >= enough ? 0 : end - start, freed);
    }
  }

  /** When one kind of collection is next allowed. */
  private final class Schedule {
    /** Less than this is not worth a collection, however long it stays. */
    private final long trifle;

    private long takenSince;
    private long lastEnd;
    private long rest;
    private long wait;

    /** What the last collection left, and the least that has been held since. */
    private long left;

    private long least;

    Schedule(long trifle, long now) {
      this.trifle = trifle;
      takenSince = now;
      lastEnd = now;
    }

    void observe(long now) {
      least = Math.min(least, held);
      takenSince = held < trifle ? now : takenSince;
      wait = held - least >= Math.max(least, budget / 2 + MIB) ? 0 : wait;
    }

    boolean allows(long now) {
      return now - lastEnd >= Math.max(wait, rest);
    }

    boolean isStale(long now) {
      return now - takenSince >= STALE && allows(now);
    }

    boolean isOutgrownBy(long size) {
      return size - left >= Math.max(left, Math.max(heap, budget));
    }

    void ended(long now, long cost, long freed) {
      wait = freed >= enough ? 0 : Math.min(Math.max(2 * wait, FIRST_WAIT), LONGEST_WAIT);
      rest = 100 * cost;
      lastEnd = takenSince = now;
      left = least = held;
    }
  }
}
