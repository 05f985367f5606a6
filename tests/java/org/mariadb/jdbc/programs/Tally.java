package org.mariadb.jdbc.programs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumMap;
import java.util.Map;

/** What programs have done, as proof that they tested something. */
final class Tally {
  int programs;
  int executions;
  int failedExecutions;
  int storedRows;
  int keptValues;
  int divertedResults;
  int uploadedValues;
  final Map<Difference, Integer> allowed = new EnumMap<>(Difference.class);

  void allow(Difference difference) {
    allowed.merge(difference, 1, Integer::sum);
  }

  /** Two sides that fail alike would pass any comparison. */
  void requireWork(int tried) {
    assertTrue(
        programs > tried / 2
            && failedExecutions < executions / 2
            && storedRows > tried
            && keptValues > tried,
        this::toString);
  }

  @Override
  public String toString() {
    return ("%d programs, %d executions of which %d failed on both sides, %d rows and %d kept values"
            + " compared, %d results diverted, %d values uploaded; allowed for %s")
        .formatted(
            programs,
            executions,
            failedExecutions,
            storedRows,
            keptValues,
            divertedResults,
            uploadedValues,
            allowed);
  }
}
