package org.mariadb.jdbc.programs;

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
  final Map<Difference, Integer> allowed = new EnumMap<>(Difference.class);

  void allow(Difference difference) {
    allowed.merge(difference, 1, Integer::sum);
  }

  @Override
  public String toString() {
    return ("%d programs, %d executions of which %d failed on both sides, %d rows and %d kept values"
            + " compared, %d results diverted; allowed for %s")
        .formatted(
            programs,
            executions,
            failedExecutions,
            storedRows,
            keptValues,
            divertedResults,
            allowed);
  }
}
