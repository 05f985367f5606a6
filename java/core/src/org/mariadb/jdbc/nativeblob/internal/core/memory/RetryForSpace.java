package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.sql.SQLException;

/**
 * The tries of a write. A native method that finds no room answers with a negative number, so that
 * its thread waits in Java, where it holds no lock and no carrier. {@code pressure.rs} has the same
 * numbers.
 */
public final class RetryForSpace {
  private static final int FIRST = 0;

  /** Other threads may take what a collection has freed, so a few tries are not always enough. */
  private static final int LAST = 16;

  private static final long WOULD_SPILL = -1;

  private RetryForSpace() {}

  /** A native call that may need space. */
  public interface Write {
    long attempt(int number) throws SQLException;
  }

  /** Returns the call's result, which is not negative. Its last try throws if there is no room. */
  public static long run(Write write) throws SQLException {
    long answer;
    for (int attempt = FIRST; (answer = write.attempt(attempt)) < 0; ) {
      attempt = after(attempt, answer);
    }
    return answer;
  }

  /** Makes what room it can after a try that gave {@code answer}, and returns the next try. */
  private static int after(int attempt, long answer) {
    Policy.Need need = answer == WOULD_SPILL ? Policy.Need.SPILL : Policy.Need.REFUSAL;
    boolean mayHelp = Sweeper.get().reclaimer.reclaim(need) || need == Policy.Need.SPILL;
    return mayHelp ? attempt + 1 : LAST;
  }
}
