package org.mariadb.jdbc.nativeblob.internal.core.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.GIB;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import org.junit.jupiter.api.Test;

/** The three policies, on a clock that the test sets. */
class PacingTest {
  private static final long BUDGET = 128 * MIB;
  private static final long HEAP = 4 * GIB;
  private static final long SECOND = 1_000_000_000;

  private final Pacing pacing = new Pacing(BUDGET, HEAP);
  private final FullPacing full = new FullPacing(BUDGET, HEAP, 0);

  @Test
  void collectsAtEveryShortageWhileThatPays() {
    pacing.observe(BUDGET / 4, BUDGET / 2);
    assertTrue(pacing.collected(BUDGET / 2));
    assertTrue(isDueAt(BUDGET / 4, BUDGET / 2));
  }

  @Test
  void waitsForGrowthOnceTheDataProvesLive() {
    pacing.observe(BUDGET, 0);
    assertFalse(pacing.collected(KIB));
    assertFalse(isDueAt(2 * BUDGET - 1, 0));
    assertTrue(isDueAt(2 * BUDGET, 0));
  }

  @Test
  void looksAgainWhenMuchHasBeenSpilledAndCollected() {
    pacing.observe(BUDGET, 0);
    pacing.collected(0);
    assertTrue(isDueAt(BUDGET, BUDGET));
    assertFalse(pacing.isOverdue());
  }

  @Test
  void forgetsLiveDataThatHasBeenFreedSince() {
    pacing.observe(100 * GIB, 0);
    pacing.collected(0);
    assertFalse(isDueAt(BUDGET, 0));
    assertTrue(isDueAt(2 * BUDGET, 0));
  }

  @Test
  void anUnlimitedBudgetDoesNotOverflow() {
    Pacing unlimited = new Pacing(Long.MAX_VALUE, HEAP);
    unlimited.observe(GIB, 0);
    unlimited.collected(0);
    assertFalse(unlimited.isDue());
  }

  @Test
  void garbageIsEarnedByBlobsAndSpentInStepsUntilTheDiskFills() {
    pacing.observe(MIB, 0);
    assertEquals(8 * MIB, pacing.fillerAllowance());
    pacing.observe(BUDGET, 0);
    assertEquals(256 * MIB, pacing.fillerAllowance());
    pacing.filled(256 * MIB);
    pacing.observe(2 * BUDGET, 0);
    assertEquals(16 * BUDGET - 256 * MIB, pacing.fillerAllowance());
  }

  @Test
  void aFullCollectionWaitsAHundredTimesWhatItCosts() {
    assertFalse(full.isDue(2 * BUDGET, SECOND, 99 * SECOND));
    assertTrue(full.isDue(2 * BUDGET, SECOND, 100 * SECOND));
    full.collected(true, 0, 100 * SECOND, 103 * SECOND);
    assertFalse(full.isDue(2 * BUDGET, 0, 402 * SECOND));
    assertTrue(full.isDue(2 * BUDGET, 0, 403 * SECOND));
    assertFalse(full.isDue(BUDGET, 0, 403 * SECOND));
  }

  @Test
  void theBoundOnTheDiskHoldsWhateverItCosts() {
    full.collected(true, 0, 0, 60 * SECOND);
    assertFalse(full.isDue(HEAP - 1, HEAP, 60 * SECOND));
    assertTrue(full.isDue(HEAP, HEAP, 60 * SECOND));
  }

  @Test
  void fullCollectionsForMemoryThatStaysTakenThinOut() {
    int collections = 0;
    for (long second = 1; second <= 1022; second++) {
      full.youngCollected(false);
      if (full.isDue(BUDGET, 0, second * SECOND)) {
        full.collected(false, BUDGET, second * SECOND, second * SECOND);
        collections++;
      }
    }
    assertEquals(9, collections);
  }

  @Test
  void fruitlessCollectionsBeforeRefusalsThinOutButTimeRestoresThem() {
    RefusalPacing refusals = new RefusalPacing(BUDGET);
    int collections = 0;
    for (int refusal = 0; refusal < 100_000; refusal++) {
      if (refusals.isDue(0)) {
        refusals.collected(KIB, 0, 0);
        collections++;
      }
    }
    assertEquals(16, collections);
    assertTrue(refusals.isDue(SECOND));
    refusals.collected(MIB, 0, 0);
    assertTrue(refusals.isDue(0));
  }

  private boolean isDueAt(long held, long collected) {
    pacing.observe(held, collected);
    return pacing.isDue();
  }
}
