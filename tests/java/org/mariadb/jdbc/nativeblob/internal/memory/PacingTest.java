package org.mariadb.jdbc.nativeblob.internal.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.GIB;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class PacingTest {
  private static final long BUDGET = 128 * MIB;

  private final Pacing pacing = new Pacing();

  @Test
  void collectsAtEveryShortageWhileThatPays() {
    pacing.collectedBeforeSpilling(BUDGET / 2, BUDGET / 4, BUDGET);
    assertTrue(pacing.isDueBeforeSpilling(BUDGET / 4, BUDGET));
  }

  @Test
  void waitsForGrowthOnceTheDataProvesLive() {
    pacing.collectedBeforeSpilling(KIB, BUDGET, BUDGET);
    assertFalse(pacing.isDueBeforeSpilling(2 * BUDGET - 1, BUDGET));
    assertTrue(pacing.isDueBeforeSpilling(2 * BUDGET, BUDGET));
  }

  @Test
  void forgetsLiveDataThatHasBeenFreedSince() {
    pacing.collectedBeforeSpilling(0, 100 * GIB, BUDGET);
    assertFalse(pacing.isDueBeforeSpilling(BUDGET, BUDGET));
    assertTrue(pacing.isDueBeforeSpilling(2 * BUDGET, BUDGET));
  }

  @Test
  void anUnlimitedBudgetDoesNotOverflow() {
    pacing.collectedBeforeSpilling(0, GIB, Long.MAX_VALUE);
    assertFalse(pacing.isDueBeforeSpilling(GIB, Long.MAX_VALUE));
  }

  @Test
  void fruitlessCollectionsBeforeRefusalsThinOutButTimeRestoresThem() {
    int collections = 0;
    for (int refusal = 0; refusal < 100_000; refusal++) {
      if (pacing.isDueBeforeRefusing(0)) {
        pacing.collectedBeforeRefusing(KIB, BUDGET, 0, 0);
        collections++;
      }
    }
    assertEquals(16, collections);
    assertTrue(pacing.isDueBeforeRefusing(Duration.ofSeconds(1).toNanos()));
    pacing.collectedBeforeRefusing(MIB, BUDGET, 0, 0);
    assertTrue(pacing.isDueBeforeRefusing(0));
  }
}
