package org.mariadb.jdbc.nativeblob.internal.core.memory;

/**
 * The tries of a write. A native method that finds no room answers with a negative number, so that
 * its thread waits in Java, where it holds no lock and no carrier. {@code pressure.rs} has the same
 * numbers.
 */
public final class RetryForSpace {
  public static final int FIRST = 0;

  /** Other threads may take what a collection has freed, so a few tries are not always enough. */
  private static final int LAST = 16;

  private static final long WOULD_SPILL = -1;

  private RetryForSpace() {}

  /** Makes what room it can after a try that gave {@code answer}, and returns the next try. */
  public static int after(int attempt, long answer) {
    Policy.Need need = answer == WOULD_SPILL ? Policy.Need.SPILL : Policy.Need.REFUSAL;
    boolean mayHelp = Sweeper.get().reclaimer.reclaim(need) || need == Policy.Need.SPILL;
    return mayHelp ? attempt + 1 : LAST;
  }
}
