package org.mariadb.jdbc.bench;

import java.util.Collections;
import java.util.List;

/**
 * Our result and a peer's. All figures but the spread are from the run with the median ratio, so
 * they agree.
 */
record Pair(Result ours, Result peer) {
  double speed() {
    return ours.speedsOver(peer).get(medianRun());
  }

  String spread() {
    List<Double> speeds = ours.speedsOver(peer);
    return speeds.size() == 1
        ? ""
        : Units.number(Collections.min(speeds)) + " to " + Units.number(Collections.max(speeds));
  }

  double nanosOf(Result side) {
    return side.nanos().get(medianRun());
  }

  double bytesOf(Result side) {
    return side.bytes().get(medianRun());
  }

  private int medianRun() {
    List<Double> speeds = ours.speedsOver(peer);
    return speeds.indexOf(speeds.stream().sorted().toList().get(speeds.size() / 2));
  }
}
