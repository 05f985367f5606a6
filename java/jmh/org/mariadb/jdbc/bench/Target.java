package org.mariadb.jdbc.bench;

import java.util.Optional;
import org.mariadb.jdbc.bench.Measurements.Result;

/**
 * A ratio that NativeBlob is meant to reach.
 *
 * @param bound how many times as fast as {@code theirs} it is at least or, for a cost, how many
 *     times as long it takes at most
 */
record Target(String work, Case ours, String rival, Case theirs, double bound, boolean isCost) {
  static final String[] COLUMNS = {
    "Work",
    "NativeBlob",
    "Against",
    "Its time",
    "Ratio",
    "Target",
    "Met",
    "Heap per call (ours, its)"
  };

  private static final double CLOSE = 1.25;

  static Target faster(String work, Case ours, String rival, Case theirs, double times) {
    return new Target(work, ours, rival, theirs, times, false);
  }

  static Target faster(String work, Case ours, Contender peer, double times) {
    return faster(work, ours, peer.label, ours.by(peer), times);
  }

  static Target costing(String work, Case ours, String rival, Case theirs, double times) {
    return new Target(work, ours, rival, theirs, times, true);
  }

  /** Whether the ratio so far lies within a quarter of the bound, on either side of it. */
  boolean isClose(Measurements measurements) {
    return measurements
        .of(ours)
        .flatMap(our -> measurements.of(theirs).map(their -> ratio(our, their) / bound))
        .filter(share -> share > 1 / CLOSE && share < CLOSE)
        .isPresent();
  }

  String[] row(Measurements measurements) {
    Optional<Result> our = measurements.of(ours);
    Optional<Result> their = measurements.of(theirs);
    if (our.isEmpty() || their.isEmpty()) {
      return failedRow(work, rival);
    }
    double ratio = ratio(our.get(), their.get());
    return new String[] {
      work,
      our.get().time(),
      rival,
      their.get().time(),
      Units.number(ratio) + (isCost ? "× the time" : "× the speed"),
      (isCost ? "≤ " : "≥ ") + Units.number(bound),
      verdict(isCost ? ratio <= bound : ratio >= bound),
      Units.size(our.get().allocated()) + ", " + Units.size(their.get().allocated())
    };
  }

  private double ratio(Result our, Result their) {
    double speed = their.nanos() / our.nanos() * ours.threads();
    return isCost ? 1 / speed : speed;
  }

  static String[] failedRow(String work, String rival) {
    return new String[] {work, "", rival, "", "a run failed", "", verdict(false), ""};
  }

  static String verdict(boolean met) {
    return met ? "yes" : "**no**";
  }
}
