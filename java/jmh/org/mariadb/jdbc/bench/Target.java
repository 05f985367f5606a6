package org.mariadb.jdbc.bench;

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

  static Target faster(String work, Case ours, String rival, Case theirs, double times) {
    return new Target(work, ours, rival, theirs, times, false);
  }

  static Target faster(String work, Case ours, Contender peer, double times) {
    return faster(work, ours, peer.label, ours.by(peer), times);
  }

  static Target costing(String work, Case ours, String rival, Case theirs, double times) {
    return new Target(work, ours, rival, theirs, times, true);
  }

  String[] row(Measurements measurements) {
    Measurements.Result our = measurements.of(ours);
    Measurements.Result their = measurements.of(theirs);
    double speed = their.nanos() / our.nanos() * ours.threads();
    double ratio = isCost ? 1 / speed : speed;
    boolean met = isCost ? ratio <= bound : ratio >= bound;
    return new String[] {
      work,
      our.time(),
      rival,
      their.time(),
      Units.number(ratio) + (isCost ? "× the time" : "× the speed"),
      (isCost ? "≤ " : "≥ ") + Units.number(bound),
      met ? "yes" : "**no**",
      Units.size(our.allocated()) + ", " + Units.size(their.allocated())
    };
  }
}
